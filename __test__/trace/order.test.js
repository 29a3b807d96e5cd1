'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { pathToFileURL } = require('node:url');
const ts = require('typescript');
const { seeded } = require('../support/random');
const { empty, traced } = require('../support/tracing');

/** Files that name one another at random, and log their own name as their last act. */
function randomProject(seed, extension, statements) {
  const { below, pick } = seeded(seed);
  const names = Array.from({ length: 2 + below(9) }, (_, at) => `m${at}.${extension}`);
  const source = (name) => {
    const lines = Array.from({ length: below(4) }, (_, at) => pick(statements)(`./${pick(names)}`, at));
    return [...lines, `globalThis.evaluated.push('${name}');`].join('\n');
  };
  return Object.fromEntries(names.map((name) => [name, source(name)]));
}

test('ES modules are listed in the order that Node evaluates them, cycles included', async () => {
  const statements = [
    (to) => `import '${to}';`,
    (to, at) => `import * as n${at} from '${to}';`,
    (to) => `export * from '${to}';`,
    (to, at) => `const later${at} = () => import('${to}');`,
  ];
  for (let seed = 1; seed <= 60; seed++) {
    const { at, order } = traced(randomProject(seed, 'mjs', statements));
    globalThis.evaluated = [];
    await import(pathToFileURL(at('m0.mjs')));
    assert.deepEqual(order({ lazy: false }), globalThis.evaluated, `seed ${seed}`);
  }
});

test('CommonJS modules are listed in the order that they finish loading', () => {
  const statements = [
    (to) => `require('${to}');`,
    (to) => `(() => require('${to}'))();`,
    (to, at) => `exports.later${at} = () => require('${to}');`,
  ];
  for (let seed = 1; seed <= 60; seed++) {
    const { at, order } = traced(randomProject(seed, 'cjs', statements));
    globalThis.evaluated = [];
    require(at('m0.cjs'));
    assert.deepEqual(order({ lazy: false }), globalThis.evaluated, `seed ${seed}`);
  }
});

test('imports are hoisted above a require', () => {
  const { order } = traced({ 'main.js': `require('./a'); import './b.js'`, ...empty('a.js', 'b.js') });
  assert.deepEqual(order(), ['b.js', 'a.js', 'main.js']);
});

test('lazy files follow the entry, and files for types are never listed', () => {
  const { order } = traced({
    'main.ts': `import('./page'); import type { T } from './types'; import './logo.png'`,
    'page.ts': `import './widget'`,
    'types.ts': `import './behind-types'`,
    ...empty('widget.ts', 'behind-types.ts', 'logo.png'),
  });
  assert.deepEqual(order(), ['logo.png', 'main.ts', 'widget.ts', 'page.ts']);
  assert.deepEqual(order({ lazy: false }), ['logo.png', 'main.ts']);
});

test('a cycle holds every file of its group, with a chain as an example', () => {
  const { trace, short, cycles } = traced({
    'a.js': `import './b.js'`,
    'b.js': `import './c.js'; import './d.js'`,
    'c.js': `import './a.js'`,
    'd.js': `import './c.js'; import './self.js'`,
    'self.js': `import './self.js'; import('./a.js')`,
  });
  assert.deepEqual(cycles(), [['a.js', 'b.js', 'c.js', 'd.js'], ['self.js']]);
  assert.deepEqual(
    trace.cycles().map(({ example }) => example.map(short).join(' ')),
    ['a.js b.js c.js a.js', 'self.js self.js'],
  );
  assert.deepEqual(cycles({ when: ['load', 'lazy'] }), [['a.js', 'b.js', 'c.js', 'd.js', 'self.js']]);
  assert.throws(() => trace.getFiles({ topological: true }), { code: 'cycle', message: /loadOrder\(\)/ });
  assert.throws(() => trace.cycles({ when: ['never'] }), { code: 'invalid-argument' });
});

const USES = [
  'let x: A',
  'let x = new A()',
  'let x: typeof A',
  'class B extends A {}',
  'class B implements A {}',
  'interface B extends A {}',
  'declare class B extends A {}',
  'function f(A: number) { return A }',
  'const o = { A }',
  'const o = { A: 1 }.A',
  'export { A }',
  'export type { A }',
  'export default A',
  'const x = y as A, z = y satisfies A',
  'f<A>()',
  'enum E { X = A.x }',
  'namespace N { export const a = A }',
  'class B { @tag m(a: A) {} }',
  '',
];

test('a cycle is reported just when the import that closes it survives TypeScript', () => {
  const settings = [{}, { verbatimModuleSyntax: true }, { experimentalDecorators: true, emitDecoratorMetadata: true }];
  for (const options of settings) {
    for (const use of USES) {
      const source = `import { A } from './a';\n${use}`;
      const compilerOptions = { ...options, module: 'esnext', target: 'es2022' };
      const survives = ts.transpileModule(source, { compilerOptions }).outputText.includes('./a');
      const { cycles } = traced({
        'a.ts': `import './b'; export class A {}`,
        'b.ts': source,
        'tsconfig.json': { compilerOptions },
      });
      assert.equal(cycles().length, Number(survives), `${use} with ${JSON.stringify(options)}`);
    }
  }
});

test('a re-export of nothing but types closes no cycle', () => {
  const { cycles } = traced({
    'a.ts': `import './index'; export interface T {}`,
    'index.ts': `export { T } from './a'`,
  });
  assert.deepEqual(cycles(), []);
});

test('only a thorough trace labels an erased import that is on no cycle', () => {
  const files = { 'main.ts': `import { T } from './a'; let x: T`, 'a.ts': '' };
  assert.deepEqual(traced(files).edges(), ['load import a.ts']);
  assert.deepEqual(traced(files, { thorough: true }).edges(), ['type import a.ts']);
});
