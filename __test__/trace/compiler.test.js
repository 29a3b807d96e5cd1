'use strict';
// Each project goes to the real TypeScript compiler too, which decides what is right.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const ts = require('typescript');
const { Tree } = require('../..');
const { empty, traced } = require('../support/tracing');

function compiled(files, compilerOptions, entry = Object.keys(files)[0]) {
  const result = traced({ ...files, 'tsconfig.json': { compilerOptions } }, { entry });
  const settings = { compilerOptions: { ...compilerOptions, noLib: true, types: [] } };
  const { options } = ts.parseJsonConfigFileContent(settings, ts.sys, result.root);
  return { ...result, program: ts.createProgram([result.at(entry)], options) };
}

function assertSameFiles(files, compilerOptions) {
  const { program, short, files: found } = compiled(files, compilerOptions);
  const expected = program.getSourceFiles().map((file) => short(file.fileName));
  assert.deepEqual(found.sort(), expected.sort(), JSON.stringify(compilerOptions));
}

const DUAL = {
  'node_modules/p/package.json': { exports: { require: './c.cjs', import: './e.mjs' } },
  ...empty('node_modules/p/c.cjs', 'node_modules/p/c.d.cts', 'node_modules/p/e.mjs', 'node_modules/p/e.d.mts'),
};

test('a name leads to the file that the compiler takes', () => {
  const specifiers = ['./data', 'config', './view.js', './lib', './plain', '#own', '/@/a', '~/b/'];
  const paths = { '/@/*': ['./src/*'], '~/*': ['./src/*'] };
  const files = {
    'main.ts': specifiers.map((specifier) => `import '${specifier}';`).join(''),
    'package.json': { imports: { '#own': './own.js' } },
    'lib/package.json': { main: 'start.js' },
    'plain/package.json': {},
    ...empty('data.json', 'data/index.ts', 'config.json', 'node_modules/config/index.ts', 'view.jsx', 'lib/start.ts'),
    ...empty('plain/index.js', 'plain/index.ts', 'own.js', 'own.ts', 'src/a.ts', 'src/b.ts', 'src/b/index.ts'),
  };
  assertSameFiles(files, { module: 'preserve', baseUrl: '.', paths, allowJs: true, jsx: 'preserve' });
});

test('types come from the side of a package that the file would load', () => {
  const sources = [
    `import type { T } from 'p'`,
    `import type T = require('p')`,
    `import type { T } from 'p' with { 'resolution-mode': 'require' }`,
    `type T = import('p', { with: { 'resolution-mode': 'import' } }).T`,
  ];
  for (const source of sources) {
    for (const name of ['main.ts', 'main.mts', 'main.cts', 'esm/main.ts']) {
      assertSameFiles({ [name]: source, 'esm/package.json': { type: 'module' }, ...DUAL }, { module: 'nodenext' });
    }
  }
});

function emitted(program, file) {
  let output = '';
  program.emit(program.getSourceFile(file), (_, text) => {
    output = text;
  });
  return output;
}

test('an import that is compiled to require has that condition', () => {
  for (const module of ['nodenext', 'commonjs', 'esnext']) {
    for (const name of ['main.ts', 'main.mts', 'main.cts']) {
      const { program, at, targets } = compiled({ [name]: `import 'p'`, ...DUAL }, { module });
      const expected = emitted(program, at(name)).includes('require(') ? 'c.cjs' : 'e.mjs';
      assert.deepEqual(targets(), [`node_modules/p/${expected}`], `${name} as ${module}`);
    }
  }
});

test('whether an import closes a cycle depends on what its name is, behind any barrel', () => {
  const declarations = [
    'interface A {}',
    'class A {}',
    'const enum A { X }',
    'namespace A { export type X = 1 }',
    'type A = 1; export const { A } = o',
  ];
  const uses = ['class B { @tag a: A }', 'class B { @tag a: (A | null) }', 'export default A', 'export { A as C }'];
  const metadata = { experimentalDecorators: true, emitDecoratorMetadata: true };
  const cases = [
    ...declarations.flatMap((declaration) => uses.map((use) => [declaration, use, metadata])),
    ['class A {}', 'class B { @tag a: A | null }', { ...metadata, strict: true }],
    ['const enum A { X }', 'f(A.X)', {}],
    ['const enum A { X }', 'f(A.X)', { isolatedModules: true }],
    ['enum A { X }', 'f(A.X)', {}],
    ...['f(A.X)', 'export { A as C }', 'export default A'].map((use) => [
      'const enum A { X }',
      use,
      { preserveConstEnums: true },
    ]),
    ['const enum A { X }', 'f(A["X"]); export { A as C }', {}],
  ];
  for (const [declaration, use, options] of cases) {
    const files = {
      'index.ts': `export * from './a'; export * from './b'`,
      'a.ts': `export ${declaration}`,
      'b.ts': `import { A } from './index';\n${use}`,
    };
    const { program, at, cycles } = compiled(files, { ...options, module: 'preserve', target: 'es2022' });
    const survives = emitted(program, at('b.ts')).includes('./index');
    assert.equal(cycles().length, Number(survives), `${use} of ${declaration} with ${JSON.stringify(options)}`);
  }
});

test('the load order is that of the compiled program, and asking for it changes no other answer', () => {
  const sources = {
    'main.ts': `import { Late } from './late'; import { Shape } from './shapes'; import { Mode } from './mode';
      import './first'; import './late'; export { Shape as Form } from './shapes'; let a: Late | Shape; Mode.On;`,
    'late.ts': 'export class Late {}',
    'shapes.ts': `import { Shape } from './shape'; export { Shape };`,
    'shape.ts': 'export interface Shape {}',
    'mode.ts': 'export const enum Mode { On }',
    'first.ts': 'export {};',
  };
  const files = Object.fromEntries(
    Object.entries(sources).map(([name, text]) => [name, `${text} ran.push('${name}');`]),
  );
  for (const options of [{}, { preserveConstEnums: true }, { isolatedModules: true }]) {
    const { program, at, trace, order, edges } = compiled(files, { ...options, module: 'commonjs' });
    const [ran, before] = [[], edges()];
    const load = (name) => {
      const run = new Function('exports', 'require', 'ran', emitted(program, at(name)));
      const exports = { Mode: {} };
      if (!ran.includes(name)) run(exports, (specifier) => load(`${specifier.slice(2)}.ts`), ran);
      return exports;
    };
    load('main.ts');
    assert.deepEqual(order(), ran, JSON.stringify(options));
    assert.deepEqual(edges(), before);
    assert.deepEqual(Tree.fromString(trace.toString()).loadOrder(), trace.loadOrder());
  }
});
