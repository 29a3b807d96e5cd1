'use strict';
// The default trace stops parsing early. It must find just what a whole parse finds.
const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const esbuild = require('esbuild');
const { analyze, traceSync } = require('../..');
const { installed, makeProject } = require('../support/project');
const { seeded } = require('../support/random');

const placed = (edges) => edges.map(({ specifier, path, line, column }) => [specifier, path, line, column]);

const PACKAGES = { rxjs: 'src/index.ts', webpack: 'lib/index.js', mermaid: 'dist/mermaid.esm.mjs' };

for (const [name, entry] of Object.entries(PACKAGES)) {
  test(`${name} has the same edges either way`, () => {
    const [quick, whole] = [false, true].map((thorough) =>
      traceSync(entry, { cwd: installed(name), thorough, types: true }),
    );
    assert(quick.size() > 30);
    for (const file of whole.getFiles())
      assert.deepEqual(placed(quick.edgesOf(file)), placed(whole.edgesOf(file)), file);
  });
}

test('rxjs has the run-time edges that esbuild finds', async () => {
  const root = path.join(installed('rxjs'), 'dist/esm');
  const options = { entryPoints: ['index.js'], bundle: true, write: false, metafile: true, packages: 'external' };
  const { metafile } = await esbuild.build({ ...options, absWorkingDir: root, format: 'esm', ignoreAnnotations: true });
  const trace = traceSync('index.js', { cwd: root, packages: false });
  assert.equal(trace.size(), Object.keys(metafile.inputs).length);
  for (const [file, { imports }] of Object.entries(metafile.inputs)) {
    const targets = imports.filter((item) => !item.external).map((item) => path.join(root, item.path));
    assert.deepEqual(trace.dependenciesOf(path.join(root, file)), [...new Set(targets)], file);
  }
});

const GAPS = [' ', '\n', '\t', '/**/', ' /* import */ ', '//x\n', '\u00a0', '\u2028', '\r', '\v'];
const REFERENCES = [
  ['import', '"x"'],
  ['import', '*', 'as', 'n#', 'from', '"x"'],
  ['export', '*', 'from', '"x"'],
  ['export', '{', 'a', 'as', 'b#', '}', 'from', '"x"'],
  ['import', '(', '"x"', ')'],
  ['import', '.', 'meta', '.', 'resolve', '(', '"x"', ')'],
  ['require', '(', '"x"', ')'],
  ['require', '?.', '(', '"x"', ')'],
  ['(', 'require', ')', '(', '"x"', ')'],
  ['requ\\u{69}re', '.', 'resolve', '(', '"x"', ')'],
  ['jest', '.', 'mock', '(', '"x"', ')'],
  ['vi', '?.', 'importActual', '?.', '(', '"x"', ')'],
  ['new', 'Worker', '(', '__dirname', '+', '"/x"', ')'],
  ['f', '(', 'new', 'URL', '(', '"x"', ',', 'import', '.', 'meta', '.', 'url', ')', ')'],
];
const NOISE = [
  'f();',
  'if (a) {}',
  'do ; while (0)',
  'x = "import y from \'z\'";',
  '/**\n * import a from "b"\n */',
  '// we require this',
  'x = `${"`"} require(\'t\')`;',
  'x = /["\']import/;',
  'export const c# = 1;',
  'x = <a>export * from "j"</a>;',
  "x = <a>it's `</a>;",
  'if (a) /`/.test(b);',
  'x = (a) / 2 + "/`" + a.in / 2 + "/";',
  'x = {} / "/`";',
  '{} /`/.test(b);',
  'x = a++ / "/`";',
  'let v#\n/`/.test(b);',
  'function g#() { return /[/}`]/; }',
  'x = () => { import.meta; };',
  'function h#(a = () => {}) { a() } function i#() {}',
  `x = { a: '${'long'.repeat(300)}' };`,
  'export { /* from */ a as e# };',
];

test('generated sources have the same edges either way', () => {
  for (let seed = 1; seed <= 1500; seed++) {
    const { below, pick } = seeded(seed);
    let wanted = 0;
    const statement = (_, at) => {
      if (below(2)) return `${pick(NOISE)}\n`.replaceAll('#', at);
      wanted++;
      const words = pick(REFERENCES).map((word) => word + pick(GAPS));
      return `${words.join('').replaceAll('#', at)};${below(2) ? pick(GAPS) : ''}`;
    };
    const statements = Array.from({ length: 1 + below(5) }, statement).join('');
    // Only a large file has functions left out.
    const source = seed % 4 ? statements : `function big() {${' '.repeat(70_000)}}\n${statements}`;
    const [quick, whole] = [false, true].map((thorough) => analyze(source, { path: 'generated.js', thorough }));
    assert.equal(whole.edges.length, wanted, source);
    assert.deepEqual(placed(quick.edges), placed(whole.edges), source);
  }
});

