'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { analyze } = require('../..');
const { empty, traced } = require('../support/tracing');

const TARGETS = empty('a.js', 'b.js', 'c.js');

/** Each row is a source and its edges, which the early stop and the whole parse must both find. */
function table(title, name, rows) {
  test(title, () => {
    for (const [source, ...edges] of rows) {
      for (const thorough of [false, true]) {
        const result = traced({ [name]: source, ...TARGETS }, { thorough });
        assert.deepEqual({ source, edges: result.edges() }, { source, edges });
        assert.deepEqual(
          result.problems.filter((problem) => problem.startsWith('error')),
          [],
          source,
        );
      }
    }
  });
}

table('every form of import and re-export', 'main.js', [
  [`import './a.js'`, 'load import a.js'],
  [`import x, { y as z, "q r" as s } from './a.js'`, 'load import a.js'],
  [`import * as all from './a.js' with { type: 'javascript' }`, 'load import a.js'],
  [`import {} from './a.js' assert { type: 'javascript' }`, 'load import a.js'],
  [`import defer * as later from './a.js'`, 'lazy import a.js'],
  [`export * from './a.js'; export * as b from './b.js'`, 'load export a.js', 'load export b.js'],
  [`export { default, x as y } from './a.js'`, 'load export a.js'],
  [`export x from './a.js'`, 'load export a.js'],
  [`export{x}from"./a.js";import"./b.js"`, 'load export a.js', 'load import b.js'],
  [`export /* c */ { x /* } */ } // d\n from './a.js'`, 'load export a.js'],
  [`import('./a.js'); await import(\`./b.js\`, {})`, 'lazy dynamic-import a.js', 'lazy dynamic-import b.js'],
  [`import.meta.resolve('./a.js')`, 'lazy resolve a.js'],
  [`import fs from 'node:fs'; import 'path'`, 'load import builtin:node:fs', 'load import builtin:path'],
  [`import 'https://example.com/x.js'`, 'load import excluded:https://example.com/x.js'],
  [`import './a.js'; const b = require('./b.js')`, 'load import a.js', 'load require b.js'],
]);

table('CommonJS', 'main.js', [
  [`require(c ? './a' : d ? './b' : './c')`, 'load require a.js', 'load require b.js', 'load require c.js'],
  [`require(('./a')); require('./' + 'b' + '.js')`, 'load require a.js', 'load require b.js'],
  [`require.resolve('./a')`, 'lazy resolve a.js'],
  [`module.require('./a'); require?.('./b')`, 'load require a.js', 'load require b.js'],
  [`require(name); require('./a')`, 'load require computed:name', 'load require a.js'],
  [`import(where()); import './a.js'`, 'lazy dynamic-import computed:where()', 'load import a.js'],
  [`other.require('./a'); "require('./b')"; /require('.c')/; // require('./c')`],
]);

table('a name made from the file’s own place', 'main.js', [
  [`require(__dirname + '/a'); require(\`\${__dirname}/b.js\`)`, 'load require a.js', 'load require b.js'],
  [`require(path.join(__dirname, 'x', '..', 'a'))`, 'load require a.js'],
  [`import(resolve(import.meta.dirname, './a.js'))`, 'lazy dynamic-import a.js'],
  [`const up = dirname(join(__filename, '..', 'x', 'y')); require(up + '/../a')`, 'load require a.js'],
  [
    `function f() { require(A) } var here = dirname(fileURLToPath(import.meta.url)), A = join(here, 'a')`,
    'lazy require a.js',
  ],
  [`const name = './a'; { const name = './b'; require(name) } require(name)`, 'load require b.js', 'load require a.js'],
  [`let name = './a'; require(name); function f() { name = other }`, 'load require computed:name'],
  [`const name = './a'; (name) => require(name)`, 'lazy require computed:name'],
  [
    `const p = c ? './a' : join(__dirname, d ? 'b' : 'c'); require(p)`,
    'load require a.js',
    'load require b.js',
    'load require c.js',
  ],
  [`const p = c ? './a' : other(); require(p)`, 'load require computed:p'],
  [
    `require(''.concat(__dirname, path.sep, 'a')); require([__dirname, 'b'].join('/'))`,
    'load require a.js',
    'load require b.js',
  ],
  [`const name = 'hidden'; require(name)`, 'load require computed:name'],
  [`const a = b + b, b = a + a; require(a)`, 'load require computed:a'],
  [
    `const base = new URL('./x/', import.meta.url); import(new URL('../b.js', base))`,
    'lazy url excluded:./x/',
    'lazy dynamic-import b.js',
  ],
  [`require(join(process.cwd(), 'a'))`, `load require computed:join(process.cwd(), 'a')`],
  [
    `require(join(__dirname, name))`,
    'load require computed:join(__dirname, name)',
    'lazy glob a.js',
    'lazy glob b.js',
    'lazy glob c.js',
  ],
  [`require(join(__dirname, 'a' + name))`, 'load glob a.js'],
  [`require(resolve(__dirname, '/a'))`, `load require computed:resolve(__dirname, '/a')`],
  [`require(__dirname + 'a')`, `load require computed:__dirname + 'a'`],
  [`require(require.resolve('./a'))`, 'load require a.js'],
  [`import(import.meta.resolve('./a.js'))`, 'lazy dynamic-import a.js'],
  [`import(new URL('a.js', import.meta.url).href)`, 'lazy dynamic-import a.js'],
  [`new Worker(fileURLToPath(new URL('./a.js', import.meta.url)))`, 'lazy worker a.js'],
  [`new URL('./dist/', import.meta.url)`, 'lazy url excluded:./dist/'],
]);

