'use strict';
// Early reads in TypeScript, beside what tsc's output does in Node.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { pathToFileURL } = require('node:url');
const { installed } = require('../support/project');
const { foretold } = require('./support');

const ts = require(installed('typescript'));

const A = `import './b.js';
export const value = 1;
export class Class {}
export enum Enum { One = 1 }
export const enum Inlined { One = 1 }
export namespace Space { export const one = 1; }
export interface Shape {}
export function hoisted() { return 1; }
export default 1;`;
const IMPORTS = `import byDefault, { value, Class, Enum, Inlined, Space, Shape, hoisted } from './a.js'; const mark: any = () => {};`;
const DECORATORS = { experimentalDecorators: true, emitDecoratorMetadata: true };

/** The second line of b.ts, the name that it reads early, its effect in an ES module, and any more options. */
const CASES = [
  ['see(value);', 'value', 'throws'],
  ['see(Class);', 'Class', 'throws'],
  ['see(byDefault);', 'byDefault', 'throws'],
  ['see(Enum);', 'Enum', 'undefined'],
  ['see(Space);', 'Space', 'undefined'],
  ['see(Inlined.One);'],
  ['see(Inlined.One);', 'Inlined', 'undefined', { isolatedModules: true }],
  ['see(hoisted());'],
  ['let typed: Class | Shape = {} as Class; see(typed);'],
  ['namespace Own { see(value); }', 'value', 'throws'],
  ['class Own { constructor(private given = value) { see(given); } } new Own();', 'value', 'throws'],
  ['@(see(value), mark) class Own {}', 'value', 'throws', DECORATORS],
  ['@mark class Own { constructor(given: Class) {} }', 'Class', 'throws', DECORATORS],
  ['class Own { @mark field?: Class; }', 'Class', 'throws', DECORATORS],
  ['class Own { @mark run(given: Shape, kind: Enum, all: Class[]) {} }', undefined, undefined, DECORATORS],
  ['@mark class Own { constructor(given: Class) {} }', undefined, undefined, { experimentalDecorators: true }],
];

/** Compiles and runs a project, and tells how it went wrong, if it did. */
async function outcomeOf({ at, root }, compilerOptions, entry) {
  const { options } = ts.convertCompilerOptionsFromJson(
    { ...compilerOptions, outDir: 'out', noLib: true, types: [] },
    root,
  );
  ts.createProgram([at(`${entry}.ts`)], options).emit();
  let outcome;
  globalThis.see = (value) => {
    if (value === undefined) outcome ??= 'undefined';
  };
  Reflect.metadata = (key, types) => void (key === 'design:returntype' || [types].flat().forEach(globalThis.see));
  try {
    await import(pathToFileURL(at(`out/${entry}.js`)));
  } catch (error) {
    if (error instanceof ReferenceError) return outcome ?? 'throws';
    assert.match(error.message, /undefined/);
    return 'undefined';
  }
  return outcome;
}

function compiled(files, module, more) {
  const compilerOptions = { target: 'es2022', module, ...more };
  const manifest = { type: module === 'commonjs' ? 'commonjs' : 'module' };
  const project = foretold({ ...files, 'tsconfig.json': { compilerOptions }, 'package.json': manifest });
  return { ...project, outcome: () => outcomeOf(project, compilerOptions, Object.keys(files)[0].replace('.ts', '')) };
}

for (const module of ['esnext', 'commonjs']) {
  for (const [code, name, inEsModule, more] of CASES) {
    test(`as ${module}${more ? ` with ${Object.keys(more)}` : ''}: ${code}`, async () => {
      const effect = name && module === 'commonjs' ? 'undefined' : inEsModule;
      const project = compiled({ 'a.ts': A, 'b.ts': `${IMPORTS}\n${code}` }, module, more);
      assert.deepEqual(project.reads, name ? [`${effect} ${name} b.ts:2`] : []);
      assert.equal(await project.outcome(), effect);
    });
  }

  test(`as ${module}: an erased import does not decide where a cycle is entered`, async () => {
    const main = (first, second) => `import { Shape } from './${first}.js'; import './${second}.js'; let typed: Shape;`;
    const files = { 'a.ts': A, 'b.ts': `${IMPORTS}\nsee(Enum); export interface Shape {}`.replace(' Shape,', '') };
    const harmless = compiled({ 'main.ts': main('a', 'b'), ...files }, module);
    assert.deepEqual([harmless.reads, await harmless.outcome()], [[], undefined]);
    const breaking = compiled({ 'main.ts': main('b', 'a'), ...files }, module);
    assert.deepEqual([breaking.reads, await breaking.outcome()], [['undefined Enum b.ts:2'], 'undefined']);
  });
}

test('a CommonJS barrel has a name only once its re-export has run', async () => {
  const files = {
    'index.ts': "export * from './b.js';\nexport * from './c.js';",
    'b.ts': "import './c.js'; import { c } from './index.js';\nsee(c);",
    'c.ts': 'export const c = 1;',
  };
  const [required, imported] = ['commonjs', 'esnext'].map((module) => compiled(files, module));
  assert.deepEqual([required.reads, await required.outcome()], [['undefined c b.ts:2'], 'undefined']);
  assert.deepEqual([imported.reads, await imported.outcome()], [[], undefined]);
});

test('in CommonJS, a hoisted function cannot use an import that comes later', async () => {
  const project = compiled(
    {
      'a.ts': "import './b.js'; import { c } from './c.js';\nexport function read() { return c; }",
      'b.ts': "import { read } from './a.js'; read();",
      'c.ts': 'export const c = 1;',
    },
    'commonjs',
  );
  assert.deepEqual([project.reads, await project.outcome()], [['throws c a.ts:2'], 'throws']);
});

test('export = leaves an earlier import with a stale object', () => {
  const files = {
    'a.ts': "import b = require('./b.js'); class A { b = b; } export = A;",
    'b.ts': "import A = require('./a.js'); export const make = () => new A();",
  };
  assert.deepEqual(compiled(files, 'commonjs').reads, ['stale A b.ts:1']);
});
