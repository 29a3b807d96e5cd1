'use strict';
// Early reads in JavaScript, each beside what Node really does.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { pathToFileURL } = require('node:url');
const { installed } = require('../support/project');
const { seeded } = require('../support/random');
const { foretold } = require('./support');

/** Where Node meets an uninitialised binding, if it does. */
async function thrownIn({ at, short }, entry) {
  const error = await import(pathToFileURL(at(entry))).then(
    () => null,
    (thrown) => thrown,
  );
  if (!error) return null;
  if (!(error instanceof ReferenceError)) throw error;
  const [, file, line] = error.stack.match(/(?:file:\/\/)?(\/[^()\s]*deptree-test[^()\s]*?):(\d+):\d+/);
  return `${short(file)}:${line}`;
}

const A = `import './b.mjs';
export const X = 1;
export function hoisted() { return 1; }
export function reading() { return X; }`;
const HELPERS = `export const now = (run) => run();
export const never = (run) => ({ run });
export class Base { constructor() { this.init(); } }`;
const IMPORTS = `import { X, hoisted, reading } from './a.mjs'; import * as a from './a.mjs'; import { now, never, Base } from './helpers.mjs';`;

/** The second line of b.mjs, which runs before a.mjs; and the read, if there is one. */
const ES_CASES = {
  'X;': 'throws X b.mjs:2',
  'typeof X;': 'throws X b.mjs:2',
  'a.X;': 'throws X b.mjs:2',
  'const { X: own } = a;': 'throws X b.mjs:2',
  '({ ...a });': 'throws X b.mjs:2',
  '`${X}`;': 'throws X b.mjs:2',
  'reading();': 'throws X a.mjs:4',
  'reading.call(null);': 'throws X a.mjs:4',
  'const alias = reading; alias();': 'throws X a.mjs:4',
  'class K { static field = X; }': 'throws X b.mjs:2',
  'class K { static { X; } }': 'throws X b.mjs:2',
  'class K { [X]() {} }': 'throws X b.mjs:2',
  'class K { field = X; } class L extends K {} new L();': 'throws X b.mjs:2',
  'class K { #own() { return X; } run() { this.#own(); } } new K().run();': 'throws X b.mjs:2',
  'class K { run() { return X; } } class L extends K { run() { super.run(); } } new L().run();': 'throws X b.mjs:2',
  'class K { static get value() { return X; } } K.value;': 'throws X b.mjs:2',
  'class K extends Base { init() { X; } } new K();': 'throws X b.mjs:2',
  'function F() { this.run(); } F.prototype.run = () => X; new F();': 'throws X b.mjs:2',
  'function f(given = X) {} f();': 'throws X b.mjs:2',
  'const make = () => () => X; make()();': 'throws X b.mjs:2',
  'const tag = () => X; tag`text`;': 'throws X b.mjs:2',
  'now(() => X);': 'throws X b.mjs:2',
  '[1].map(() => X);': 'throws X b.mjs:2',
  'function f(flag) { if (flag) X; } f(true);': 'throws X b.mjs:2',
  'async function f() { await 0; X; } await f();': 'throws X b.mjs:2',
  'if (globalThis.process) X;': 'throws? X b.mjs:2',
  'function f() { if (!globalThis.process) return; X; } f();': 'throws? X b.mjs:2',
  'for (const item of [1]) X;': 'throws? X b.mjs:2',
  'Reflect.apply(() => X, null, []);': 'throws? X b.mjs:2',
  'function* items() { yield X; } [...items()];': 'throws? X b.mjs:2',
  'hoisted();': null,
  'const f = () => X;': null,
  'class K { field = X; run() { return X; } }': null,
  'class K { run() { return X; } } class L extends K { run() {} } new L().run();': null,
  'function f(given = X) {} f(1);': null,
  'function f(flag) { if (flag) X; } f(false); f();': null,
  'function f() { return; X; } f();': null,
  'function f(X) { return X; } f();': null,
  'function f() { X; var X; } f();': null,
  'let f = () => X; f = () => 1; f();': null,
  'never(() => X);': null,
  'setTimeout(() => X);': null,
  'function* items() { yield X; } items();': null,
  'async function f() { await new Promise(setImmediate); X; } f();': null,
  'const bag = { X: 1 }; bag.X;': null,
  'false && X;': null,
};

