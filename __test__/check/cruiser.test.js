'use strict';
// The same rules must be broken here as in dependency-cruiser.
const assert = require('node:assert/strict');
const { execFileSync, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { TYPES } = require('../../lib/check/rules/spell');
const { installed, makeProject } = require('../support/project');
const { seeded } = require('../support/random');
const { linesOf, ours, theirs } = require('./cruiser');

const pack = (name, more) => ({
  [`node_modules/${name}/package.json`]: { name, version: '1.0.0', main: 'index.js', ...more },
  [`node_modules/${name}/index.js`]: "require('./inner.js');",
  [`node_modules/${name}/inner.js`]: '',
});

const shop = makeProject({
  'package.json': {
    name: 'shop',
    imports: { '#money': './src/core/money.ts' },
    workspaces: ['packages/*'],
    dependencies: { left: '1', both: '1', old: '1', '@scope/tool': '1' },
    devDependencies: { dev: '1', both: '1' },
    peerDependencies: { peer: '1' },
    optionalDependencies: { maybe: '1' },
    bundleDependencies: ['left'],
  },
  'tsconfig.json': { compilerOptions: { baseUrl: '.', paths: { '@ui/*': ['src/ui/*'] } } },
  ...pack('left', { license: 'MIT' }),
  ...pack('both', { license: 'GPL-3.0' }),
  ...pack('old', { deprecated: 'Use left' }),
  ...Object.assign({}, ...['dev', 'peer', 'maybe', 'stray', '@scope/tool'].map((name) => pack(name))),
  'packages/kit/package.json': { name: 'kit', main: 'kit.js' },
  'packages/kit/kit.js': '',
  'src/main.ts': `/// <reference path="./globals.d.ts" />
    import { cart } from './core/cart';
    import { View } from '@ui/view';
    import { Price } from './core/types';
    import { cents } from '#money';
    import { tax } from 'src/core/tax';
    import 'node:fs'; import 'punycode'; import 'node:test'; import 'kit';
    import 'left'; import 'both'; import 'old'; import 'dev'; import 'peer'; import 'maybe'; import 'stray';
    import '@scope/tool/inner.js'; import 'absent'; import './gone'; import './style.css'; import './data.json';
    const price: Price = cart(View, cents, tax);
    import('./ui/dialog');`,
  'src/globals.d.ts': '',
  'src/style.css': "@import './reset.css';",
  'src/reset.css': '',
  'src/data.json': '{}',
  'src/alone.ts': 'export {};',
  'src/core/types.ts': "import type { View } from '../ui/view';\nexport type Price = View | import('./tax').Rate;",
  'src/core/cart.ts': "import { cents } from './money';\nimport '../main.spec';\nexport const cart = () => cents;",
  'src/core/money.ts': "export { cart } from './cart';\nexport type { Price } from './types';\nexport const cents = 1;",
  'src/core/tax.ts': "import type { Dev } from 'dev';\nexport const tax = 1;\nexport type Rate = Dev;",
  'src/main.spec.ts': 'export {};',
  'src/ui/view.ts':
    "import { type Price } from '../core/types';\nimport './parts/row';\nexport class View { p?: Price }",
  'src/ui/dialog.ts': "import { View } from './view';\nimport '../core/cart';\nnew View();",
  'src/ui/parts/row.js': `/** @import { View } from '../view' */
    /** @type {import('../../core/tax').Rate} */
    const a = require('../dialog');
    process.getBuiltinModule('domain');`,
});
fs.symlinkSync(shop.at('packages/kit'), shop.at('node_modules/kit'), 'junction');

const OPTIONS = { doNotFollow: 'node_modules', tsConfig: { fileName: 'tsconfig.json' } };
const forbid = (name, to, from = {}) => ({ name, from, to });

async function agree(rules, { root, entry } = { root: shop.root, entry: 'src' }) {
  const expected = await theirs(root, entry, rules);
  assert.deepEqual(await ours(root, entry, rules), expected);
  return expected;
}

/** Both tools agree, and each rule has something to find. */
async function agreeOnEach(rules, where) {
  const broken = new Set((await agree(rules, where)).map((line) => line.split(' ')[1]));
  const names = [...(rules.forbidden ?? []), ...(rules.required ?? [])].map(({ name }) => name);
  assert.deepEqual(broken, new Set([...names, ...(rules.allowed ? ['not-in-allowed'] : [])]));
}

const BY_TYPE = TYPES.map((type) => forbid(type, { dependencyTypes: [type] }));
for (const [title, options] of Object.entries({
  'by default': {},
  'with types': { tsPreCompilationDeps: true },
  'with types told apart': { tsPreCompilationDeps: 'specify' },
  'with JSDoc and getBuiltinModule': { detectJSDocImports: true, detectProcessBuiltinModuleCalls: true },
  'in one module system': { moduleSystems: ['cjs'] },
  'inside packages': { doNotFollow: { dependencyTypes: ['npm-dev'] } },
  'with some files excluded': { exclude: { path: 'core/money|^fs$', dynamic: true } },
  'with some files included': { includeOnly: ['^src/ui', 'main'] },
  'with more built-ins': { builtInModules: { add: ['absent'] } },
})) {
  test(`every import has the same dependency types, ${title}`, async () => {
    assert((await agree({ forbidden: BY_TYPE, options: { ...OPTIONS, ...options } })).length > 0);
  });
}

test('conditions on an import', () =>
  agreeOnEach({
    forbidden: [
      {
        ...forbid('siblings', { path: '^src/[^/]+/', pathNot: '^src/$1/' }, { path: '^src/([^/]+)/' }),
        severity: 'error',
      },
      {
        ...forbid('look-around', { path: '(?<!money|cart)\\.ts$' }, { path: '^src/(?!ui)', pathNot: ['x', 'main'] }),
        severity: 'info',
      },
      forbid('unresolved', { couldNotResolve: true }),
      forbid('dynamic', { dynamic: true }),
      forbid('erased', { preCompilationOnly: true }),
      forbid('values', { preCompilationOnly: false, dependencyTypesNot: ['npm', 'core'] }),
      forbid('twice', { moreThanOneDependencyType: true }),
      forbid('upwards', { ancestor: true }),
      forbid('copyleft', { license: 'GPL' }),
      forbid('not-mit', { licenseNot: ['MIT'] }),
      forbid('circular', { circular: true }),
      forbid('straight', { circular: false, path: '^src/core' }),
      forbid('via', { circular: true, via: 'types' }),
      forbid('via-values', { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } }),
      forbid('via-own', { circular: true, viaOnly: '^src/$1/' }, { path: '^src/([^/]+)/' }),
      forbid('via-not', { circular: true, viaNot: 'dialog' }),
      forbid('via-some-not', { circular: true, viaSomeNot: 'core' }),
    ],
    options: { ...OPTIONS, tsPreCompilationDeps: 'specify' },
  }));

