'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { analyze, traceSync } = require('../..');
const { traced, blank } = require('../front-end/tracing');
const { moduleText, flatModules } = require('./sources');

const SITE = {
  'js/App/Pages/Main.js': moduleText('App.Pages.Main', {
    superclass: 'Uize.Class',
    required: ['Lib.Flat', 'App.Pages.Main.Html', 'App.Pages.Main.Css'],
  }),
  'js/App/Pages/Main/Html.js.jst': '<%= a -> json %>',
  'js/App/Pages/Main/Css.csst': '',
  'js/App.js': moduleText('App'),
  ...Object.fromEntries(['Lib', 'Lib.Flat'].map((name) => [`js/${name}.js`, moduleText(name)])),
  'js/Uize.js': 'Uize = {};',
  ...Object.fromEntries(
    ['Class', 'Json', 'Dom.CssModule'].map((name) => [
      `js/Uize/${name.replace('.', '/')}.js`,
      moduleText(`Uize.${name}`),
    ]),
  ),
};

test('a module is followed with no options, through folders, flat files and templates', () => {
  for (const thorough of [false, true]) {
    const { trace, described, places, problems } = traced(SITE, { thorough });
    assert.deepEqual(described(), [
      'load host excluded App.Pages',
      'load superclass js/Uize/Class.js',
      'load required js/Lib.Flat.js',
      'load required js/App/Pages/Main/Html.js.jst',
      'load required js/App/Pages/Main/Css.csst',
      'load host js/App.js',
    ]);
    assert.deepEqual(places().slice(0, 4), ['2:7', '3:13', '4:12', '4:23']);
    const files = trace.loadOrder().map((file) => trace.getFile(file));
    assert.deepEqual(
      files.map((file) => file.name),
      [
        ...['Uize', 'App', 'Uize.Dom.CssModule', 'App.Pages.Main.Css', 'Uize.Json', 'App.Pages.Main.Html'],
        ...['Lib', 'Lib.Flat', 'Uize.Class', 'App.Pages.Main'],
      ],
    );
    assert.ok(files.every((file) => file.format === 'uize'));
    assert.deepEqual(problems(), []);
  }
});

test('a template can be the entry, and a .loc file elsewhere is only an asset', () => {
  const { root, at } = traced(SITE);
  const entry = 'js/App/Pages/Main/Css.csst';
  assert.equal(traceSync(entry, { cwd: root }).getFile(at(entry)).name, 'App.Pages.Main.Css');
  const other = traced({ 'a.js': 'require("./b.loc")', ...blank('b.loc') });
  assert.equal(other.trace.getFile(other.at('b.loc')).format, 'asset');
});

test('a missing or computed name is reported with its importer, and a cycle is found', () => {
  const { trace, at, targets } = traced({
    'A.js': "Uize.module ({\n  name:'A',\n  required:['B','Gone',other,'Uize']\n});",
    ...flatModules({ B: { required: 'A, C' } }),
  });
  assert.deepEqual(targets(), ['B.js', 'missing Gone', 'computed other', 'builtin Uize']);
  assert.deepEqual(
    trace.diagnostics.map(({ code, path, line, column }) => [code, path, line, column]),
    [
      ['missing', at('A.js'), 3, 17],
      ['computed', at('A.js'), 3, 24],
      ['missing', at('B.js'), 3, 11],
    ],
  );
  assert.match(trace.diagnostics[2].message, /white space/);
  assert.deepEqual(trace.cycles()[0].files.sort(), [at('A.js'), at('B.js')]);
});

test('a file of several modules has the edges of all, and those of the code around them', () => {
  const { targets } = traced({
    'all.js': `require('./setup');${moduleText('A', { required: 'X' })}${moduleText('A.B', { required: 'Y' })}`,
    ...flatModules({ X: {}, Y: {} }),
    ...blank('setup.js'),
  });
  assert.deepEqual(targets(), ['setup.js', 'X.js', 'Y.js']);
});

test('a module may be in a file called Uize.js, or in one with a capital extension', () => {
  const { targets } = traced({
    'Uize/Test/Uize.js': moduleText('Uize.Test.Uize'),
    'Uize/Test.js': moduleText('Uize.Test'),
  });
  assert.deepEqual(targets(), ['Uize/Test.js']);
  assert.deepEqual(traced({ 'A.B.JS': moduleText('A.B'), ...flatModules({ A: {} }) }).targets(), ['A.js']);
});

test('a script that only mentions Uize.module stays JavaScript', () => {
  assert.equal(analyze('// Uize.module ("A")\nrequire("a")').format, 'javascript');
  const { format, edges } = analyze(moduleText('A.B'));
  assert.deepEqual([format, edges.map((edge) => edge.specifier)], ['uize', ['A']]);
});

const APART = {
  'site/source/js/A.js': moduleText('A', { required: ['Uize.Data', 'Stub'] }),
  'framework/js/Uize/Data.js': moduleText('Uize.Data'),
};
const CONFIG = "{sourcePath:'source',modulesFolder:'js',uizePath:'../framework',modulesToStub:/^Stub$/} // the end";

test('uize-config.json or an option says where the framework is', () => {
  const found = ['framework/js/Uize/Data.js', 'excluded Stub'];
  assert.deepEqual(traced({ ...APART, 'site/uize-config.json': CONFIG }).targets(), found);
  assert.deepEqual(traced({ ...APART, 'site/other.json': CONFIG }, { uize: 'site/other.json' }).targets(), found);
  assert.deepEqual(traced(APART, { uize: { modulesFolder: 'framework/js' } }).targets(), [found[0], 'missing Stub']);
  assert.ok(
    traced({ ...APART, 'site/uize-config.json': '{a b}' })
      .problems()
      .includes('error syntax 1:4'),
  );
  assert.throws(() => traced(APART, { uize: { folder: 'a' } }), { code: 'invalid-argument', message: /folder/ });
});

test('update follows an edit, a new module and a new config', async () => {
  const { trace, root, at, write } = traced(APART);
  const graph = (of) =>
    of
      .getFiles()
      .sort()
      .map((file) => [file, of.edgesOf(file)]);
  for (const change of [
    { 'site/uize-config.json': CONFIG },
    { 'site/source/js/Stub.csst': '' },
    { 'site/source/js/A.js': moduleText('A', { required: 'Uize.Data' }) },
    { 'site/uize-config.json': '{}' },
  ]) {
    const before = graph(trace);
    write(change);
    await trace.update(Object.keys(change).map(at));
    assert.notDeepEqual(graph(trace), before);
    assert.deepEqual(graph(trace), graph(traceSync('site/source/js/A.js', { cwd: root })));
  }
});