for (const [code, read] of Object.entries(ES_CASES)) {
  test(`${code} ${read ? 'reads early' : 'is harmless'}`, async () => {
    const project = foretold({ 'a.mjs': A, 'b.mjs': `${IMPORTS}\n${code}`, 'helpers.mjs': HELPERS });
    assert.deepEqual(project.reads, read ? [read] : []);
    assert.equal(await thrownIn(project, 'a.mjs'), read?.split(' ')[2] ?? null);
  });
}

for (const code of [
  'try { X; } catch {}',
  'globalThis.absent?.(X);',
  'let f = () => X; if (globalThis.process) f = () => 1; f();',
  'const bag = { run: () => X }; if (globalThis.process) bag.run = () => 1; bag.run();',
  'function f() { if (globalThis.process) return () => 1; return () => X; } f()();',
  'let flag = true; [0].filter(Boolean).concat(0).forEach(() => { flag = false; }); if (flag) X;',
  'Object.is(() => X);',
]) {
  test(`${code} is not certain, and Node survives it`, async () => {
    const project = foretold({ 'a.mjs': A, 'b.mjs': `${IMPORTS}\n${code}`, 'helpers.mjs': HELPERS });
    assert.deepEqual(project.reads, ['throws? X b.mjs:2']);
    assert.equal(await thrownIn(project, 'a.mjs'), null);
  });
}

test('a read names its entry, its chain, its calls and where the name is set', () => {
  const { trace, at } = foretold({
    'main.js': "import './a.js';",
    'a.js': "import './b.js';\nexport const X = 1;\nexport function read() {\n  return '𝒳' + X;\n}",
    'b.js': "import { read } from './a.js';\nconst start = () => read();\nstart();",
  });
  assert.deepEqual(trace.earlyReads(), [
    {
      path: at('a.js'),
      line: 4,
      column: 17,
      name: 'X',
      declaredIn: at('a.js'),
      declaredAt: { line: 2, column: 14 },
      effect: 'throws',
      certain: true,
      entry: at('main.js'),
      chain: ['main.js', 'a.js', 'b.js'].map(at),
      calls: [
        { path: at('b.js'), line: 3, column: 1 },
        { path: at('b.js'), line: 2, column: 21 },
      ],
    },
  ]);
});

const PAIR = { 'a.js': "import './b.js'; export const X = 1;", 'b.js': "import { X } from './a.js'; X;" };

test('the same cycle breaks from one entry and not from another', () => {
  const files = { ...PAIR, 'one.js': "import './a.js';", 'two.js': "import './b.js';", 'three.js': "import './a.js';" };
  const { trace, short, readsOf } = foretold(files, { entry: ['one.js', 'two.js', 'three.js'] });
  assert.deepEqual(
    trace.earlyReads().map((read) => short(read.entry)),
    ['one.js', 'three.js'],
  );
  assert.deepEqual(
    trace.earlyReads({ distinct: true }).map((read) => [short(read.entry), read.entries]),
    [['one.js', 2]],
  );
  assert.deepEqual(readsOf({ from: 'b.js' }), []);
});

test('a cycle that is entered lazily or on a condition may break', () => {
  assert.deepEqual(foretold({ 'main.js': "import('./a.js');", ...PAIR }).reads, ['throws? X b.js:1']);
  assert.deepEqual(foretold({ 'main.js': "if (x) require('./a.js');", ...PAIR }).reads, ['throws? X b.js:1']);
});

test('a hoisted function may read a file outside the cycle that has not loaded yet', async () => {
  const files = {
    'a.mjs': "import './b.mjs'; import { D } from './d.mjs';\nexport function read() { return D; }",
    'b.mjs': "import { read } from './a.mjs'; read();",
    'd.mjs': 'export const D = 1;',
    'wise.mjs': "import './d.mjs'; import './a.mjs';",
  };
  const project = foretold(files, { entry: ['a.mjs', 'wise.mjs'] });
  assert.deepEqual(project.reads, ['throws D a.mjs:2']);
  assert.equal(await thrownIn(project, 'a.mjs'), 'a.mjs:2');
  assert.equal(await thrownIn(foretold(files), 'wise.mjs'), null);
});

