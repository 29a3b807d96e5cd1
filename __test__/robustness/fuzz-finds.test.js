'use strict';
// What the targets in fuzz/ and long repetitive inputs have turned up.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { analyze, traceSync } = require('../..');
const { check, updateBaseline } = require('../../lib/check');
const { makeProject } = require('../support/project');
const { seeded } = require('../support/random');

const { root: cwd } = makeProject();
const named = ({ edges }) => edges.map(({ when, specifier }) => `${when} ${specifier}`);

// Only a large file has parts left out.
const LARGE = `function large() {${' '.repeat(70_000)}};\n`;
const LONG = `'${'a'.repeat(2000)}'`;
const FACTORY = `function () { require('x') }`;

const MISREAD = {
  'a hoisted variable called module': [`module.require('x'); var module`, []],
  'a hoisted function called module': [`module['require']('x'); function module() {}`, []],
  'a module in a long pattern': [`function f({ module, b = ${LONG} }) { module.require('x') }`, []],
  'a wrapper far from its factory': [
    `(f => { f() }) /* which runs it */ .call /* at once */ (this, ${FACTORY})`,
    ['load x'],
  ],
  'a comment that ends like a statement': [`x = // a;\nfunction f(a) { a() }(${FACTORY})`, ['load x']],
};

for (const [name, [code, expected]] of Object.entries(MISREAD)) {
  test(`${name} is read as a whole parse reads it`, () => {
    for (const source of [code, LARGE + code]) {
      for (const thorough of [false, true]) assert.deepEqual(named(analyze(source, { thorough })), expected);
    }
  });
}

test('a name with a NUL in it is read as a whole parse reads it', () => {
  const code = `require('a\0b')`;
  for (const source of [code, LARGE + code]) {
    for (const thorough of [false, true]) {
      // Without a path, a text with a NUL would be taken for an asset.
      assert.deepEqual(named(analyze(source, { cwd, path: 'a.js', thorough })), [`load 'a\0b'`]);
    }
  }
});

// In quadratic time, each of these takes minutes.
const REPETITIVE = {
  'comments that end in U+2028': () => `${'//\u2028'.repeat(400_000)}require('x')`,
  'parameters and calls': () => `(function (${'a, '.repeat(100_000)}) { ${'b();'.repeat(100_000)} })(require('x'))`,
  'scopes that hide require': () => `${'require => require(a);'.repeat(100_000)} require('x')`,
  'lists of exports in comments': () => `${'/*;export {'.repeat(200_000)}*/ require('x')`,
  'uses of one long constant': () =>
    `const a = ${'b + '.repeat(20_000)}b; ${'fork(a + b);'.repeat(20_000)} require('x')`,
  'stray parentheses after white space': () => `a${' '.repeat(1_000_000)}(${'){'.repeat(500_000)}\nrequire('x')`,
  'folders in a path': () => `require('./${'a/'.repeat(200_000)}')`,
};

for (const [name, code] of Object.entries(REPETITIVE)) {
  test(`very many ${name} are read`, () => {
    assert.equal(analyze(code(), { cwd, path: 'a.js' }).edges.length, 1);
  });
}

test('a label that is repeated without end is refused before its errors fill the memory', () => {
  for (const label of ['a: ', 'a: while (b) ', `${'a: '.repeat(900)};`]) {
    const { diagnostics } = analyze(`${label.repeat(300_000 / label.length)} require('x')`, { cwd, path: 'a.js' });
    assert.deepEqual(
      diagnostics.map(({ code }) => code),
      ['too-deep'],
    );
  }
});

test('labels that follow one another do not add up', () => {
  const source = `${'if (a) b: for (;;) c = d ? e ? f : g : h;'.repeat(5000)} require('x')`;
  assert.deepEqual(named(analyze(source, { thorough: true })), ['load x']);
});

const STYLE = `@use "a" as b; @import (css) 'c', url(d); a { composes: e from "f"; g: image-set("h#{$i}" 1x) } /* é */`;
const MARKUP = `<template><img srcset="./a 1x, b"><p v-pre>{{ c }}{import('d')}</p></template><!-- é -->
  <script type="module" lang=ts>import 'e'</script><style lang="scss">${STYLE}</style>`;
