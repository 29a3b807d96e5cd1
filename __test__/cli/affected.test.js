'use strict';
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { test } = require('node:test');
const { cliProject } = require('./run');

const FILES = {
  'src/a.js': 'export const a = 1;',
  'src/b.js': 'export const b = 1;',
  'src/naïve c.js': 'export const c = 1;',
  'test/a.test.js': "import '../src/a.js';",
  'test/b.test.js': "import '../src/b.js';",
  'test/c.test.js': "import '../src/naïve c.js';",
};

function repository() {
  const project = cliProject(FILES);
  const settings = ['user.name=test', 'user.email=test@example.invalid', 'commit.gpgsign=false'];
  const git = (...args) =>
    execFileSync('git', [...settings.flatMap((setting) => ['-c', setting]), ...args], { cwd: project.root });
  git('init', '--quiet', '--initial-branch=main');
  git('add', '.');
  git('commit', '--quiet', '-m', 'first');
  const testsSince = (ref) => project.cli('affected', '--since', ref, '--in', 'test/*.test.js').lines.sort();
  return { ...project, git, testsSince };
}

test('--changed takes files and folders, and --in narrows the answer', () => {
  const { cli, at } = cliProject(FILES);
  const affected = (...args) => cli('affected', 'test', ...args).lines.sort();
  assert.deepEqual(affected('--changed', 'src/a.js', at('test/b.test.js')), [
    'src/a.js',
    'test/a.test.js',
    'test/b.test.js',
  ]);
  assert.deepEqual(affected('--changed', 'src', '--in', './test/*', '--in', '!**/[bc].*'), ['test/a.test.js']);
  assert.deepEqual(affected('--changed', 'src/a.js', '--in', 'src'), ['src/a.js']);
});

test('an empty --changed affects nothing, and a misspelt one is remarked on', () => {
  const { cli } = cliProject(FILES);
  const { status, stdout, stderr } = cli('affected', 'test', '--changed', '--json');
  assert.deepEqual([status, stdout, stderr], [0, '[]\n', '']);
  assert.match(cli('affected', 'test', '--changed', 'scr/a.js').stderr, /^scr\/a\.js does not exist/);
});

test('a changed tsconfig affects the files that it governs', () => {
  const { cli } = cliProject({ 'test/a.ts': "import './b';", 'test/b.ts': '', 'tsconfig.json': {} });
  for (const mode of [[], ['--by-name']]) {
    assert.deepEqual(cli('affected', 'test', '--changed', 'tsconfig.json', ...mode).lines, ['test/a.ts', 'test/b.ts']);
  }
});

test('--since counts committed, staged, unstaged and untracked files', () => {
  const { git, write, testsSince, cliIn } = repository();
  assert.deepEqual(testsSince('HEAD'), []);
  write({ 'src/a.js': '// committed' });
  git('commit', '--quiet', '-am', 'second');
  write({ 'src/b.js': '// staged' });
  git('add', '.');
  write({ 'src/naïve c.js': '// unstaged', 'test/d.test.js': '// untracked' });

  assert.deepEqual(testsSince('HEAD~1'), ['test/a.test.js', 'test/b.test.js', 'test/c.test.js', 'test/d.test.js']);
  const fromBelow = cliIn('test', 'affected', '.', '--since', 'HEAD', '--in', '*.js');
  assert.deepEqual(fromBelow.lines.sort(), ['b.test.js', 'c.test.js', 'd.test.js']);
});

test('--since counts the importers of renamed and deleted files', () => {
  const { git, at, testsSince } = repository();
  git('mv', 'src/a.js', 'src/moved.js');
  fs.rmSync(at('src/b.js'));
  assert.deepEqual(testsSince('HEAD'), ['test/a.test.js', 'test/b.test.js']);
});

test('--since leaves out what happened on the ref after this branch left it', () => {
  const { git, write, testsSince } = repository();
  git('branch', 'feature');
  write({ 'src/a.js': '// on main' });
  git('commit', '--quiet', '-am', 'second');
  git('switch', '--quiet', 'feature');
  write({ 'src/b.js': '// on the branch' });
  assert.deepEqual(testsSince('main'), ['test/b.test.js']);
});

test('a ref is only ever a ref', () => {
  const { cli, at } = repository();
  for (const ref of ['nope', '--output=made', 'HEAD; touch made', '$(touch made)', 'src/a.js', '^HEAD']) {
    const { status, stderr } = cli('affected', 'test', `--since=${ref}`);
    assert.deepEqual([status, stderr], [2, `deptree-native: --since: git has no commit '${ref}'.\n`]);
  }
  assert.equal(fs.existsSync(at('made')), false);
});

test('--since outside a repository says so', () => {
  const { status, stderr } = cliProject(FILES).cli('affected', 'test', '--since', 'HEAD');
  assert.equal(status, 2);
  assert.match(stderr, /--since needs a git repository, and .* is not in one/);
});