table('what bundlers add to the loaders', 'main.js', [
  [`require.ensure(['./a'], function (require) { require('./b') })`, 'lazy require a.js', 'lazy require b.js'],
  [`import(/* webpackIgnore: true */ '/served.js')`, 'lazy dynamic-import excluded:/served.js'],
  [`import(/* webpackIgnore: false */ './a.js')`, 'lazy dynamic-import a.js'],
  [`new URL(/* webpackIgnore: true */ './a.js', import.meta.url)`, 'lazy url excluded:./a.js'],
  [`import(/* @vite-ignore */ '/served.js')`, 'lazy dynamic-import missing:/served.js'],
  [`require.resolveWeak('./a'); require.include('./b')`, 'lazy resolve a.js', 'lazy resolve b.js'],
]);

table('a function named require is the loader only if it is Node’s', 'main.js', [
  [`function f(require) { require('./a') } require('./b')`, 'load require b.js'],
  [`require('./a'); function require() {}`],
  [`{ const require = mock; require('./a') } require('./b')`, 'load require b.js'],
  [
    `import { createRequire as make } from 'module'; const load = make(import.meta.url); load('./a'); load.resolve('./b')`,
    'load import builtin:module',
    'load require a.js',
    'lazy resolve b.js',
  ],
  [
    `import m from 'module'; const require = m.createRequire(import.meta.url); require('./a')`,
    'load import builtin:module',
    'load require a.js',
  ],
]);

table('a require is lazy unless it runs while the file loads', 'main.js', [
  [`function f() { require('./a') } const g = () => require('./b')`, 'lazy require a.js', 'lazy require b.js'],
  [`(function () { require('./a') })(); (() => require('./b'))()`, 'load require a.js', 'load require b.js'],
  [`!function () { require('./a') }.call(this)`, 'load require a.js'],
  [`(function (factory) { factory() })(function () { require('./a') })`, 'load require a.js'],
  [`(async () => { require('./a'); await 0; require('./b') })()`, 'load require a.js', 'lazy require b.js'],
  [`(function* () { require('./a') })()`, 'lazy require a.js'],
  [
    `class A { static a = require('./a'); b = require('./b'); static { require('./c') } }`,
    'load require a.js',
    'lazy require b.js',
    'load require c.js',
  ],
  [`x = { get a() { return require('./a') }, set b(v) { require('./b') } }`, 'lazy require a.js', 'lazy require b.js'],
]);

table('workers and URLs', 'main.js', [
  [`new Worker(new URL('./a.js', import.meta.url), { type: 'module' })`, 'lazy worker a.js'],
  [`navigator.serviceWorker.register(new URL('a.js', import.meta.url))`, 'lazy worker a.js'],
  [`fetch(new URL('./a.js', import.meta.url)); new URL('./b.js', location)`, 'lazy url a.js'],
]);

table('threads, processes and hooks', 'main.js', [
  [`f(); new Worker(path.join(__dirname, 'a.js')); cp.fork(__dirname + '/b')`, 'lazy worker a.js', 'lazy worker b.js'],
  [`const script = resolve(import.meta.dirname, 'a.js'); f(); fork(script, [])`, 'lazy worker a.js'],
  [`new Worker('./a.js'); fork('b.js'); fork('./elsewhere.js')`, 'lazy worker a.js', 'lazy worker b.js'],
  [`new Worker(__filename); new Worker(code, { eval: true }); cluster.fork(); fork(saga)`],
  [
    `import { register } from 'node:module'; const parentURL = import.meta.url; f();
    register('./a.js', { parentURL }.parentURL); register('./b.js', parentURL); register('./c.js', pathToFileURL('./'))`,
    'load import builtin:node:module',
    'lazy worker b.js',
    'lazy worker c.js',
  ],
  [
    `import { fork as start } from 'child_process'; f(); start(__dirname + '/a')`,
    'load import builtin:child_process',
    'lazy worker a.js',
  ],
  [`const { Worker: Thread } = threads; f(); new Thread(__dirname + '/a')`, 'lazy worker a.js'],
  [`container.register('./a.js', import.meta.url)`],
  [`f(); process.getBuiltinModule('fs')`, 'load builtin builtin:fs'],
]);

