'use strict';
// What TypeScript adds to a file or settles for it. The real compiler decides what is right.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const ts = require('typescript');
const { analyze } = require('../..');
const { makeProject } = require('../support/project');
const { empty, traced } = require('../support/tracing');

/** Holds the modules that each source is said to need unasked to those that its compiled form names. */
function assertSameAdditions(sources, settings, name, pattern) {
  for (const options of settings) {
    const { root } = makeProject({ 'tsconfig.json': { compilerOptions: options } });
    const { options: compilerOptions } = ts.convertCompilerOptionsFromJson(options, root);
    for (const source of sources) {
      const { outputText } = ts.transpileModule(source, { compilerOptions, fileName: name });
      const expected = [...outputText.matchAll(pattern)].map(([, specifier]) => specifier);
      for (const thorough of [false, true]) {
        const { edges } = analyze(source, { path: name, cwd: root, thorough });
        const added = edges.filter(({ kind, when }) => kind === 'runtime' && when === 'load');
        assert.deepEqual(
          added.map((edge) => edge.specifier),
          expected,
          `${source} with ${JSON.stringify(options)}`,
        );
      }
    }
  }
}

test('a file imports the JSX runtime just when the compiler makes it', () => {
  const sources = [
    'const a = <b>c</b>',
    'const a = () => (\n<></>\n)',
    'const a = <B<string> c="d" />',
    'const a = <b>(c)</b>',
    'function f() {}\n<a/>',
    'const a = "<b></b>"; /* <c/> */ `<d/>`',
    'const a = <T,>(b: T) => b; type F = <T>(b: T) => "</a>"',
    'const a = <T extends B>(b: T) => <c/>',
    'const a = b < c / d > e',
    '/** @jsxImportSource own */\nconst a = <b/>',
    '/** @jsxRuntime classic */\nconst a = <b/>',
    '/* @jsxRuntime automatic */\nconst a = <b/>',
  ].map((source) => `${source}\nexport {}`);
  const settings = [
    { jsx: 'react-jsx' },
    { jsx: 'react-jsxdev', jsxImportSource: 'view' },
    { jsx: 'react' },
    { jsx: 'preserve', jsxImportSource: 'view' },
  ];
  assertSameAdditions(
    sources,
    settings.map((options) => ({ ...options, module: 'esnext' })),
    'a.tsx',
    /from "(.*runtime)"/g,
  );
});

test('a file imports tslib just when the compiler makes it', () => {
  const sources = [
    'f()',
    'import "a"; class A { @b() c }',
    'import "a"; class A { #b; async *c() {} }',
    'import "a"; f(async (a) => { for await (a of b); }, { async: 1 })',
    'import "a"; f(async, "@b", `${c} @d`, a.using); /* @e */ // async function',
    'import "a"; class A { accessor b }',
    'import "a"; ({ ...a } = b)',
    'f("async", "@a", "...", "#")',
    'async function f() {}',
    'f(async () => {})',
    'function* f() {}',
    'async function* f() {}',
    'const { a, ...b } = c',
    'f({ ...a })',
    'f([...a, 1])',
    'f(...a)',
    'f(1, ...a)',
    'f`a`',
    'for (const a of b) f(a)',
    'const [a] = b',
    'class A extends B {}',
    'declare class A extends B {}',
    'class A { #a; f() { return this.#a } }',
    '@a class A {}',
    'using a = b',
    'export * from "a"',
    'export * as a from "a"',
    'export { default } from "a"',
    'import a from "a"; a()',
    'import { a } from "a"; a()',
    'import("a")',
  ].map((source) => `${source};\nexport {}`);
  const settings = [
    ...['es5', 'es2015', 'es2017', 'es2021', 'es2022', 'esnext'].map((target) => ({ target, module: 'esnext' })),
    { target: 'es5', module: 'esnext', downlevelIteration: true },
    { target: 'esnext', module: 'commonjs', experimentalDecorators: true },
    { target: 'es2022', module: 'commonjs', esModuleInterop: true },
  ].map((options) => ({ ...options, importHelpers: true }));
  assertSameAdditions([...sources, 'async function script() {}'], settings, 'a.ts', /"(tslib)"/g);
});

