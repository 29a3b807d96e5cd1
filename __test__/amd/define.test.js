'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { analyze } = require('../..');
const { modules, traced } = require('./support');

const FILES = modules('a', 'b', 'c');
const FORMS = {
  'define(["./a", "b"], function (a, b) {});': ['a.js', 'b.js'],
  'define("main", ["require", "./a", "exports", "module"], (require, a) => {});': ['a.js'],
  'define(["./a"]);': ['a.js'],
  'define("main", ["./a"], {});': ['a.js'],
  'define({ a: "./a" });': [],
  '// The end of a sentence.\ndefine /* here */ ([ // {\n "./a", /* "./b", */ ], function () {});': ['a.js'],
  'window.define(["./a"], function () {});': ['a.js'],
  'x?define(["./a"], f):0;': ['a.js'],
  'define(["./" + "a", `./b`], function () {});': ['a.js', 'b.js'],
  'define([old ? "./a" : "./b"].concat(["./c"]), function () {});': ['a.js', 'b.js', 'c.js'],
  'var deps = ["./a"]; if (x) deps.push("./b"); define(deps, function () {});': ['a.js', 'b.js'],
  'define("p/x", f); define("p/y", function (require) { require("./x"); require("a"); });': ['a.js'],
  'define("x", ["./a"], f); define("y", ["x", "./b"], g);': ['a.js', 'b.js'],
  'define(function (require) { require("./a"); return function () { require( "./b" ); x.require("./c"); }; });': [
    'a.js',
    'b.js',
  ],
  'define("main", function (require) { var a = require("./a"); require(["./b"], function () {}); });': [
    'a.js',
    '~b.js',
  ],
  'define(["require"], function (req) { req(["./a"], function () {}); });': ['~a.js'],
  'define(["require"], function (require) { var ids = ["./a"]; require(ids); });': ['~a.js'],
  'define(["./a"], function () { return () => require("./b"); });': ['a.js', '~b.js'],
  'define(["./a"], function () { import("./b.js"); });': ['a.js', '~b.js'],
  'define(function () { function f(require) { require("./a"); } });': [],
  'define(["./a"], function () {\n// require(["./b"]);\n"require([\'./c\'])"; });': ['a.js'],
  'require(["./a", "b"], function () { require(["c"]); });': ['~a.js', '~b.js', '~c.js'],
  'requirejs({ deps: ["a"] }, ["b"]);': ['~a.js', '~b.js'],
  'var a = require("./a"); require(["./b"], function () {});': ['a.js', '~b.js'],
  'define(["https://example.invalid/x.js", "./a.js"], function () {});': [
    'excluded:https://example.invalid/x.js',
    'a.js',
  ],
};

for (const [source, expected] of Object.entries(FORMS)) {
  test(source, () => {
    for (const thorough of [false, true]) {
      const { needs, problems } = traced({ ...FILES, 'main.js': source }, { thorough });
      assert.deepEqual({ needs: needs(), problems: problems() }, { needs: expected, problems: [] });
    }
  });
}

test('a define that is not the loader leaves a file as CommonJS', () => {
  for (const source of [
    'var define = require("./a"); define(["./b"], f);',
    'require("./a"); function define() {} define("x", ["./b"], f);',
    'require("./a"); customElements.define("x", ["./b"]); Object.defineProperty(a, "b", {});',
    'var x; define(["./b"], f); import "./a.js";',
  ]) {
    const { needs, file } = traced({ ...FILES, 'main.js': source });
    assert.deepEqual([needs(), file('main.js').format], [['a.js'], 'javascript'], source);
  }
});

test('parameters and variables are reported as bindings', () => {
  const source = `define(["require", "./a", "./b"], function (require, A, B) {
    var C = require("./c"), member = require("./a").member;
    require(["./b"], function (later) {});
  });`;
  const { trace, at } = traced({ ...FILES, 'main.js': source });
  const bound = trace.bindingsOf(at('main.js')).map(({ specifier, identifiers }) => `${specifier} ${identifiers}`);
  assert.deepEqual(bound, ['./a A', './b B', './c C', './b later']);
});

