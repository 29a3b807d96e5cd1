'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { installed } = require('../support/project');
const { traced, blank } = require('./tracing');

const number = (value) => (value < 128 ? [value] : [128 + (value % 128), ...number(value >> 7)]);
const sized = (bytes) => [...number(bytes.length), ...bytes];
const name = (text) => sized([...Buffer.from(text)]);
const HEADER = [0, ...Buffer.from('asm'), 1, 0, 0, 0];
const DESCRIPTIONS = [
  [0, 0], // a function
  [1, 0x70, 1, 1, ...number(300)], // a table with a maximum
  [2, 0, 1], // a memory
  [3, 0x7f, 0], // a global
  [4, 0, 0], // a tag
];

/** A module that imports from each of these, after a custom section with so many bytes. */
function wasm(modules, padding = 0) {
  const imports = modules.flatMap((from, at) => [...name(from), ...name('a'), ...DESCRIPTIONS[at % 5]]);
  const sections = [[0], sized([...name('pad'), ...Array(padding).fill(2)]), [1], sized([1, 0x60, 0, 0]), [2]];
  return Buffer.from([HEADER, ...sections, sized([modules.length, ...imports])].flat());
}

const importsOf = (bytes) => [
  ...new Set(WebAssembly.Module.imports(new WebAssembly.Module(bytes)).map((item) => item.module)),
];

test('each module in the import section is an edge, once', () => {
  const bytes = wasm(['./é.js', 'env', 'kit', './é.js', 'wasm:js-string', './gone.js', './b.wasm'], 100_000);
  const { described, edges, problems, order } = traced({
    'a.wasm': bytes,
    'b.wasm': Buffer.from(HEADER),
    ...blank('é.js', 'node_modules/kit/index.js'),
  });
  assert.deepEqual(
    edges().map((edge) => edge.specifier),
    importsOf(bytes),
  );
  assert.deepEqual(described(), [
    'load import é.js',
    'load import excluded env',
    'load import node_modules/kit/index.js',
    'load import builtin wasm:js-string',
    'load import missing ./gone.js',
    'load import b.wasm',
  ]);
  assert.equal(order().at(-1), 'a.wasm');
  assert.equal(problems().length, 1);
});

test("a real compiler's output has the imports that the engine sees", () => {
  const bytes = fs.readFileSync(path.join(installed('@astrojs/compiler'), 'dist/astro.wasm'));
  const { edges, problems } = traced({ 'a.wasm': bytes });
  assert.deepEqual([edges().map((edge) => edge.specifier), problems()], [importsOf(bytes), []]);
});

test('a module that the code instantiates by hand is data', () => {
  for (const code of ['new URL("./a.wasm", import.meta.url)', 'import "./a.wasm?init"', 'import "./a.wasm?url"']) {
    const { files, problems } = traced({ 'main.js': code, 'a.wasm': wasm(['./gone.js']) });
    assert.deepEqual([files(), problems()], [['a.wasm', 'main.js'], []], code);
  }
});

test('what is not a whole module gets a diagnostic that says why', () => {
  const whole = wasm(['./a.js']);
  for (const [bytes, expected] of [
    ['(module)', /^syntax .*does not begin with/],
    [whole.subarray(0, -2), /^syntax .*ends too soon/],
    [Buffer.concat([whole.subarray(0, -2), Buffer.from([9, 0])]), /^syntax .*import section is damaged/],
    [Buffer.from([...HEADER.slice(0, 4), 13, 0, 1, 0]), /^unsupported .*component/],
  ]) {
    const { trace } = traced({ 'a.wasm': bytes, ...blank('a.js') });
    assert.match(trace.diagnostics.map(({ code, message }) => `${code} ${message}`).join('\n'), expected);
  }
});
