'use strict';
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { test } = require('node:test');
const { BIN, cliProject } = require('./run');

const FILES = {
  'package.json': { name: 'app', main: 'src/main.js', dependencies: { idle: '1', used: '1' } },
  'src/main.js': "import { a } from './a.js'; import 'used';",
  'src/a.js': 'export const a = 1, b = 2;',
  'src/a.test.js': "import './tested.js'; import 'stranger'; import 'stranger/deep';",
  'src/tested.js': '',
  '-dead.js': '',
};

test('every command works without entries', () => {
  const { cli, cliIn } = cliProject(FILES);
  assert.deepEqual(cli().lines, ['src/a.js', 'src/main.js', 'src/tested.js', 'src/a.test.js']);
  assert.match(cli('cycles').stderr, /No cycles in 5 files\.\n$/);
  assert.deepEqual(cli('affected', '--changed', 'src/tested.js').lines.sort(), ['src/a.test.js', 'src/tested.js']);
  assert.match(cli('why', 'src/a.js').stdout, /manifest field main/);
  assert.match(cli('graph', '--format', 'dot').stdout, /tested\.js/);
  assert.deepEqual(cliIn('src', 'unused').lines, ['../-dead.js']);
  assert.deepEqual(cli('roots').lines, [
    'src/main.js    manifest field main (package.json)',
    'src/a.test.js  convention: test',
  ]);
  assert.deepEqual(JSON.parse(cli('roots', '--json').stdout)[0], {
    path: 'src/main.js',
    reason: 'manifest field main',
    namedIn: 'package.json',
  });
});

test('unused lists files, exports or packages, and fails only if asked to', () => {
  const { cli } = cliProject(FILES);
  assert.deepEqual(
    [cli('unused').status, cli('unused', '--fail').status, cli('unused', '--fail', '--in', 'src').status],
    [0, 1, 0],
  );
  assert.deepEqual(cli('unused', '--production').lines, ['./-dead.js', 'src/tested.js']);
  assert.equal(cli('unused', '-0').stdout, './-dead.js\0');
  assert.deepEqual(cli('unused', '--exports', '--dependencies').lines, [
    'src/a.js:1:21  b',
    'package.json:1  idle is not used',
    'src/a.test.js:1:30  stranger is not listed (and 1 more import)',
  ]);
  assert.deepEqual(JSON.parse(cli('unused', '--exports', '--json').stdout), [
    { path: 'src/a.js', name: 'b', line: 1, column: 21, isType: false },
  ]);
  assert.deepEqual(Object.keys(JSON.parse(cli('unused', '--dependencies', '--json').stdout)), [
    'unusedPackages',
    'unlistedPackages',
  ]);
});

test("the config's entries, files and production adjust the project", () => {
  const { cli, write } = cliProject(FILES);
  write({ 'deptree.config.json': { entries: ['./-dead.js'] } });
  assert.deepEqual([cli('unused').lines, cli().lines], [[], ['./-dead.js']]);
  write({ 'deptree.config.json': { files: ['src/**'], production: true } });
  assert.deepEqual(cli('unused').lines, ['src/tested.js']);
});

test('diagnostics with one cause are grouped, and the answer comes last', () => {
  const lines = (line) => Array.from({ length: 40 }, (_, n) => line(n)).join('\n');
  const { cli, root } = cliProject({ 'a.js': lines((n) => `require(name${n}); import 'gone/${n}';`) });
  const { stderr } = cli('a.js');
  assert.equal(stderr.split('\n').length, 9);
  assert.equal(stderr.match(/and 37 more like these, 40 in all/g).length, 2);
  assert.equal(cli('a.js', '--verbose').stderr.split('\n').length, 81);
  const both = spawnSync(`"${process.execPath}" "${BIN}" a.js 2>&1`, { cwd: root, shell: true, encoding: 'utf8' });
  assert.match(both.stdout, /\na\.js\r?\n$/);
});

test('outside any project it says so, and how to name an entry', () => {
  const { status, stderr } = cliProject({ 'a.js': '' }).cli('cycles');
  assert.equal(status, 2);
  assert.match(stderr, /is in no project.*deptree-native src\/index\.js/s);
});
