'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const vm = require('node:vm');
const { test } = require('node:test');
const { convert, depsScan } = require('../../lib/systems/dojo');
const { installed, makeProject } = require('../support/project');

const AWKWARD = `<p a="1" b='2'>\\n \\ $& \u2028\u2029 é😀 </script><!-- \r\n//>>excludeStart("x", true);\n dojo.require("x")</p>\n`;
const { root } = makeProject({
  'app/t.html': 'T',
  'app/awkward.html': AWKWARD,
  'app/empty.html': '',
  'app/nls/de/words.js': '({})',
  'app/nls/en-us/words.js': '({})',
  'app/nls/fr/other.js': '({})',
});

/** Converts, and checks that converting again changes nothing. */
function converted(source, options) {
  const all = { id: 'app/x', basePath: root, packages: ['app'], ...options };
  const { code, diagnostics } = convert(source, all);
  assert.deepEqual(diagnostics, []);
  assert.equal(convert(code, all).code, code);
  return code;
}

/** The arguments of each `define` that the code calls. */
function defines(code) {
  const calls = [];
  vm.compileFunction(code, ['define'])((...args) => calls.push(args));
  return calls;
}

test('a legacy module is wrapped, and its text stays as it was', () => {
  const source = `/* kept */ dojo.provide("app.x");\ndojo.require( 'app.a' ); dojo.require("app.b");dojo.require("app.a")
    dojo.requireLocalization("app", "words"); // last`;
  const head =
    'define(["dojo","dijit","dojox","dojo/i18n!app/nls/words","dojo/require!app/a,app/b"], function(dojo,dijit,dojox){';
  assert.equal(converted(source), `${head}\n${source}\n});\n`);
});

test('what is not legacy code comes back as it was', () => {
  for (const source of [
    'define(["a"], function () { dojo.require("b"); });',
    'var global = 1;',
    '',
    '//>>pure-amd\ndojo.provide("a");',
  ]) {
    assert.equal(converted(source), source);
  }
});

test('legacy code that also calls require([…]) is converted', () => {
  assert.equal(defines(converted('dojo.provide("app.x"); function f() { require(["a"]); }')).length, 1);
});

test('code that does not parse is reported, and left alone', () => {
  const source = 'dojo.provide("app.x");\n(';
  const { code, diagnostics } = convert(source, { id: 'app/x' });
  assert.deepEqual([code, diagnostics.map((it) => [it.code, it.line])], [source, [['syntax', 2]]]);
});

test('calls that must run first do, and one that fails hides no other', () => {
  const code = converted(`var local = true; dojo.requireIf(local, "app.a"); dojo.requireIf(dojo.yes, "app.b");
    dojo.requireIf(dojo.no, "app.c"); dojo.require("app.d"); dojo.loadInit(function () { dojo.yes = true; });`);
  const [[id, early], [vector, factory]] = defines(code);
  assert.deepEqual([id, vector.slice(3)], ['app/x-loadInit', ['dojo/require!app/d', 'dojo/loadInit!app/x-loadInit']]);
  const asked = [];
  const dojo = {
    require: (name) => asked.push(name),
    requireIf: (holds, name) => holds && asked.push(name),
    loadInit: (f) => f(),
  };
  early.def(dojo);
  assert.deepEqual(asked, ['app/a', 'app.b']);
  factory({ ...dojo, loadInit: () => assert.fail('loadInit ran twice') });
});

test('scopeNames and scopeMap choose what is in scope', () => {
  for (const [options, names] of [
    [{ scopeNames: ['app'] }, 'dojo,dijit,dojox,app'],
    [{ scopeMap: { dojo: 'mine', app: false } }, 'dojo,dijit,dojox,app'],
    [
      {
        scopeMap: [
          ['dojox', false],
          ['app', 'app'],
        ],
      },
      'dojo,dijit,app',
    ],
  ]) {
    const [[vector, factory]] = defines(converted('dojo.provide("app.x");', options));
    assert.deepEqual([vector.join(), String(factory).startsWith(`function(${names})`)], [names, true]);
  }
});

