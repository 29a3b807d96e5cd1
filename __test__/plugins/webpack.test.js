'use strict';
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const CircularDependencyPlugin = require('circular-dependency-plugin');
const webpack = require('webpack');
const { Trace } = require('../..');
const DeptreePlugin = require('../../lib/plugins/webpack');
const { installed, makeProject } = require('../support/project');
const { build, chains, messages } = require('./webpack-support');

async function traceOf(project, options, more) {
  let trace;
  const compilation = await build(
    project,
    new DeptreePlugin({ ...options, onTrace: (given) => (trace = given) }),
    more,
  );
  assert.deepEqual(messages([...compilation.errors, ...compilation.warnings]), []);
  return trace;
}

const tangled = makeProject({
  'main.js':
    "require('./loader!./compiled/a.txt'); require('./esm/a'); require('./cjs/a'); require('./chunk/a'); require('./weak/a');\n" +
    "require('./eager/a'); require('./dead/a'); require('./self'); require('pkg'); require('./amd/a');",
  'esm/a.js': "// first\nimport './b';",
  'esm/b.js': "export * from './c';",
  'esm/c.js': "import './a';",
  'cjs/a.js': "exports.later = () => require('./b');",
  'cjs/b.js': "require('./a');",
  'amd/a.js': "define(['./b'], () => 1);",
  'amd/b.js': "define((require) => require('./a'));",
  'chunk/a.js': "import('./b');",
  'chunk/b.js': "import './a';",
  'weak/a.js': "require('./b');",
  'weak/b.js': "import(/* webpackMode: 'weak' */ './a');",
  'eager/a.js': "import(/* webpackMode: 'eager' */ './b');",
  'eager/b.js': "import './a';",
  'dead/a.js': "require('./b');",
  'dead/b.js': "if (process.env.NODE_ENV === 'production') require('./a');",
  'loader.js': "module.exports = (name) => `require('../loader!./${name}');`;",
  'compiled/a.txt': 'b.txt',
  'compiled/b.txt': 'a.txt',
  'self.js': "require('./self');",
  'node_modules/pkg/index.js': "require('./other');",
  'node_modules/pkg/other.js': "require('./index');",
});

for (const options of [
  {},
  { exclude: /a\.js|node_modules/, failOnError: true, allowAsyncCycles: false },
  { include: /weak|chunk|eager/, allowAsyncCycles: true },
]) {
  test(`reports what circular-dependency-plugin reports, given ${Object.keys(options).join(', ') || 'nothing'}`, async () => {
    const reports = async (Plugin) => {
      const { errors, warnings } = await build(tangled, new Plugin({ ...options, cwd: tangled.root }));
      return { errors: chains(errors), warnings: chains(warnings), count: errors.length + warnings.length };
    };
    const expected = await reports(CircularDependencyPlugin);
    assert.ok(expected.count > 0);
    assert.deepEqual(await reports(DeptreePlugin), expected);
  });
}

test("calls circular-dependency-plugin's callbacks as it does", async () => {
  async function calls(Plugin) {
    const log = [];
    const plugin = new Plugin({
      include: /esm/,
      cwd: tangled.at('esm'),
      onStart: ({ compilation }) => log.push(['start', compilation instanceof webpack.Compilation]),
      onDetected({ module, paths, compilation }) {
        log.push([module.resource, paths, compilation instanceof webpack.Compilation]);
        if (paths[0] === 'b.js') throw new Error('refused');
      },
      onEnd: ({ compilation }) => log.push(['end', messages(compilation.errors), compilation.warnings.length]),
    });
    await build(tangled, plugin);
    return log;
  }
  const expected = await calls(CircularDependencyPlugin);
  assert.equal(expected.length, 5);
  assert.deepEqual(await calls(DeptreePlugin), expected);
});

test('a cycle is reported with its lines, and one through import() on request', async () => {
  const plugin = new DeptreePlugin({ include: /(esm|chunk).a/, lazyCycles: true, cwd: tangled.root });
  const { warnings } = await build(tangled, plugin);
  assert.deepEqual(chains(warnings), [
    'chunk/a.js -> chunk/b.js -> chunk/a.js',
    'esm/a.js -> esm/b.js -> esm/c.js -> esm/a.js',
  ]);
  const warning = warnings.find(({ module }) => module.resource === tangled.at('esm/a.js'));
  assert.equal(warning.loc.start.line, 2);
  assert.match(warning.message, /\n {2}esm\/a\.js:2:8 needs '\.\/b'\n {2}esm\/b\.js:1:15 needs '\.\/c'\n/);
});