test('a variable that a function fills on first use is not read early', () => {
  const a = "import './b.js';\nvar cache;\nexport function get() { return cache || (cache = {}); }";
  assert.deepEqual(foretold({ 'a.js': a, 'b.js': "import { get } from './a.js'; get();" }).reads, []);
});

/** a.cjs, then b.cjs, which exports a function that tells what it saw; the reads; and what Node gives. */
const COMMON_JS_CASES = [
  [
    "require('./b.cjs'); exports.x = 1;",
    "const { x } = require('./a.cjs'); exports.saw = () => x;",
    ['undefined x b.cjs:1'],
    undefined,
  ],
  ["exports.x = 1; require('./b.cjs');", "const { x } = require('./a.cjs'); exports.saw = () => x;", [], 1],
  ["require('./b.cjs'); exports.x = 1;", "const a = require('./a.cjs'); exports.saw = () => a.x;", [], 1],
  [
    "require('./b.cjs'); module.exports = { x: 1 };",
    "const a = require('./a.cjs'); exports.saw = () => a.x;",
    ['stale a b.cjs:1'],
    undefined,
  ],
  [
    "require('./b.cjs'); module.exports = Object.assign(exports, { x: 1 });",
    "const a = require('./a.cjs'); exports.saw = () => a.x;",
    [],
    1,
  ],
  [
    "module.exports = A; require('./b.cjs'); function A() {} A.x = 1;",
    "const x = require('./a.cjs').x; exports.saw = () => x;",
    ['undefined x b.cjs:1'],
    undefined,
  ],
  [
    "require('./b.cjs'); this.x = 1;",
    "const all = { ...require('./a.cjs') }; exports.saw = () => all.x;",
    ['undefined * b.cjs:1'],
    undefined,
  ],
  [
    "exports.x = void 0; require('./b.cjs'); exports.x = 1;",
    "const { x } = require('./a.cjs'); exports.saw = () => x;",
    ['undefined x b.cjs:1'],
    undefined,
  ],
  [
    "require('./b.cjs'); exports.x = 1;",
    "const get = () => require('./a.cjs').x; const x = get(); exports.saw = () => x;",
    ['undefined x b.cjs:1'],
    undefined,
  ],
  [
    "require('./b.cjs'); module.exports = { x: 1 };",
    "require('./a.cjs'); exports.saw = () => require('./a.cjs').x;",
    [],
    1,
  ],
];

for (const [a, b, reads, saw] of COMMON_JS_CASES) {
  test(`${a} with ${b}`, (t) => {
    t.mock.method(process, 'emitWarning', () => {});
    const project = foretold({ 'a.cjs': a, 'b.cjs': b });
    assert.deepEqual(project.reads, reads);
    require(project.at('a.cjs'));
    assert.equal(require(project.at('b.cjs')).saw(), saw);
  });
}

test('generated cycles throw where Node throws', async () => {
  let thrown = 0;
  for (let seed = 1; seed <= 120; seed++) {
    const { below, pick } = seeded(seed);
    const ids = [0, 1, 2, 3];
    const files = {};
    for (const own of ids) {
      const others = [pick(ids), pick(ids)].filter((id, at, all) => id !== own && all.indexOf(id) === at);
      const use = () =>
        others.length === 0
          ? '0'
          : pick(['c#', 'f#()', 'new K#()', 'K#.make()', '0', '0', '0']).replace('#', pick(others));
      const lines = [
        `export const c${own} = 1;`,
        `export function f${own}() { return ${pick([`c${own}`, '0', ...others.map((id) => `c${id}`)])}; }`,
        `export class K${own} { field = c${own}; static make() { return f${own}(); } }`,
      ];
      lines.splice(below(4), 0, `${use()};`);
      const imports = others.map((id) => `import { c${id}, f${id}, K${id} } from './${pick([`m${id}`, 'all'])}.mjs';`);
      files[`m${own}.mjs`] = [...imports, ...lines].join('\n');
    }
    files['all.mjs'] = ids.map((id) => `export * from './m${id}.mjs';`).join('\n');
    const project = foretold(files);
    const place = await thrownIn(project, 'm0.mjs');
    assert.equal(project.reads[0]?.replace(/^throws \w+ /, '') ?? null, place, `seed ${seed}`);
    thrown += Number(place !== null);
  }
  assert(thrown > 20 && thrown < 100, `${thrown} of the projects throw`);
});

