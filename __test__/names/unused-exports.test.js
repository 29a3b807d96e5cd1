'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { traceProjectSync } = require('../..');
const { makeProject } = require('../support/project');

/** The unused exports of a package whose main file is main.ts, each as `file name`. */
function unused(files) {
  const { root, short } = makeProject({ 'package.json': { main: 'main.ts' }, ...files });
  const spell = ({ path, name, isType }) => `${short(path)} ${isType ? 'type ' : ''}${name}`;
  return traceProjectSync({ cwd: root }).unusedExports().map(spell);
}

const LIB = 'export const a = 1, b = 2;\nexport interface Shape {}\nexport default a;';

test('values and types that nothing imports are listed, with their places', () => {
  const { root, at } = makeProject({
    'package.json': { main: 'main.ts' },
    'main.ts': "import { a } from './lib';",
    'lib.ts': LIB,
  });
  assert.deepEqual(traceProjectSync({ cwd: root }).unusedExports(), [
    { path: at('lib.ts'), name: 'b', line: 1, column: 21, isType: false },
    { path: at('lib.ts'), name: 'Shape', line: 2, column: 18, isType: true },
    { path: at('lib.ts'), name: 'default', line: 3, column: 1, isType: false },
  ]);
});

test('what a root exports is used, through its re-exports', () => {
  assert.deepEqual(unused({ 'main.ts': "export * from './lib';", 'lib.ts': LIB }), ['lib.ts default']);
  assert.deepEqual(unused({ 'main.ts': "export * as all from './lib';", 'lib.ts': LIB }), []);
});

test('a re-export that nothing takes uses nothing', () => {
  const files = { 'main.ts': "import { a, type Shape } from './barrel';", 'lib.ts': LIB };
  const barrel = "export { a, b, type Shape } from './lib';";
  assert.deepEqual(unused({ ...files, 'barrel.ts': barrel }), ['barrel.ts b', 'lib.ts b', 'lib.ts default']);
});

test('a namespace uses the members that are taken from it, or all if it is passed on', () => {
  const withUse = (code) => unused({ 'main.ts': `import * as lib from './lib'; ${code}`, 'lib.ts': LIB });
  assert.deepEqual(withUse('let x: lib.Shape = lib["a"];'), ['lib.ts b', 'lib.ts default']);
  assert.deepEqual(withUse('lib.a; Object.keys(lib);'), []);
  assert.deepEqual(withUse('lib.a; type All = typeof lib;'), []);
});

test('in doubt, every name is used', () => {
  for (const code of [
    "import('./lib');",
    "require('./lib');",
    "type T = import('./lib').Shape;",
    "import { a } from './lib'; let = (;",
  ]) {
    assert.deepEqual(unused({ 'main.ts': code, 'lib.ts': LIB }), [], code);
  }
});

test('an unused file is not listed by name, and uses no name', () => {
  const files = { 'main.ts': "import lib, { a, Shape } from './lib';", 'lib.ts': LIB };
  assert.deepEqual(unused({ ...files, 'dead.ts': "import { b } from './lib'; export const c = b;" }), ['lib.ts b']);
});

test('a declaration that is used as the default export keeps its own name', () => {
  assert.deepEqual(unused({ 'main.ts': "import lib from './lib';", 'lib.ts': LIB }), ['lib.ts b', 'lib.ts type Shape']);
});

test('a @public tag keeps a name', () => {
  const lib = `/** @public */ export const a = 1;
    /**
     * Text. @public
     */
    function b() {}
    const c = 1, d = 1;
    /** @publicity */ export const e = 1;
    export { b, /** @public */ c, d };`;
  assert.deepEqual(unused({ 'main.ts': "import './lib';", 'lib.ts': lib }), ['lib.ts e', 'lib.ts d']);
});

test('text that only looks like an export is none', () => {
  const lib =
    '/*\nexport const a = 1;\n*/\nconst text = `\nexport const b = 1;\n`;\nnamespace N {\nexport const c = 1;\n}\nexport {};';
  assert.deepEqual(unused({ 'main.ts': "import './lib';", 'lib.ts': lib }), []);
});

test('components have exports, but their props are none', () => {
  const files = {
    'main.ts': "import A from './A.vue'; import B from './B.svelte';",
    'A.vue':
      '<script lang="ts">export const a = 1;</script><script setup lang="ts">import { used } from "./lib";</script>',
    'B.svelte': '<script module>export const b = 1;</script><script>export let prop;</script>',
    'lib.ts': 'export const used = 1;',
  };
  assert.deepEqual(unused(files).sort(), ['A.vue a', 'B.svelte b']);
});
