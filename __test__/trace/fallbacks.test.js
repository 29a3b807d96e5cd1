'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { empty, traced } = require('../support/tracing');

test('workspaces are found with no install and no build', () => {
  const lists = [
    { 'package.json': { workspaces: ['libs/*', 'deep/**', '!libs/off'] } },
    { 'package.json': { workspaces: { packages: ['./libs/*/', 'deep/*/*', '!./libs/off'] } } },
    {
      'pnpm-workspace.yaml': `packages:\n  # all\n  - 'libs/*'\n  - deep/** # too\n  - "!libs/off"\nother:\n  - stray\n`,
    },
    { 'pnpm-workspace.yaml': `packages: ['libs/*', "deep/**", '!**/off']` },
  ];
  for (const list of lists) {
    const specifiers = ['@w/a', '@w/a/sub', '@w/a/private.js', 'b', 'b/more', 'bundled', 'off', 'stray'];
    const { targets } = traced({
      'app/main.ts': specifiers.map((specifier) => `import '${specifier}';`).join(''),
      'libs/a/package.json': { name: '@w/a', exports: { '.': './a.ts', './sub': './s.ts' } },
      'deep/er/b/package.json': { name: 'b', main: 'm.js' },
      'libs/bundled/package.json': { name: 'bundled', exports: { import: './dist/esm/index.mjs' } },
      'libs/off/package.json': { name: 'off' },
      'stray/package.json': { name: 'stray' },
      ...empty('libs/a/a.ts', 'libs/a/s.ts', 'libs/a/private.js', 'deep/er/b/m.js', 'deep/er/b/more.js'),
      ...empty('libs/bundled/src/index.ts', 'libs/off/index.js', 'stray/index.js'),
      ...list,
    });
    assert.deepEqual(targets(), [
      'libs/a/a.ts',
      'libs/a/s.ts',
      'missing:@w/a/private.js',
      'deep/er/b/m.js',
      'deep/er/b/more.js',
      'libs/bundled/src/index.ts',
      'missing:off',
      'missing:stray',
    ]);
  }
});

test('a config further up serves only the files that their own leaves out', () => {
  const { targets } = traced({
    'app/scripts/out.ts': `import '~/a'; import '../src/in'`,
    'app/src/in.ts': `import '~/a'`,
    'app/tsconfig.json': { include: ['src'] },
    'tsconfig.base.json': { compilerOptions: { paths: { '~/*': ['./lib/*'] } } },
    ...empty('lib/a.ts'),
  });
  assert.deepEqual([targets()[0], ...targets('app/src/in.ts')], ['lib/a.ts', 'missing:~/a']);
});

test('a name with one file for each platform or density needs them all', () => {
  const { targets } = traced({
    'main.js': `import './a'; import './b'; import './c'; require('./i.png')`,
    ...empty('a.ios.js', 'a.android.tsx', 'b/index.native.js', 'c.js', 'c.ios.js', 'i@2x.png', 'i@3x.png'),
  });
  assert.deepEqual(targets(), ['a.ios.js', 'a.android.tsx', 'b/index.native.js', 'c.js', 'i@2x.png', 'i@3x.png']);
});

test('declarations are never loaded, and may declare the modules that they import', () => {
  const { edges } = traced({
    'main.ts': `import { T } from './types.d'`,
    'types.d.ts': `declare module 'a' { import 'b'; import 'c' } declare module "b" {}`,
  });
  assert.deepEqual(edges(), ['type import types.d.ts']);
  assert.deepEqual(edges('types.d.ts'), ['type import excluded:b', 'type import missing:c']);
});

test('Flow’s types may stand alone in a .js.flow file', () => {
  const { edges } = traced({ 'main.js': `import type { T } from './a'`, ...empty('a.js.flow') });
  assert.deepEqual(edges(), ['type import a.js.flow']);
});