test('conditions on a file', () =>
  agreeOnEach({
    forbidden: [
      forbid('orphan', {}, { orphan: true, pathNot: '\\.d\\.ts$' }),
      forbid('reaches', { path: 'spec|^fs$', reachable: true }, { path: '^src/(ui/|main)' }),
      forbid('unreached', { path: '^src/', reachable: false }, { path: '^src/ui/view' }),
      forbid('unreached-own', { path: '^src/$1/', reachable: false }, { path: '^src/([^/]+)/(cart|view)' }),
      { name: 'unshared', from: { path: '^src/core' }, module: { path: '^src/core', numberOfDependentsLessThan: 1 } },
      { name: 'popular', from: {}, module: { path: '^src', numberOfDependentsMoreThan: 1 } },
    ],
    required: [
      { name: 'imports-view', module: { path: '^src/ui/' }, to: { path: 'view' } },
      { name: 'imports-own', module: { path: '^src/(core|ui)/', pathNot: 'types' }, to: { path: '^src/$1/[cv]' } },
      { name: 'reaches-cart', module: { path: '^src/' }, to: { path: 'cart', reachable: true } },
    ],
    options: OPTIONS,
  }));

test('what is allowed', async () => {
  const allowed = [
    { from: { path: '^src/([^/]+)/' }, to: { path: '^src/$1/' } },
    { from: {}, to: { dependencyTypes: ['core'] } },
  ];
  await agreeOnEach({ allowed, allowedSeverity: 'error', options: OPTIONS });
  const reached = { from: { path: 'dialog' }, to: { path: '^src/', reachable: true } };
  await agreeOnEach({ allowed: [reached], options: { ...OPTIONS, includeOnly: '^src' } });
});

test('stability, and rules about folders', () =>
  agreeOnEach({
    forbidden: [
      forbid('unstable', { moreUnstable: true }),
      { ...forbid('unstable-folder', { moreUnstable: true }), scope: 'folder' },
      { ...forbid('circular-folder', { circular: true }), scope: 'folder' },
      { ...forbid('folder', { path: '^src/core' }, { path: '^src/ui' }), scope: 'folder' },
    ],
    options: { ...OPTIONS, metrics: true, tsPreCompilationDeps: true },
  }));

test('only what an entry leads to is judged, as deep as is asked', async () => {
  for (const maxDepth of [0, 1]) {
    const rules = { forbidden: [forbid('any', {})], options: { ...OPTIONS, maxDepth } };
    await agreeOnEach(rules, { root: shop.root, entry: 'src/ui/view.ts' });
  }
});

test('in random tangles, the same imports are blamed for the cycles', async () => {
  for (let seed = 1; seed <= 12; seed++) {
    const { below, pick } = seeded(seed);
    const names = Array.from({ length: 14 }, (_, at) => `${pick(['a', 'B', '_', 'a-', 'b.'])}${at}.js`);
    const imports = () => Array.from({ length: 1 + below(3) }, () => `import './${pick(names)}';`).join('\n');
    const { root } = makeProject(Object.fromEntries(names.map((name) => [`src/${name}`, imports()])));
    await agreeOnEach({ forbidden: [forbid('circular', { circular: true })] }, { root, entry: 'src' });
  }
});

test('the file that --init writes works as it is, and so does a preset', async () => {
  const cruiser = path.join(installed('dependency-cruiser'), 'bin/dependency-cruise.mjs');
  execFileSync(process.execPath, [cruiser, '--init', 'oneshot'], { cwd: shop.root });
  fs.symlinkSync(installed('dependency-cruiser'), shop.at('node_modules/dependency-cruiser'), 'junction');
  shop.write({
    'strict.json': `// with a comment
      { "extends": "dependency-cruiser/configs/recommended", "forbidden": [{ "name": "no-orphans", "severity": "info" }],
        "options": { "tsConfig": { "fileName": "tsconfig.json" } } }`,
  });
  for (const file of [undefined, 'strict.json']) {
    const words = [cruiser, 'src', '-T', 'json', ...(file ? ['-c', file] : [])];
    const expected = linesOf(
      JSON.parse(spawnSync(process.execPath, words, { cwd: shop.root, encoding: 'utf8' }).stdout),
    );
    assert(expected.length > 5);
    assert.deepEqual(await ours(shop.root, 'src', file), expected);
  }
});