test('a computed id is a warning, a missing one an error, and the rest is traced', () => {
  const { needs, trace } = traced({
    ...FILES,
    'main.js': 'define([\n  name,\n  "./gone",\n  "./a"], function () {});',
  });
  assert.deepEqual(needs(), ['computed:name', 'missing:./gone', 'a.js']);
  const told = trace.diagnostics.map(({ code, severity, line, column }) => [code, severity, line, column]);
  assert.deepEqual(told, [
    ['computed', 'warning', 2, 3],
    ['missing', 'error', 3, 3],
  ]);
  assert.match(trace.diagnostics[1].message, /'\.\/gone'/);
});

test('a syntax error is reported, and one in the factory does not lose the vector', () => {
  const inFactory = traced({ ...FILES, 'main.js': 'define(["./a"], function () {\n require(["./b"]; });' });
  assert.deepEqual([inFactory.needs(), inFactory.problems()], [['a.js'], ['main.js:2 error syntax']]);
  const inVector = traced({ ...FILES, 'main.js': 'define(["./a" "./b"], function () {});' });
  assert.deepEqual(inVector.problems(), ['main.js:1 error syntax']);
});

test('analyze reads a source that has no path', () => {
  const { format, edges } = analyze('define(["a", "text!b.html"], function () {});');
  assert.deepEqual([format, edges.map((edge) => edge.specifier)], ['amd', ['a', 'text', 'text!b.html']]);
});

const umd = (amd, commonJs) => `(function (root, factory) {
  if (typeof define === 'function' && define.amd) define(${amd}, factory);
  else if (typeof module === 'object') module.exports = factory(${commonJs});
})(this, function (first) {});`;

test('a UMD file has the edges of both branches, each once', () => {
  const { needs, problems, trace, at } = traced({
    ...FILES,
    'main.js': umd('["./a", "./b"]', 'require("./a"), require("./c")'),
  });
  assert.deepEqual([needs(), problems()], [['b.js', 'a.js', 'c.js'], []]);
  assert.deepEqual(
    trace.bindingsOf(at('main.js')).map((it) => it.identifiers),
    [['first']],
  );
});

test('a UMD package gains no error from ids that only an AMD config could place', () => {
  const { needs, problems } = traced({
    'main.js': 'require("both"); require("globals");',
    'node_modules/both/index.js': umd('["jQuery", "./amd-only", name]', 'require("jquery")'),
    'node_modules/globals/index.js': umd('["jQuery", "./amd-only"]', ''),
    'node_modules/jquery/index.js': '',
  });
  assert.deepEqual([needs('node_modules/both/index.js'), problems()], [['node_modules/jquery/index.js'], []]);
});

test('a UMD file keeps the errors of its CommonJS branch', () => {
  assert.deepEqual(traced({ 'main.js': umd('["./gone"]', 'require("./gone")') }).problems(), [
    'main.js:3 error missing',
  ]);
});

test('a module that Node loads through amdefine still has its errors', () => {
  const source = 'if (typeof define !== "function") var define = require("amdefine")(module);\ndefine(["./gone"], f);';
  const files = { 'main.js': source, 'node_modules/amdefine/index.js': '' };
  assert.deepEqual(traced(files).problems(), ['main.js:2 error missing']);
});

test('a UMD file in an AMD project gains no error from its CommonJS branch', () => {
  const files = { ...FILES, 'main.js': 'define(["lib"], f);', 'lib.js': umd('["a"]', 'require("a")') };
  for (const options of [{}, { amd: {} }]) {
    const { needs, problems } = traced(files, options);
    assert.deepEqual([needs('lib.js'), problems()], [['a.js'], []]);
  }
});

test('other UMD wrappers', () => {
  for (const source of [
    '(function (f) { typeof define == "function" ? define(f) : f(); })(function (require) { require("./a"); });',
    '(typeof define === "function" ? define : function () {})(["./a"], function () {});',
    '(typeof define === "undefined" ? function () {} : define)(["./a"], function () {});',
    '(function (define) { define(function (require) { require("./a"); }); })(typeof define == "function" ? define : x);',
    'function factory(require) { require("./a"); } if (typeof define == "function") define(factory);',
    '(function (deps, f) { if (define.amd) define(deps, f); })(["./a"], function () {});',
  ]) {
    assert.deepEqual(traced({ ...FILES, 'main.js': source }).needs(), ['a.js'], source);
  }
});
