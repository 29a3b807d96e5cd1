'use strict';
// The default trace stops parsing early. It must find just what a whole parse finds.
const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const esbuild = require('esbuild');
const { analyze, traceSync } = require('../..');
const { installed } = require('../support/project');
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
