'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Tree } = require('../..');
const { empty, traced } = require('../support/tracing');
const { checkout, findingsOf } = require('./support');

const MONOREPO = {
  'package.json': { workspaces: ['a', 'b'] },
  'package-lock.json': {},
  'README.md': 'Read me.',
  'common/base.json': {},
  'a/package.json': { name: 'a', dependencies: { dep: '1' } },
  'a/tsconfig.json': { extends: '../common/base.json' },
  'a/index.ts': "import 'dep'; export const a = 1;",
  'a/other.ts': '',
  'b/package.json': { name: 'b' },
  'b/jest.config.js': "module.exports = { setupFiles: ['./set-up.js'] };",
  'b/set-up.js': "require('./clock.js');",
  'b/one.test.js': "import { a } from 'a'; a;",
  'b/data.test.js': "fs.readFileSync(path.join(__dirname, 'data/input.txt'));",
  ...empty('b/index.js', 'b/clock.js', 'b/data/input.txt'),
};

test('a changed setting affects the files that it governs, by file and by name', () => {
  const { affected } = checkout(MONOREPO);
  for (const options of [undefined, { byName: true }]) {
    for (const setting of ['a/tsconfig.json', 'common/base.json', 'a/package.json']) {
      assert.deepEqual(affected(setting, options), ['a/index.ts', 'a/other.ts', 'b/one.test.js'], setting);
    }
    assert.deepEqual(affected('package-lock.json', options), ['a/index.ts', 'b/one.test.js']);
    assert.deepEqual(affected('README.md', options), []);
  }
});

test("what a runner loads before its tests affects them all, and a test's data affects it", () => {
  const { affected, project, short } = checkout(MONOREPO);
  const saved = findingsOf(Tree.fromString(project.toString()), short);
  for (const ask of [affected, saved.affected]) {
    const tests = (changed) => ask(changed).filter((file) => file.includes('.test.'));
    assert.deepEqual(tests('b/clock.js'), ['b/data.test.js', 'b/one.test.js']);
    assert.deepEqual(tests('b/jest.config.js'), ['b/data.test.js', 'b/one.test.js']);
    assert.deepEqual(tests('b/data/input.txt'), ['b/data.test.js']);
    assert.deepEqual(tests('a/tsconfig.json'), ['b/one.test.js']);
  }
});

test("a plain trace knows its tsconfig and its loader's config too", () => {
  const typed = traced({ 'a.ts': "import './b';", 'b.ts': '', 'tsconfig.json': {} });
  assert.deepEqual(typed.trace.affected('tsconfig.json').map(typed.short).sort(), ['a.ts', 'b.ts']);
  const files = {
    'app.js': "define(['x'], function () {});",
    'lib/x.js': 'define({});',
    'loader.js': "require.config({ paths: { x: 'lib/x' } });",
  };
  const amd = traced(files, { amd: 'loader.js' });
  assert.deepEqual(amd.trace.affected('loader.js').map(amd.short).sort(), ['app.js', 'lib/x.js']);
});
