'use strict';
// `affected --since` where git is not at its plainest: in submodules, hooks and detached work trees.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { test } = require('node:test');
const { readerSince } = require('../../lib/cli/git');
const { makeProject } = require('../support/project');
const { BIN, cliProject } = require('./run');

const SETTINGS = [
  'user.name=test',
  'user.email=test@example.invalid',
  'commit.gpgsign=false',
  'protocol.file.allow=always',
];
const gitIn = (cwd, ...args) =>
  execFileSync('git', [...SETTINGS.flatMap((setting) => ['-c', setting]), ...args], { cwd, stdio: 'pipe' });

function repository(files, submodules = {}) {
  const project = cliProject(files);
  const git = (...args) => gitIn(project.root, ...args);
  git('init', '--quiet', '--initial-branch=main');
  for (const [name, { root }] of Object.entries(submodules)) git('submodule', 'add', root, name);
  git('submodule', 'update', '--init', '--recursive');
  git('add', '.');
  git('commit', '--quiet', '-m', 'first');
  return { ...project, git };
}

test('a submodule’s changes are found file by file, whatever git is told to ignore', () => {
  const inner = repository({ 'c.js': '' });
  const outer = repository({ 'a.js': '', 'b.js': '' }, { inner });
  const imports = { a: 'a', b: 'b', c: 'inner/c', d: 'd' };
  const tests = Object.entries(imports).map(([name, file]) => [`test/${name}.js`, `import '../lib é/${file}.js';`]);
  const { git, at, write, cli } = repository(Object.fromEntries(tests), { 'lib é': outer });
  const affected = () => cli('affected', '--since', 'HEAD', '--in', 'test/*').lines.sort().join(' ');

  git('config', 'submodule.lib é.ignore', 'dirty');
  assert.equal(affected(), '');
  write({ 'lib é/a.js': '// edited' });
  assert.equal(affected(), 'test/a.js');

  git('config', 'submodule.lib é.ignore', 'all');
  gitIn(at('lib é'), 'commit', '--quiet', '-am', 'second');
  gitIn(at('lib é'), 'config', 'diff.ignoreSubmodules', 'all');
  write({ 'lib é/inner/c.js': '// edited', 'lib é/d.js': '// untracked' });
  assert.equal(affected(), 'test/a.js test/c.js test/d.js');

  // As in a shallow clone, the recorded commit is not at hand.
  git('update-index', '--cacheinfo', `160000,${'1'.repeat(40)},lib é`);
  git('commit', '--quiet', '--allow-empty', '-m', 'second');
  assert.equal(affected(), 'test/a.js test/b.js test/c.js test/d.js');
});

test('a file’s earlier text is read, also in a submodule', () => {
  const { root, at, write } = repository({ 'a.js': 'old a' }, { lib: repository({ 'b.js': 'old b' }) });
  write({ 'a.js': '', 'lib/b.js': '', 'new.js': '' });
  assert.deepEqual(['a.js', 'lib/b.js', 'new.js'].map(at).map(readerSince('HEAD', root)), [
    'old a',
    'old b',
    undefined,
  ]);
});

const APP = { 'app/a.js': '', 'app/b.js': '' };

test('a hook may run it in a subfolder, also of a linked work tree', { skip: process.platform === 'win32' }, () => {
  const { git, root, at } = repository(APP);
  const [linked, answer] = ['linked', 'answer'].map(makeProject().at);
  git('worktree', 'add', '--quiet', linked);
  const hook = `#!/bin/sh\ncd app && "${process.execPath}" "${BIN}" affected . --since HEAD > "${answer}"\n`;
  fs.mkdirSync(at('.git/hooks'), { recursive: true });
  fs.writeFileSync(at('.git/hooks/pre-commit'), hook, { mode: 0o755 });

  for (const [folder, ...flags] of [[root], [root, '--git-dir=.git', '--work-tree=.'], [linked]]) {
    fs.appendFileSync(`${folder}/app/a.js`, ';');
    gitIn(folder, ...flags, 'commit', '--quiet', '-am', 'next');
    assert.equal(fs.readFileSync(answer, 'utf8'), 'a.js\n');
  }
});

test('a repository that only the environment names is used', () => {
  const { at, root, write } = repository(APP);
  const GIT_DIR = makeProject().at('kept.git');
  fs.renameSync(at('.git'), GIT_DIR);
  write({ 'app/a.js': ';' });
  for (const GIT_WORK_TREE of [root, '..']) {
    const options = { cwd: at('app'), env: { ...process.env, GIT_DIR, GIT_WORK_TREE }, encoding: 'utf8' };
    assert.equal(execFileSync(process.execPath, [BIN, 'affected', '.', '--since', 'HEAD'], options), 'a.js\n');
  }
});
