'use strict';
const assert = require('node:assert/strict');
const { once } = require('node:events');
const { test } = require('node:test');
const { ModuleInfo } = require('../../lib/systems/uize');
const { makeProject } = require('../support/project');
const { moduleText, flatModules } = require('./sources');

const infoOn = (files, options) => new ModuleInfo({ modulesFolder: makeProject(files).root, ...options });

test('a package trace is in dependency order', () => {
  const info = infoOn({
    ...flatModules({
      MyNamespace: {},
      'MyNamespace.MyModule1': { superclass: 'Uize.Class', required: ['Uize.Data', 'Uize.Util.Coupler'] },
      'MyNamespace.MyModule2': { required: ['MyNamespace.MyModule1', 'Uize.Curve', 'Uize.Template'] },
      'MyNamespace.MyModule3': { required: ['MyNamespace.MyModule1', 'MyNamespace.MyModule2', 'Uize.Array.Sort'] },
    }),
    ...Object.fromEntries(
      ['Class', 'Data', 'Util.Coupler', 'Curve', 'Str.Trim', 'Array.Sort'].map((name) => [
        `Uize/${name.replace('.', '/')}.js`,
        moduleText(`Uize.${name}`),
      ]),
    ),
    'Uize/Template.js': moduleText('Uize.Template', { required: 'Uize.Str.Trim' }),
  });
  assert.deepEqual(info.traceDependencies('MyNamespace.MyModule3'), [
    ...['MyNamespace', 'Uize', 'Uize.Class', 'Uize.Data', 'Uize.Util', 'Uize.Util.Coupler', 'MyNamespace.MyModule1'],
    ...['Uize.Curve', 'Uize.Str', 'Uize.Str.Trim', 'Uize.Template', 'MyNamespace.MyModule2'],
    ...['Uize.Array', 'Uize.Array.Sort', 'MyNamespace.MyModule3'],
  ]);
});

test('lists are sorted, excludes prune, missing modules are leaves, and cycles end', () => {
  const info = infoOn(flatModules({ A: { required: ['b', 'B', 'X.Gone'] }, B: { required: ['A', 'C'] }, C: {} }));
  assert.deepEqual(info.traceDependencies('A'), ['C', 'B', 'X.Gone', 'b', 'A', 'Uize']);
  assert.deepEqual(info.traceDependencies(['B', 'A']), info.traceDependencies(['A', 'B']));
  assert.deepEqual(info.traceDependencies(['A'], 'B,Uize'), ['X.Gone', 'b', 'A']);
  assert.deepEqual(info.traceDependencies(['A', 'C'], ['A']), ['C', 'Uize']);
  assert.deepEqual(info.traceDependencies('A,B'), ['A,B', 'Uize']);
  assert.deepEqual(info.traceDependencies(['\uFF21', '😀'], 'Uize'), ['😀', '\uFF21']);
  assert.deepEqual(info.getDefinition('X.Gone'), { name: 'X.Gone' });
});

test('each kind of source has its own dependencies', () => {
  const info = infoOn(
    {
      'Uize.js': 'never read {',
      'My_Ns/Both.js': moduleText('Other.Name'),
      'My_Ns/Both.csst': '',
      'My_Ns/Both/Css.csst': '',
      'My_Ns/Folder/Text.loc': '',
      'My_Ns/Html.htmlt': '',
      'My_Ns/Data.simpledata': '',
      'My_Ns/Nothing.js': 'var a;',
      'My.Nsx.Flat.js.jst': `<%@ required ('A,B'); input ({a:'string'}) %><% @required (['C']); required ('D,E','A') %>
        <% required ('No') %> -> url <%= a -> json{a:1} -> ! urlPiece -> unknown %><% .b -> indent %>`,
    },
    { folderOrgNamespaces: ['My.Ns'] },
  );
  for (const [name, expected] of Object.entries({
    Uize: [],
    'My.Ns': ['My'],
    'My.Ns.Both': ['Other'],
    'My.Ns.Both.Css': ['My.Ns.Both', 'Uize.Dom.CssModule'],
    'My.Ns.Folder': ['My.Ns'],
    'My.Ns.Folder.Text': ['My.Ns.Folder'],
    'My.Ns.Html': ['My.Ns'],
    'My.Ns.Data': ['My.Ns'],
    'My.Ns.Nothing': [],
    'My.Nsx.Flat': ['My.Nsx', 'A', 'B', 'C', 'D,E', 'Uize.Json', 'Uize.Url', 'Uize.Str.Indented'],
  })) {
    assert.deepEqual(info.getDirectDependencies(name), expected, name);
  }
  assert.equal(info.getDefinition('My.Ns.Nothing'), undefined);
  assert.deepEqual(info.getDefinition('Uize'), { name: 'Uize' });
  assert.deepEqual(info.getDefinition('My.Ns.Folder'), { name: 'My.Ns.Folder', host: 'My.Ns', required: ['My.Ns'] });
  assert.deepEqual(info.diagnostics, []);
});

test('folders are searched in order, and a name cannot leave them', () => {
  const { at } = makeProject({
    'one/A.js': moduleText('A', { required: 'First' }),
    'two/A.js': moduleText('A', { required: 'Second' }),
    'one/B/notes.txt': '',
    'two/B.js': moduleText('B', { required: 'File' }),
    'C.js': moduleText('C', { required: 'Outside' }),
  });
  const info = new ModuleInfo({ modulesFolder: [at('one'), at('two')] });
  const lists = ['A', 'B', '../C', at('C'), ''].map((name) => info.getDirectDependencies(name));
  assert.deepEqual(lists, [['First'], ['File'], [], [], []]);
});

test('a loader is asked once for each module that is needed, before the folder', () => {
  const asked = [];
  const info = infoOn(flatModules({ A: { required: 'Hidden' }, B: { required: ['C', 'Left', 'Uize'] } }), {
    moduleLoader(name, callback) {
      asked.push(name);
      if (name !== 'A') throw new Error('not here');
      callback(moduleText('A', { required: 'B' }));
    },
  });
  assert.deepEqual(info.traceDependencies('A', 'Left'), ['C', 'Uize', 'B', 'A']);
  assert.match(info.getDefinition('A').builder, /^function/);
  assert.deepEqual(asked, ['A', 'B', 'C']);
});

test('a long chain needs no deep stack', () => {
  const moduleLoader = (name, callback) => callback(moduleText(name, { required: `${Math.max(name - 1, 0)}` }));
  assert.equal(new ModuleInfo({ moduleLoader }).traceDependencies('20000').length, 20_002);
});

test('a loader that calls back late causes a warning', async () => {
  const info = new ModuleInfo({ moduleLoader: (name, callback) => setImmediate(callback, moduleText(name)) });
  assert.deepEqual(info.getDefinition('A'), { name: 'A' });
  const [warning] = await once(process, 'warning');
  assert.match(warning.message, /^<A>: moduleLoader called back after it returned/);
});

test('a wrong call names its fault', () => {
  const info = infoOn({});
  for (const [call, message] of [
    [() => new ModuleInfo({ moduleFolder: '.' }), /Did you mean 'modulesFolder'/],
    [() => new ModuleInfo({ modulesFolder: 'no-such-folder' }), /no-such-folder is not a folder/],
    [() => new ModuleInfo().traceDependencies('A'), /needs a modulesFolder or a moduleLoader/],
    [() => info.getDefinition(1), /name must be a string/],
    [() => info.traceDependencies([1]), /The modules must be/],
    [() => info.getDefinitionFromCode(), /The code must be/],
  ]) {
    assert.throws(call, { code: 'invalid-argument', message });
  }
});
