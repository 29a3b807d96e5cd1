'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const webpack = require('webpack');
const DeptreePlugin = require('../../lib/plugins/webpack');
const { makeProject } = require('../support/project');
const { build, chains, messages } = require('./webpack-support');

const CYCLE = { 'a.js': "import './b';", 'b.js': "import './a';" };
const CHAINS = ['a.js -> b.js -> a.js', 'b.js -> a.js -> b.js'];

const renamer = {
  apply(resolver) {
    resolver.getHook('described-resolve').tapAsync('renamer', (request, context, done) => {
      if (request.request !== 'old') return done();
      resolver.doResolve(resolver.getHook('resolve'), { ...request, request: './new.js' }, null, context, done);
    });
  },
};

/** What main.js holds, the files beside it, and the settings. Each file named `wrong` is our own first guess. */
const RESOLVING = {
  "'*' and other extensions without a dot": [
    "import './a'; import './b';",
    ['a.js', 'b-web'],
    () => ({ resolve: { extensions: ['*', '.*', 'js', '-web', '.js'] } }),
  ],
  'an empty extension': ["import './a.js';", ['a.js'], () => ({ resolve: { extensions: ['', '.js'] } })],
  'aliases as a list, where the first wins': [
    "import 'x'; import 'none';",
    ['a.js', 'wrong.js'],
    (at) => ({
      resolve: {
        alias: [
          { name: 'x', alias: at('a.js') },
          { name: 'x', alias: at('wrong.js') },
          { name: 'none', alias: false },
        ],
      },
    }),
  ],
  'a relative alias, which starts at the importer': [
    "import './sub/a.js';",
    { 'sub/a.js': "import 'near';", 'sub/near.js': '', 'near.js': '' },
    () => ({ resolve: { alias: { near: './near.js' } } }),
  ],
  'mainFiles, extensionAlias and preferRelative': [
    "import './folder'; import './a.js'; import 'b';",
    ['folder/start.js', 'folder/index.js', 'a.js', 'a.web.js', 'b.js'],
    () => ({ resolve: { mainFiles: ['start'], extensionAlias: { '.js': ['.web.js', '.js'] }, preferRelative: true } }),
  ],
  'a nested main field, and the browser field': [
    "import 'nested'; import 'swapped';",
    {
      'node_modules/nested/package.json': { main: 'wrong.js', my: { start: 'right.js' } },
      'node_modules/nested/wrong.js': '',
      'node_modules/nested/right.js': '',
      'node_modules/swapped/package.json': { browser: { './index.js': './web.js' } },
      'node_modules/swapped/index.js': '',
      'node_modules/swapped/web.js': '',
    },
    () => ({ resolve: { mainFields: [['my', 'start'], '...'] } }),
  ],
  'a fallback for a built-in module, and roots': [
    "import 'path'; import '/a.js';",
    ['shim.js', 'web/a.js'],
    (at) => ({ resolve: { fallback: { path: at('shim.js') }, roots: [at('web')] } }),
  ],
  'a resolver plugin, which answers each folder differently': [
    "import 'old';",
    { 'new.js': "import './sub/a.js';", 'sub/a.js': "import 'old';", 'sub/new.js': '' },
    () => ({ resolve: { plugins: [renamer] } }),
  ],
  'settings by kind of dependency, and by rule': [
    "require('./a'); require('./sub/b.js');",
    { 'a.js': '', 'a.node.js': '', 'sub/b.js': "import 'c';", 'c.js': '' },
    (at) => ({
      resolve: { byDependency: { commonjs: { extensions: ['.node.js', '.js'] } } },
      module: { rules: [{ test: /b\.js$/, resolve: { alias: { c: at('c.js') } } }] },
    }),
  ],
  'a replaced module, and an external file': [
    "import './wrong.js'; import './outside.js';",
    ['wrong.js', 'a.js', 'outside.js'],
    () => ({
      plugins: [new webpack.NormalModuleReplacementPlugin(/^\.\/wrong/, './a.js')],
      externals: { './outside.js': 'outside' },
    }),
  ],
};

