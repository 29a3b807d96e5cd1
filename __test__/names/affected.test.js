'use strict';
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { test } = require('node:test');
const { cliProject } = require('../cli/run');
const { traced } = require('../support/tracing');

const FILES = {
  'a.test.js': "import { a } from './index.js'; a();",
  'b.test.js': "import { b } from './index.js'; b();",
  'index.js': "export * from './a.js'; export * from './b.js';",
  'a.js': 'export const a = () => 1;',
  'b.js': 'export const b = () => 2;',
};

/** The tests that a change affects by name, each by the first letter of its file. */
function selected(files, changed = 'a.js') {
  const { trace, short } = traced({ ...FILES, ...files }, { entry: '*.test.*' });
  const tests = trace.affected(changed, { byName: true }).map(short);
  return tests.flatMap((file) => (file.includes('.test.') ? file[0] : [])).join('');
}

test('every kind of re-export is followed', () => {
  for (const [barrel, use] of [
    ["export * from './a.js';", "import { a } from './index.js';"],
    ["export { a as renamed } from './a.js';", "import { renamed } from './index.js';"],
    ["export { a as default } from './a.js';", "import a from './index.js';"],
    ["import { a } from './a.js'; export { a };", "import { a } from './index.js';"],
    ["export * as space from './a.js';", "import { space } from './index.js'; space.a();"],
    ["import * as space from './a.js'; export { space };", "import * as all from './index.js'; all.space.a();"],
    ["export * from './a.js';", "import * as all from './index.js'; const { a } = all;"],
    ["export * from './index.js'; export * from './a.js';", "import * as all from './index.js'; <all.a />;"],
  ]) {
    assert.equal(selected({ 'index.js': `${barrel} export * from './b.js';`, 'a.test.js': use }), 'a', barrel);
  }
  assert.equal(selected({}, 'index.js'), 'ab');
});

test('a name is affected through the names that its file uses', () => {
  assert.equal(selected({ 'b.js': "import { a } from './index.js'; export const b = () => a();" }), 'ab');
  assert.equal(
    selected({ 'b.js': "import { c } from './index.js'; export const b = () => c, c2 = 1; export { c2 as c };" }),
    'a',
  );
});

test('in doubt, every name is used', () => {
  for (const use of [
    "import * as all from './index.js'; run(all);",
    "import * as all from './index.js'; all[name];",
    "import * as all from './index.js'; const { b, ...rest } = all;",
    "const { b } = require('./index.js');",
    "import('./index.js');",
    "import './index.js';",
    "jest.mock('./index.js');",
    "import { b } from './index.js'; let = = ;",
  ]) {
    assert.equal(selected({ 'b.test.js': use }), 'ab', use);
  }
});

test('a file that does something on loading affects all that load it', () => {
  const loud = [
    'register();',
    'globalThis.x = 1;',
    'const made = make();',
    'class K { static { go(); } }',
    '@mark class K {}',
  ];
  const more = ['Array.prototype.x = 1;', 'await 0;', "require('x').install();", 'new Thing();', "import './b.js';"];
  for (const code of [...loud, ...more]) assert.equal(selected({ 'a.js': `${FILES['a.js']} ${code}` }), 'ab', code);
  for (const code of [
    'const table = new Map([[Symbol(), { x: [1] }]]);',
    'const made = /* @__PURE__ */ make();',
    'a.displayName = `a`;',
    'class K { field = make(); run(given = make()) { go(); } }',
  ]) {
    assert.equal(selected({ 'a.js': `${FILES['a.js']} ${code}` }), 'a', code);
  }
  const user = { 'b.js': "import { a } from './a.js'; register(a);", 'b.test.js': "import { c } from './index.js';" };
  assert.equal(selected({ ...user, 'index.js': `${FILES['index.js']} export const c = 1;` }), 'ab');
  assert.equal(selected({ 'a.js': `import './a.css'; ${FILES['a.js']}`, 'a.css': '' }, 'a.css'), 'ab');
});

test('a file that could throw on loading for an affected name affects all that load it', () => {
  const withUser = (code) =>
    selected({
      'index.js': `${FILES['index.js']} export * from './c.js';`,
      'c.js': `import { a } from './a.js'; ${code}`,
    });
  const users = [
    'export const c = a.name;',
    'export class C extends a {}',
    'export const c = { a }, d = () => a.name;',
  ];
  assert.deepEqual(users.map(withUser), ['ab', 'ab', 'a']);
});