test('pragmas are applied', () => {
  const source =
    'a();\r\n//>>excludeStart("x", kwArgs.x);\r\nb();\r\n  //>>includeStart("y", true);\r\nc();\r\n//>>includeEnd("y");\r\n//>>excludeEnd("x");\r\nd();';
  assert.equal(converted(source, { x: true }), 'a();\r\nd();');
  assert.equal(converted(source), 'a();\r\nb();\r\nc();\r\nd();');
});

test('legacy bundles keep their text, and a root flags its translations', () => {
  for (const source of [
    '({ a: "x" + "y" })',
    '// note\n/* more\n*/ ({ a: "xy" });',
    '{ a: "xy" // note\n} // end',
    '\uFEFF{a:"xy"};',
  ]) {
    const code = converted(source, { id: 'app/nls/words' });
    assert.deepEqual(defines(code), [['app/nls/words', { root: { a: 'xy' }, de: 1, 'en-us': 1 }]]);
    assert.equal(code.includes('note'), source.includes('note'));
    assert.deepEqual(defines(converted(source, { id: 'app/nls/de/words' })), [['app/nls/de/words', { a: 'xy' }]]);
  }
});

const URL = 'dojo.moduleUrl("app", "t.html")';
for (const [source, expected = source] of [
  [`x = { templatePath: ${URL} }`, 'x = { templateString: "T" }'],
  [
    `x = { 'templatePath' /* a */ :\n dojo . moduleUrl (\n'app' , "./t.html" ) }`,
    'x = { "templateString" /* a */ :\n "T" }',
  ],
  [`a.b.templatePath=${URL};`, 'a.b.templateString="T";'],
  ['dojo\n.cache ( "app","t.html" )', 'dojo\n.cache ( "app","t.html", "T" )'],
  ['dojo.cache("app", "t.html", {sanitize: true})', 'dojo.cache("app", "t.html", {value: "T", sanitize: true})'],
  ['dojo.cache("app", "t.html", "given")'],
  ['dojo.cache("app", "empty.html")'],
  [`x = { templateCssPath: ${URL} }`],
  [`x = { templatePath: ${URL}, templateString: null }`],
  [`/* dojo.cache("app", "t.html") */ x = 'templatePath: ${URL}'; // dojo.cache("app", "t.html")`],
]) {
  test(`interning ${source}`, () => {
    assert.equal(converted(source, { internStrings: true }), expected);
    assert.equal(converted(source), source);
  });
}

test('interned text stays text', () => {
  const code = converted('return dojo.cache("app", "awkward.html");', { internStrings: true });
  assert.doesNotMatch(code, /<\/script|<!--|[\u2028\u2029\r\n]/);
  assert.equal(vm.compileFunction(code, ['dojo'])({ cache: (_module, _path, text) => text }), AWKWARD);
});

test('either skip list keeps a string out', () => {
  const source = 'dojo.cache("app", "t.html")';
  for (const key of ['internStringsSkipList', 'internSkipList']) {
    for (const rule of ['app/t.html', /\/t\./g, (id) => id === 'app/t.html']) {
      assert.equal(converted(source, { internStrings: true, [key]: [rule] }), source);
    }
    assert.notEqual(converted(source, { internStrings: true, [key]: ['app/t'] }), source);
  }
});

test('a template that cannot be interned is an error', () => {
  const { diagnostics } = convert('dojo.cache("app", "gone.html")', {
    id: 'app/x',
    basePath: root,
    internStrings: true,
  });
  assert.deepEqual(
    diagnostics.map((it) => [it.severity, it.message.includes('app/gone.html')]),
    [['error', true]],
  );
});

test('all of dojox 1.6 converts to code that parses, and that converts no further', async () => {
  const profile = { packages: [{ name: 'dojox', location: installed('dojox-1.6') }], internStrings: true };
  const files = (await depsScan(profile)).getFiles({ objects: true }).filter((file) => file.contents);
  assert.ok(files.length > 1700);
  for (const { contents, name, path } of files) {
    new vm.Script(contents, { filename: path });
    assert.equal(convert(contents, { ...profile, id: name }).code, contents, name);
  }
  const { name, path, contents } = files.find((file) => file.name === 'dojox/widget/nls/Wizard');
  assert.equal(convert(fs.readFileSync(path, 'utf8'), { ...profile, id: name }).code, contents);
});