for (const [name, [main, files, settings]] of Object.entries(RESOLVING)) {
  test(`traces the files that webpack bundles, given ${name}`, async () => {
    const others = Array.isArray(files) ? Object.fromEntries(files.map((file) => [file, ''])) : files;
    const project = makeProject({ 'main.js': main, ...others });
    let trace;
    const { plugins = [], ...more } = settings(project.at);
    const plugin = new DeptreePlugin({ onTrace: (given) => (trace = given) });
    const { modules, errors, warnings } = await build(project, undefined, { ...more, plugins: [...plugins, plugin] });
    assert.deepEqual([messages([...errors, ...warnings]), trace.diagnostics], [[], []]);
    const bundled = [...modules].flatMap(({ resource }) => resource ?? []);
    assert.ok(bundled.length > 1);
    assert.deepEqual(trace.getFiles().sort(), bundled.sort());
  });
}

test("the plugin's own resolve wins over webpack's", async () => {
  const project = makeProject({ 'main.js': "import 'x';", 'a.js': '', 'b.js': '' });
  let order;
  const plugin = new DeptreePlugin({ resolve: { alias: { x: './b.js' } }, onTrace: (t) => (order = t.loadOrder()) });
  await build(project, plugin, { resolve: { alias: { x: project.at('a.js') } } });
  assert.deepEqual(order.map(project.short), ['b.js', 'main.js']);
});

const { ModuleFederationPlugin } = webpack.container;
const ENTERING = {
  'a DLL': (at) => ({
    entry: { vendor: ['./a.js'] },
    plugins: [new webpack.DllPlugin({ name: 'vendor', path: at('dist/manifest.json') })],
  }),
  'what a container exposes': () => ({
    entry: {},
    plugins: [new ModuleFederationPlugin({ name: 'remote', exposes: { './a': './a.js' } })],
  }),
  'what a build only shares': () => ({
    entry: {},
    plugins: [new ModuleFederationPlugin({ shared: { './[id].js': { version: '1.0.0' } } })],
  }),
  'a data: URL': (at) => ({ entry: `data:text/javascript,import ${JSON.stringify(at('a.js'))}` }),
  'a module with a path but no file': (at) => ({
    entry: `${at('virtual.js')}!=!data:text/javascript,import ${JSON.stringify(at('a.js'))}`,
  }),
  'a descriptor, with a name that looks like a glob': () => ({ entry: { page: { import: './[id].js' } } }),
  'an entry that every other one gets': (at) => ({
    entry: './empty.js',
    plugins: [new webpack.EntryPlugin(at('.'), './a.js', { name: undefined })],
  }),
};

for (const [name, settings] of Object.entries(ENTERING)) {
  test(`starts from ${name}`, async () => {
    const project = makeProject({ ...CYCLE, '[id].js': "import './a';", 'empty.js': '' });
    const { plugins = [], ...more } = settings(project.at);
    // Narrowed, so that only what the entries lead to is reported.
    const plugin = new DeptreePlugin({ cwd: project.root, packages: false });
    const { errors, warnings } = await build(project, undefined, { ...more, plugins: [...plugins, plugin] });
    assert.deepEqual([messages(errors), chains(warnings)], [[], CHAINS]);
  });
}

test('says so when there is nothing to check', async () => {
  for (const entry of [{}, 'data:text/javascript,1']) {
    const { errors, warnings } = await build(makeProject(), new DeptreePlugin({ failOnError: true }), { entry });
    assert.deepEqual(errors, []);
    assert.match(messages(warnings).join(), /nothing was checked/);
  }
});

test('writes the graph of a build that it fails, and nothing else', async () => {
  const project = makeProject({ 'main.js': "import './a';", ...CYCLE });
  const plugin = new DeptreePlugin({ failOnError: true, emit: 'reports/graph.json' });
  const { errors } = await build(project, plugin, { optimization: { emitOnErrors: false } });
  assert.equal(errors.length, 2);
  assert.deepEqual(fs.readdirSync(project.at('dist')), ['reports']);
  assert.equal(JSON.parse(fs.readFileSync(project.at('dist/reports/graph.json'), 'utf8')).cycles.length, 1);
});