test('sideEffects may say that a file does nothing on loading', () => {
  const withField = (sideEffects) =>
    selected({ 'a.js': `${FILES['a.js']} register();`, 'package.json': { sideEffects } });
  assert.deepEqual([false, ['*.css'], true, ['./a.js'], ['dist/a.mjs']].map(withField), ['a', 'a', 'ab', 'ab', 'ab']);
});

test('a change that stops a barrel from loading affects all that load it', () => {
  const quiet = { 'package.json': { sideEffects: false } };
  assert.equal(selected({ ...quiet, 'a.js': 'export const a = = 1;' }), 'ab');
  assert.equal(selected({ ...quiet, 'a.js': `import x from './gone.js'; ${FILES['a.js']}` }), 'ab');
  assert.equal(selected({ ...quiet, 'a.js': `import { gone } from './b.js'; ${FILES['a.js']}` }), 'ab');
  const named = { ...quiet, 'index.js': "export { a } from './a.js'; export * from './b.js';" };
  assert.equal(selected({ ...named, 'a.js': 'export const renamed = 1;' }), 'ab');
  assert.equal(selected({ ...named, 'a.js': '' }), 'ab');
  assert.equal(selected({ 'a.js': 'export const renamed = 1;' }), 'a');
});

test('a deleted file, and a changed setting, affect by file', async () => {
  const { trace, at, short } = traced({ ...FILES, 'package.json': {} }, { entry: '*.test.js' });
  assert.deepEqual(trace.affected('package.json', { byName: true }), trace.getFiles());
  fs.rmSync(at('a.js'));
  await trace.update('a.js');
  assert.deepEqual(trace.affected('a.js', { byName: true }).map(short), ['a.test.js', 'b.test.js', 'index.js']);
});

test('a template may use any name that its component imports', () => {
  const component = "<script setup>import * as all from './index.js';</script><template>{{ all.a() }}</template>";
  assert.equal(selected({ 'b.test.js': "import B from './B.vue';", 'B.vue': component }), 'ab');
});

test('--since sees that a change took a side effect out', () => {
  const { cli, root, write } = cliProject({ ...FILES, 'a.js': `${FILES['a.js']} register();` });
  const settings = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
  const git = (...args) => execFileSync('git', [...settings, ...args], { cwd: root });
  const selection = () => cli('affected', '--since', 'HEAD', '--by-name', '--in', '*.test.js').lines;
  git('init', '-q');
  git('add', '.');
  git('commit', '-qm', 'loud');
  write({ 'a.js': FILES['a.js'] });
  assert.deepEqual(selection(), ['a.test.js', 'b.test.js']);
  git('commit', '-qam', 'quiet');
  write({ 'a.js': 'export const a = () => 3;' });
  assert.deepEqual(selection(), ['a.test.js']);
});

test('why shows the chain of names', () => {
  const { cli } = cliProject({
    ...FILES,
    'a.test.js': "import { renamed } from './top.js'; renamed();",
    'top.js': "export { a as renamed } from './outer.js';",
    'outer.js': "export * from './index.js';",
  });
  assert.deepEqual(cli('why', 'a.js', 'b.test.js', 'a.test.js', '--by-name').lines, [
    'a.test.js:1:25  → ./top.js  { renamed }',
    'top.js:1:30     → ./outer.js  { a }',
    'outer.js:1:15   → ./index.js  { a }',
    'index.js:1:15   → ./a.js  { a }',
    'a.js',
  ]);
  assert.match(cli('why', 'a.js', 'b.test.js', '--by-name').stderr, /^No entry uses a name from a\.js/);
});

test('on a project, why ends with the reason of the root', () => {
  const { cli } = cliProject({
    'package.json': { main: 'index.js' },
    'index.js': FILES['index.js'],
    'a.js': '',
    'b.js': '',
  });
  assert.match(cli('why', 'a.js').lines.at(-1), /^index\.js is a root: .*main.*\(package\.json\)$/);
  assert.equal(JSON.parse(cli('why', 'a.js', '--json').stdout).root.namedIn, 'package.json');
});