const OPENINGS = [
  'import "x"',
  'import a# from "x"',
  "import a# , { b as c# , default as d# , } from 'x'",
  'import a# , * as b# from "x"',
  'import { } from "x"',
  'import from from "x"',
  'import { type } from "x"',
  'import { as as as } from "x"',
  'import a# from "x" with { type : "json" }',
  'import defer * as a# from "x"',
  'import { createRequire as m# } from "x" ; m# ( __filename ) ( "y" )',
  'import "\\x78"',
  'export * from "x"',
  'export * as a# from "x"',
  'export { default , a as b# } from "x"',
  'export { } from "x"',
  'export { a as b# }',
  'import { async , type } from "x"',
  'let a# = null',
  'var a# = __dirname ; var b# = a# + "/x" ; fork(b#)',
  'export default from "x"',
  '"use_strict"',
  'require ( "x" )',
  'require ( "x" ) . a ( )',
  'var a# = require ( "x" ) , { b# , c : d# } = require ( "y" ) , e# = require ( "z" ) . f',
  'var a# = b . c',
  'var require = f',
  'var module = f ; module . require ( "x" )',
  'const a# = require ( "x" ) ( )',
  'module . exports = require ( "x" )',
  'exports . a = a = require ( "x" )',
  '/**\t@import\t{A}\tfrom\t"x"\t*/ f',
  'a = <b/>',
];
const TYPED_OPENINGS = [
  'import type A# from "x"',
  'import type { A# } from "x"',
  'import type * as A# from "x"',
  'import type from "x"',
  'import { type A# , type B as C# } from "x"',
  'import d# , { type A# } from "x"',
  'import { type as } from "x"',
  'import a# = require ( "x" )',
  'export type { A } from "x"',
  'export type * from "x"',
  'export { type A as B# } from "x"',
  'const a# = require ( "x" ) as T',
];

test('the scanner of plain declarations agrees with the parser', () => {
  const { root, write, at } = makeProject({
    'tsconfig.json': { compilerOptions: { verbatimModuleSyntax: true, jsx: 'react-jsx' } },
  });
  const files = {};
  for (let seed = 1; seed <= 1200; seed++) {
    const { below, pick } = seeded(seed);
    const name = `${seed}.${pick(['js', 'tsx'])}`;
    const statement = (_, index) => {
      const words = pick(name.endsWith('x') && below(2) ? TYPED_OPENINGS : OPENINGS)
        .replaceAll('#', index)
        .split(' ');
      return words.map((word) => word + (below(12) ? ' ' : pick(GAPS))).join('') + pick([';', ';\n', '\n', '\r\n']);
    };
    files[name] = Array.from({ length: 1 + below(4) }, statement).join('');
  }
  write(files);
  const [quick, whole] = [false, true].map((thorough) => traceSync(Object.keys(files), { cwd: root, thorough }));
  const broken = new Set(whole.diagnostics.filter(({ code }) => code === 'syntax').map(({ path }) => path));
  assert(broken.size < 200);
  for (const name of Object.keys(files).filter((name) => !broken.has(at(name)))) {
    const [got, expected] = [quick, whole].map((trace) => [trace.edgesOf(name), trace.bindingsOf(name)]);
    assert.deepEqual(got, expected, files[name]);
  }
});

test('leaving out a large file’s functions changes no edge, no timing and no position', () => {
  const source = [
    `(function (factory) { if (x) { factory() } })(function () { function f() { ${'g();\n'.repeat(20_000)} }`,
    `  require('umd'); class A { m() { é() } n() { require('method') } } });`,
    `(async () => { if (x) { await 0 } require('awaited') })();`,
    `function own() { { var module } module.require('not a loader') }`,
    `require(pick(function () { return 1 }));`,
  ].join('\n');
  const [quick, whole] = [false, true].map((thorough) => analyze(source, { thorough }));
  assert.deepEqual(quick, whole);
  assert.deepEqual(
    quick.edges.map(({ when, line }) => `${when} ${line}`),
    ['load 20002', 'lazy 20002', 'lazy 20003', 'load 20005'],
  );
});