const SAMPLES = [
  ['a.js', '/** @import a from "b" */ import c from "d"; x = `${require("e")}` / /[é]/; new URL("f", import.meta.url)'],
  ['a.tsx', `/// <reference path="a" />\nimport type B from 'b'; export * from 'c'; <D<import('e')>>é</D>`],
  ['a.js', `//>>excludeStart("a", true);\né\n//>>excludeEnd("a");\ndefine(['dojo/has!a?b:c', 'text!d'], (e) => {})`],
  ['a.js', `dojo.provide('a'); dojo.requireIf(b, 'c.é'); dojo.requireLocalization('d', 'e'); dojo.cache('f', 'g')`],
  ['a.js', `/** @require(b.C)\n * @asset(é/*) */ qx.Class.define('a', { extend: qx.core.Object, defer() { d.E } })`],
  ['A.js', `Uize.module({ name: 'A', required: ['B', 'é'], builder: function () { return /}/ } });`],
  ['A.js.jst', `<%@ required('B') %> é <%= c -> json %>`],
  ...['css', 'scss', 'sass', 'less'].map((extension) => [`a.${extension}`, STYLE]),
  ...['html', 'vue', 'svelte'].map((extension) => [`a.${extension}`, MARKUP]),
];
const INSERTIONS = [...'\'"`\\/*(){}<>@#$!?:\n\r\0é\u2028😀', '', '${', '<!--', '\\u{'];

test('no mutated sample of any format meets a bug', () => {
  for (let seed = 1; seed <= 1000; seed++) {
    const { below, pick } = seeded(seed);
    let [path, source] = pick(SAMPLES);
    for (let edits = 1 + below(4); edits > 0; edits--) {
      const at = below(source.length + 1);
      const copied = source.slice(below(at + 1), at);
      source =
        source.slice(0, at) + (below(4) ? pick(INSERTIONS) : copied) + source.slice(at + pick([0, 0, 1, 5, 500]));
    }
    const { diagnostics } = analyze(source, { cwd, path, types: true, thorough: seed % 2 === 0 });
    assert.deepEqual(
      diagnostics.filter(({ code }) => code === 'internal'),
      [],
      `${path}: ${JSON.stringify(source)}`,
    );
  }
});

test('a JSX name with both a namespace and a member is a syntax error', () => {
  const { diagnostics } = analyze(`require('x'); <a:b.c />`, { thorough: true });
  assert.deepEqual(
    diagnostics.map(({ code }) => code),
    ['syntax'],
  );
});

test('an import that runs into the next statement is a syntax error, unless a line ends between them', () => {
  const codesOf = (code) => analyze(code, { thorough: true }).diagnostics.map((problem) => problem.code);
  for (const first of [`import 'a'`, `import('a')`, `import.meta.env`, `export * from 'a'`]) {
    assert.deepEqual(codesOf(`${first} import 'b'`), ['syntax'], first);
    for (const end of [';', ' ;', '\n', '/*\n*/']) assert.deepEqual(codesOf(`${first}${end}import 'b'`), [], first);
  }
});

test('CoffeeScript with words that JavaScript reserves is read to its end', () => {
  for (const code of ['a void', 'interface Props', '(if: 1) ->', ', .if']) {
    const found = analyze(`import 'x'\n${code}\nrequire 'y'`, { cwd, path: 'a.coffee', thorough: true });
    assert.deepEqual(named(found), ['load x', 'load y'], code);
    assert.ok(
      found.diagnostics.every((problem) => problem.code === 'missing'),
      code,
    );
  }
});

test('a baseline whose counts add up past the largest still opens once it is written again', () => {
  const entry = { kind: 'unused-file', path: 'b.js', count: Number.MAX_SAFE_INTEGER };
  const { at } = makeProject({ 'a.js': '', 'known.json': { version: 1, findings: [entry, entry] } });
  const [trace, options] = [traceSync(at('a.js')), { baseline: at('known.json') }];
  updateBaseline(trace, options);
  assert.deepEqual(require(at('known.json')).findings, [entry]);
  assert.deepEqual(check(trace, options).findings, []);
});