test('a module is missing just when no declaration vouches for it', async () => {
  const names = ['host', 'virtual:icons', 'text!a', 'linked', 'typed/extra', 'added', 'left-out', 'other'];
  const compilerOptions = { module: 'preserve', noLib: true };
  const { root, at, trace, write } = traced({
    'src/main.ts': names.map((name, index) => `import * as a${index} from '${name}';`).join('\n'),
    'tsconfig.json': { compilerOptions, include: ['src'] },
    'src/env.d.ts': `/// <reference path="../linked.d.ts" />
      declare module 'host' { export const a: import('linked').A } declare module "text!*"; declare module 'virtual:*';
      // declare module 'other';`,
    'src/more.d.ts': `export {}; declare module 'added' {}`,
    'linked.d.ts': `declare module 'linked' { export type A = 1 }`,
    'left-out.d.ts': `declare module 'left-out';`,
    'node_modules/@types/typed/index.d.ts': `declare module 'typed/extra';`,
  });
  const configFilePath = at('tsconfig.json');
  const { options, fileNames } = ts.parseJsonConfigFileContent(
    { compilerOptions, include: ['src'] },
    ts.sys,
    root,
    {},
    configFilePath,
  );
  const program = ts.createProgram(fileNames, options);
  const main = program.getSourceFile(at('src/main.ts'));
  const refused = program
    .getSemanticDiagnostics(main)
    .map(({ start, length }) => main.text.slice(start + 1, start + length - 1));
  const missing = () =>
    trace
      .edgesOf('src/main.ts')
      .filter((edge) => edge.state === 'missing')
      .map((edge) => edge.specifier);
  assert.deepEqual(refused, ['added', 'left-out', 'other']);
  assert.deepEqual(missing(), refused);
  write({ 'src/more.d.ts': `declare module 'added' {}` });
  await trace.update(at('src/more.d.ts'));
  assert.deepEqual(missing(), ['left-out', 'other']);
});

test('a pattern of declarations does not make up for a file', () => {
  const { targets } = traced({
    'src/main.ts': `import './gone.svg'; import '@/gone.svg'`,
    'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } },
    'env.d.ts': `declare module '*.svg';`,
  });
  assert.deepEqual(targets(), ['missing:./gone.svg', 'missing:@/gone.svg']);
});

test('an asset brings its own declarations, for TypeScript only', () => {
  const assets = empty('a.css', 'a.css.d.ts', 'b.svg', 'b.d.svg.ts');
  const source = `import a from './a.css'; import b from './b.svg'; f(a, b)`;
  assert.deepEqual(traced({ 'main.ts': source, ...assets }).edges(), [
    'load import a.css',
    'type declaration a.css.d.ts',
    'load import b.svg',
    'type declaration b.d.svg.ts',
  ]);
  assert.deepEqual(traced({ 'main.js': source, ...assets }).targets(), ['a.css', 'b.svg']);
});

test('a Vue component loads the imports that its compiled form keeps', () => {
  const names = ['Shape', 'MyList', 'vFocus', 'format', 'User', 'run'];
  const component = `<script setup lang="ts">${names.map((name) => `import { ${name} } from './${name}';`).join('')}
    defineProps<{ shape: Shape, user: User }>(); run();</script>
    <template><my-list v-focus>{{ format(user) }}</my-list></template>`;
  const { parse, compileScript } = require('vue/compiler-sfc');
  const { content } = compileScript(parse(component).descriptor, { id: 'a', inlineTemplate: true });
  const { outputText } = ts.transpileModule(content, { compilerOptions: { module: ts.ModuleKind.ESNext } });
  const kept = names.filter((name) => outputText.includes(`./${name}`)).map((name) => `${name}.ts`);
  assert.equal(kept.length, 4);
  assert.deepEqual(traced({ 'a.vue': component, ...empty(...names.map((name) => `${name}.ts`)) }).order(), [
    ...kept,
    'a.vue',
  ]);
});