table('test runners', 'main.js', [
  [`jest.resetModules().mock('./a').unmock('./b')`, 'lazy mock a.js', 'lazy mock b.js'],
  [`jest.mock('./a', () => jest.requireActual('./b'))`, 'lazy mock a.js', 'lazy require b.js'],
  [`vi.mock(import('./a')); await vi.importActual('./b')`, 'lazy mock a.js', 'lazy dynamic-import b.js'],
  [`t.mock.module('./a.js', {}); proxyquire('./b', {})`, 'lazy mock a.js', 'load require b.js'],
  [`server.mock('./a'); angular.module('./b'); "jest.mock('./c')"`],
]);

table('JSX, Flow and JSDoc in JavaScript', 'main.js', [
  [`const v = <p>import "./b.js" isn't code {require('./a')}</p>`, 'load require a.js'],
  [`// @flow\nimport type { T } from './a'; import typeof U from './b'`, 'type import a.js', 'type import b.js'],
  [`function f(x: ?number) {} require('./a')`, 'load require a.js'],
  [
    `/** @import { T } from './a.js' */\n/** @type {import('./b.js').U} */ let u`,
    'type import a.js',
    'type import b.js',
  ],
  [`/** Use it so: import x from './a.js' */ // import('./b.js')`],
]);

table('TypeScript', 'main.ts', [
  [`import type { T } from './a'; export type * from './b'`, 'type import a.js', 'type export b.js'],
  [`import { type T } from './a'; import { type U, v } from './b'; v()`, 'type import a.js', 'load import b.js'],
  [`import a = require('./a'); import type b = require('./b'); a()`, 'load require a.js', 'type require b.js'],
  [`let x: import('./a').T; type Y = typeof import('./b')`, 'type import a.js', 'type import b.js'],
  [`/// <reference path="a.js" />\nexport {}`, 'type reference a.js'],
  [`declare module './a' { interface A {} } f(); export const x = 1`, 'type augmentation a.js'],
  [`declare module 'own' {} declare module '*.svg' {}`],
  [`export {}; declare module 'own' {}`],
  [
    `@Component({ 'templateUrl': 'a.js', styleUrls: ['./b.js'], styleUrl: \`c.js\` }) class A {}`,
    ...['a.js', 'b.js', 'c.js'].map((name) => `load resource ${name}`),
  ],
  [`route({ templateUrl: './a.js' })`],
  [`const x = <T>(y as any)!; @tag class A { m(@p q) {} } require('./a')`, 'load require a.js'],
]);

test('an edge gives the line and the UTF-16 column of its specifier', () => {
  const { edges } = analyze(`/* é😀 */ import 'a';\r\n\r\n\trequire("b")`);
  const places = edges.map(({ specifier, line, column }) => [specifier, line, column]);
  assert.deepEqual(places, [
    ['a', 1, 18],
    ['b', 3, 10],
  ]);
});

test('a worker has edges of its own, and JSON and assets have none', () => {
  const { trace, files } = traced({
    'main.js': `new Worker(new URL('./w.js', import.meta.url)); require('./d.json'); require('./p.png')`,
    'w.js': `import './a.js'`,
    'd.json': `"require('./b.js')"`,
    'p.png': `require('./b.js')`,
    ...TARGETS,
  });
  assert.deepEqual(files, ['main.js', 'w.js', 'd.json', 'p.png', 'a.js']);
  const formats = trace.getFiles({ objects: true }).map((file) => file.format);
  assert.deepEqual(formats, ['javascript', 'javascript', 'json', 'asset', 'javascript']);
});

test('bindingsOf tells what each dependency is called', () => {
  const source = `import a, { x } from './a.js'; import * as b from './b.js'; const c = require('./c'); require('./a')`;
  const { trace } = traced({ 'main.js': source, ...TARGETS });
  assert.deepEqual(
    trace.bindingsOf('main.js').map(({ specifier, identifiers }) => [specifier, ...identifiers]),
    [
      ['./a.js', 'a'],
      ['./b.js', 'b'],
      ['./c', 'c'],
    ],
  );
});

test('analyze heeds files and packages', () => {
  const { root: cwd } = traced({ ...TARGETS, 'node_modules/p/index.js': '' });
  const options = { cwd, path: 'main.js', files: (name) => name === 'a.js', packages: false };
  const { edges } = analyze(`import './a'; import './b'; import 'p'`, options);
  assert.deepEqual(
    edges.map((edge) => edge.state),
    ['resolved', 'excluded', 'excluded'],
  );
});

test('analyze resolves only when it is told where the source lies', () => {
  const { at } = traced(TARGETS);
  const source = Buffer.from(`import type { T } from './a'; import './gone'`);
  const states = ({ edges }) => edges.map((edge) => [edge.state, edge.path]);
  assert.deepEqual(states(analyze(source)), [
    ['excluded', null],
    ['excluded', null],
  ]);
  assert.deepEqual(analyze(source).diagnostics, []);

  const placed = analyze(source, { path: at('unsaved.ts') });
  assert.deepEqual(states(placed), [
    ['resolved', at('a.js')],
    ['missing', null],
  ]);
  assert.deepEqual([placed.format, placed.diagnostics.map(({ code }) => code)], ['typescript', ['missing']]);
});