test('an AMD factory gets undefined for a module that waits for it', async () => {
  const project = foretold(
    {
      'a.js': "define(['./b', './c', './d'], function (b, c, d) { return { x: 1, b: b, c: c, d: d }; });",
      'b.js': "define(['./a'], function (a) {\nreturn { saw: a };\n});",
      'c.js': "define(['./a'], function (a) {\nreturn function () { return a; };\n});",
      'd.js': "define(['require', './a'], function (require) { return function () { return require('./a').x; }; });",
    },
    {},
  );
  assert.deepEqual(project.reads, ['undefined a b.js:2', 'undefined? a c.js:2']);
  const load = require(installed('requirejs')).config({ context: 'early', baseUrl: project.root });
  const a = await new Promise((resolve, reject) => load(['a'], resolve, reject));
  assert.deepEqual([a.b.saw, a.c(), a.d()], [undefined, undefined, 1]);
});

test('an AMD module that fills its exports can be kept, but not read at once', () => {
  const a = "define(['exports', './b'], function (exports) { exports.x = 1; });";
  assert.deepEqual(foretold({ 'a.js': a, 'b.js': "define(['./a'], function (a) { return () => a.x; });" }).reads, []);
  const sugar = "define(function (require) { var a = require('./a'); return a.x; });";
  assert.deepEqual(foretold({ 'a.js': a, 'b.js': sugar }).reads, ['undefined x b.js:1']);
});

test('a load cycle of Uize modules is an early read', () => {
  const module = (name, other) => `Uize.module({ name: '${name}', required: '${other}', builder: function () {} });`;
  assert.deepEqual(foretold({ 'A.js': module('A', 'B'), 'B.js': module('B', 'A') }).reads, ['undefined A B.js:1']);
});

test('only the scripts of a component that run on loading can read early', () => {
  const a = (name) => `import './${name}'; export const X = 1;`;
  const reads = (name, text) => foretold({ 'a.js': a(name), [name]: text }).reads;
  const code = "import { X } from './a.js';\nconst own = X;";
  assert.deepEqual(reads('B.vue', `<script>${code}</script>`), ['throws X B.vue:2']);
  assert.deepEqual(reads('B.vue', `<script setup>${code}</script>`), []);
  assert.deepEqual(reads('B.svelte', `<script module>${code}</script>`), ['throws X B.svelte:2']);
  assert.deepEqual(reads('B.svelte', `<script>${code}</script>`), []);
  const nested = (other) =>
    `<script>import Other from './${other}.vue';\nexport default { components: { Other } };</script>`;
  assert.deepEqual(foretold({ 'A.vue': nested('B'), 'B.vue': nested('A') }).reads, ['throws Other B.vue:2']);
});

test('a file that cannot be parsed makes its reads uncertain', () => {
  assert.deepEqual(foretold({ ...PAIR, 'b.js': `${PAIR['b.js']}\nlet = = ;` }).reads, ['undefined? * b.js:1']);
  assert.deepEqual(foretold({ ...PAIR, 'a.js': `${PAIR['a.js']}\nlet = = ;` }).reads, ['undefined? X b.js:1']);
});

test('recursion and calls of any depth come to an end', () => {
  const DEPTH = 20_000;
  const functions = (body) =>
    Array.from({ length: DEPTH }, (_, at) => `function f${at}(g) { ${body(`f${at + 1}`)} }`).join('\n');
  for (const body of [(next) => `${next}();`, (next) => `${next}(() => g); ${next}(() => g); f0(g);`]) {
    const b = `import { X } from './a.js'; function f${DEPTH}() { X; } f0();\n${functions(body)}`;
    const { trace } = foretold({ ...PAIR, 'b.js': b });
    assert.deepEqual(
      trace.earlyReads().map((read) => [read.name, read.calls.length]),
      [['X', DEPTH + 1]],
    );
  }
});

test('an update renews the summaries of what changed', async () => {
  const { trace, write, readsOf } = foretold(PAIR);
  write({ 'b.js': "import { X } from './a.js'; () => X;" });
  await trace.update('b.js');
  assert.deepEqual(readsOf(), []);
  write({ 'b.js': "import { X } from './a.js';\nX;" });
  await trace.update('b.js');
  assert.deepEqual(readsOf(), ['throws X b.js:2']);
});
