'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const vm = require('node:vm');
const { ModuleInfo } = require('../../lib/systems/uize');
const { seeded } = require('../support/random');

const fromCode = (code) => new ModuleInfo().getDefinitionFromCode(code);
const infoOf = (code) => new ModuleInfo({ moduleLoader: (_, callback) => callback(code), onDiagnostic() {} });

const REQUIRED = "required:['Uize.Data','Uize.Util.Coupler']";
const NAME = "name:'MyNamespace.MyModule'";

for (const [properties, expected] of [
  ["name:'MyNamespace'", []],
  [`${NAME},buider:function () {\n// a comment\n}`, ['MyNamespace']],
  [`${NAME},${REQUIRED},buider:function () {}`, ['MyNamespace', 'Uize.Data', 'Uize.Util.Coupler']],
  [`${NAME},superclass:'Uize.Class',buider:function () {}`, ['MyNamespace', 'Uize.Class']],
  [`${NAME},superclass:'Uize.Class',${REQUIRED}`, ['MyNamespace', 'Uize.Class', 'Uize.Data', 'Uize.Util.Coupler']],
  ["name:'A.B',superclass:'A',required:['C','A','C']", ['A', 'C']],
  ["required:'A,B, C,'", ['A', 'B', ' C', '']],
  ["required:['A,B']", ['A,B']],
  ["name:'A',required:null,superclass:''", []],
  ["builder:function () {Uize.module ('No.No'); return /[}']/},'required':'A',required:'B'", ['B']],
  ["name:'A' + '.B',required:[`C`,'\\x44']", ['A', 'C', 'D']],
]) {
  test(`direct dependencies of ${JSON.stringify(properties)}`, () => {
    const code = `Uize.module ({${properties}});`;
    assert.deepEqual(infoOf(code).getDirectDependencies('Any'), expected);
    assert.deepEqual(fromCode(code).required, expected);
  });
}

test('a definition keeps its literals, and its functions as text', () => {
  const code = `Uize.module ({name:'A.B',host:'X',size:-1.5,tags:['é',{on:true,off:null}],other:call (),
    builder:function (_superclass) {throw 1},test () {}})`;
  assert.deepEqual(fromCode(code), {
    name: 'A.B',
    host: 'A',
    required: ['A'],
    size: -1.5,
    tags: ['é', { on: true, off: null }],
    builder: 'function (_superclass) {throw 1}',
    test: 'test () {}',
  });
  assert.deepEqual(fromCode(Buffer.from("\uFEFFUize.module ('A')", 'utf16le')), { name: 'A', host: '', required: [] });
  assert.deepEqual(fromCode('Uize.module ({})'), { name: '', host: '', required: [] });
});

for (const [code, name] of [
  ["Uize.module ('A'); Uize.module ('B')", 'B'],
  ["'use strict'; (function () {Uize ['module'] ('A')}).call (this)", 'A'],
  ["!function () {Uize.module ('A')} ()", 'A'],
  ["if (typeof Uize != 'undefined') Uize.module ('A')", 'A'],
  ["Uize.module ('A'); exports.helper = function () {Uize.module ('B')}", 'A'],
  ["// Uize.module ('A')\n'Uize.module (\"B\")'; Uize.require ('C')", undefined],
  ["function unused () {Uize.module ('A')}", undefined],
]) {
  test(`the call that counts in ${JSON.stringify(code)}`, () => assert.equal(fromCode(code)?.name, name));
}

for (const [code, known] of [
  ["Uize.module ({name:'A.B',required:names})", ['A']],
  ["Uize.module ({name:'A',required:['B',prefix + 'C',...more]})", ['B']],
  ["Uize.module ({name:'A',superclass:isOld ? 'B' : 'C'})", []],
  ["Uize.module ({name,required:'B'})", ['B']],
  ["Uize.module ({name:'A',...shared})", []],
  ["Uize.module ({name:'A',[key]:'B'})", []],
  ["Uize.module ({name:'A',get required () {}})", []],
  ['Uize.module (definition)', []],
  ["if (a) Uize.module ('A.B'); else Uize.module ('C.D')", ['C']],
  ["function define () {Uize.module ('A.B')} define ()", ['A']],
  ["Uize.module.call (Uize,'A.B')", []],
]) {
  test(`a computed definition is never silent: ${code}`, () => {
    assert.throws(() => fromCode(code), { code: 'computed' });
    const info = infoOf(code);
    assert.deepEqual(info.getDirectDependencies('M'), known);
    assert.deepEqual(new Set(info.diagnostics.map((item) => `${item.code} ${item.path}`)), new Set(['computed <M>']));
  });
}

test('a syntax error is thrown for code, and reported for a name', () => {
  const code = "Uize.module ({\n  name:'A' required:'B'})";
  assert.throws(() => fromCode(code), { code: 'syntax', message: /:2:12: / });
  const info = infoOf(code);
  assert.deepEqual(info.getDefinition('A'), { name: 'A' });
  assert.deepEqual(info.getDirectDependencies('A'), []);
  assert.deepEqual(
    info.diagnostics.map(({ code, line }) => [code, line]),
    [['syntax', 2]],
  );
});

test('whatever a builder holds, the list is the one that running the file gives', () => {
  const decoy = "}, required:'No', x:function () {";
  const statements = [
    ...[`"${decoy}"`, `/${decoy}/`, `\`${decoy}\${{a:\`}\`}}\\\${\``, `a /* ${decoy} */ / 2`, `// ${decoy}\n`],
    ...[`if (a) /${decoy}/.test (b)`, `if /**/ (a) /${decoy}/`, `{} /${decoy}/`, `return /[/]${decoy}/`, "'\\'}'"],
    ...['a.return / 2', '(a) / 2', 'a++ / 2', 'a [0] / 2', 'b = {} / 2', '1. / 2', 'é / 2', `a + ++/${decoy}/.b`],
    ...[`b = a /**/ /**/ / 2`, `b = /**/ /${decoy}/`, `[...typeof /${decoy}/]`, `\n<!-- ${decoy}\n`],
  ];
  const { pick, below } = seeded(1);
  const body = () => Array.from({ length: below(4) }, () => pick(statements)).join(';');
  for (let round = 0; round < 1000; round++) {
    const late = pick(['', ",required:'Late'", `,required:'Late',last:function () {${body()}}`]);
    const code = `Uize.module ({required:'Early',builder:function () {${body()}}${late}});`;
    const { required } = vm.compileFunction(`return ${code}`, ['Uize'])({ module: (definition) => definition });
    assert.deepEqual(infoOf(code).getDirectDependencies('M'), [required], code);
  }
});