test('a missing file is reported with its line, unless webpack does without it', async () => {
  const project = makeProject({
    'main.js': [
      "import 'outside'; import 'ignored'; import 'fallen';",
      "import './gone';",
      "/** @import { T } from './no-types' */",
      "if (false) require('./dead');",
    ].join('\n'),
    'shim.js': '',
  });
  const ours = (problems) => messages(problems).filter((message) => message.startsWith('Missing dependency'));
  const [gone, noTypes] = [
    /^Missing dependency: main\.js:2:8 needs '\.\/gone'$/m,
    /main\.js:3:\d+ needs '\.\/no-types'/,
  ];
  for (const failOnError of [false, true]) {
    const { errors, warnings } = await build(project, undefined, {
      externals: { outside: 'outside' },
      resolve: { fallback: { fallen: project.at('shim.js') } },
      plugins: [
        new DeptreePlugin({ failOnError, cwd: project.root }),
        new webpack.IgnorePlugin({ resourceRegExp: /^ignored$/ }),
      ],
    });
    assert.deepEqual([ours(errors).length, ours(warnings).length], failOnError ? [1, 1] : [0, 2]);
    assert.match(ours(failOnError ? errors : warnings).join('\n'), gone);
    assert.match(ours(warnings).join('\n'), noTypes);
  }
});

test("takes the compiler's entries and resolve settings, and the bundle runs", async () => {
  const log = (name) => `console.log('${name}');`;
  const project = makeProject({
    'main.js': `import '@/a'; import 'exact'; import './b'; import 'cond'; import 'field'; import 'fallen'; import 'off';`,
    'second.js': "import 'outside';",
    'src/a.js': log('alias'),
    'exact.js': log('exact'),
    'b.web.js': log('extension'),
    'b.js': log('wrong'),
    'shim.js': log('fallback'),
    'vendor/cond/package.json': { exports: { mine: './mine.js', default: './wrong.js' } },
    'vendor/cond/mine.js': log('condition'),
    'vendor/field/package.json': { main: 'wrong.js', mine: 'mine.js' },
    'vendor/field/mine.js': log('field'),
    'vendor/outside/index.js': '',
  });
  const trace = await traceOf(
    project,
    {},
    {
      entry: async () => ({ main: './main', other: ['./second.js?query'] }),
      externals: { outside: 'outside' },
      resolve: {
        alias: { '@': project.at('src'), exact$: project.at('exact.js'), off: false },
        fallback: { fallen: project.at('shim.js') },
        extensions: ['.web.js', '...'],
        conditionNames: ['mine', '...'],
        mainFields: ['mine', '...'],
        modules: ['vendor'],
      },
    },
  );
  assert.ok(trace instanceof Trace);
  assert.deepEqual(trace.diagnostics, []);
  assert.deepEqual(trace.loadOrder().map(project.short), [
    ...['src/a.js', 'exact.js', 'b.web.js', 'vendor/cond/mine.js', 'vendor/field/mine.js', 'shim.js'],
    ...['main.js', 'second.js'],
  ]);
  const output = execFileSync(process.execPath, [project.at('dist/main.js')], { encoding: 'utf8' });
  assert.equal(output, 'alias\nexact\nextension\ncondition\nfield\nfallback\n');
});

test('traces the files that webpack bundles of a real package', async () => {
  const project = makeProject({ 'main.js': "import * as rx from 'rxjs'; console.log(rx);" });
  let files;
  const onTrace = (trace) => (files = trace.loadOrder());
  const resolve = { modules: [path.dirname(installed('rxjs'))] };
  const { modules } = await build(project, new DeptreePlugin({ onTrace }), { resolve });
  const bundled = [...modules].flatMap(({ resource }) => resource ?? []);
  assert.ok(bundled.length > 200);
  assert.deepEqual(files.sort(), bundled.sort());
});

test('the config file is the parent of the options', async () => {
  const project = makeProject({
    'deptree.config.json': { files: ['!a.js'] },
    'main.js': "import './a'; import './b'; import './c';",
    'a.js': '',
    'b.js': '',
    'c.js': '',
  });
  const order = async (options) => (await traceOf(project, options)).loadOrder().map(project.short);
  assert.deepEqual(await order({ files: ['!b.js'] }), ['c.js', 'main.js']);
  assert.deepEqual(await order({ files: ['!b.js'], config: false }), ['a.js', 'c.js', 'main.js']);
  assert.deepEqual(await order({ entries: 'b.js' }), ['b.js']);
});

test('emits the graph as an asset', async () => {
  const project = makeProject({ 'main.js': "import './a';", 'a.js': '' });
  const emitted = async (emit) => {
    await traceOf(project, { emit });
    return fs.readFileSync(project.at(`dist/${emit}`), 'utf8');
  };
  assert.match(await emitted('graph.dot'), /^digraph/);
  assert.match(JSON.stringify(JSON.parse(await emitted('reports/graph.json'))), /"main\.js".*"a\.js"/);
});

test("a wrong option or a callback that throws goes to webpack's errors", async () => {
  const project = makeProject({ 'main.js': '' });
  for (const [options, message] of [
    [{ failOnErorr: true }, /Did you mean 'failOnError'/],
    [{ config: 'gone.js' }, /no config file/],
    [{ onTrace: () => assert.fail('no') }, /^DeptreePlugin: no$/],
  ]) {
    assert.match(messages((await build(project, new DeptreePlugin(options))).errors).join(), message);
  }
  assert.throws(() => new DeptreePlugin({ exclude: 'node_modules' }), /exclude must be a RegExp/);
  const { errors } = await build(project, new DeptreePlugin(), { entry: './gone.js' });
  assert.deepEqual(
    errors.map(({ name }) => name),
    ['ModuleNotFoundError'],
  );
});
