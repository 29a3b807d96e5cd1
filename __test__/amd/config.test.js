'use strict';
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { traceSync } = require('../..');
const { installed, makeProject } = require('../support/project');
const { EMPTY, modules, needing, traced } = require('./support');

const CONFIG = {
  baseUrl: 'js',
  paths: {
    lib: '../vendor/lib-1.0',
    'lib/special': '../vendor/special',
    plain: '../vendor/plain',
    base: '../vendor/base',
  },
  packages: ['cart', { name: 'store', location: '../store', main: './lib/index.js' }],
  map: { '*': { log: 'log/new' }, 'app/old': { log: 'log/old' } },
  shim: { plain: { deps: ['base'], exports: 'Plain' } },
};
const APP = {
  'js/app.js': needing('app/old', 'app/new', 'lib/x', 'lib/special', 'cart', 'store', 'plain'),
  'js/app/old.js': needing('log'),
  'js/app/new.js': needing('log', './old'),
  'vendor/lib-1.0/x.js': needing('./y', '../helper'),
  'store/lib/index.js': needing('./item'),
  'vendor/plain.js': 'var Plain = {};',
  'vendor/base.js': 'var Base = {};',
  ...modules(
    'js/log/old',
    'js/log/new',
    'js/helper',
    'js/cart/main',
    'vendor/lib-1.0/y',
    'vendor/special',
    'store/lib/item',
  ),
};

test("the load order is that of RequireJS's optimiser", () => {
  const { trace, problems, at, short } = traced(APP, { amd: CONFIG }, 'js/app.js');
  fs.writeFileSync(at('build.js'), `(${JSON.stringify({ ...CONFIG, name: 'app', out: 'out.js', optimize: 'none' })})`);
  const optimiser = path.join(installed('requirejs'), 'bin/r.js');
  const printed = execFileSync(process.execPath, [optimiser, '-o', at('build.js')], { encoding: 'utf8' });
  const built = printed.split('----------------')[1].trim().split('\n');
  assert.equal(built.length, Object.keys(APP).length);
  assert.deepEqual([trace.loadOrder().map(short), problems()], [built.map(short), []]);
});

test('each file is named by its id', () => {
  const { file } = traced(APP, { amd: CONFIG }, 'js/app.js');
  const names = ['js/app/old.js', 'vendor/lib-1.0/y.js', 'vendor/plain.js', 'store/lib/index.js'].map(
    (it) => file(it).name,
  );
  assert.deepEqual(names, ['app/old', 'lib/y', 'plain', 'store/lib/index']);
});

test('a config may be a file of any usual form, or stand in the entry', () => {
  const literal = JSON.stringify(CONFIG);
  const expected = traced(APP, { amd: CONFIG }, 'js/app.js');
  const order = ({ trace, short }) =>
    trace
      .loadOrder()
      .map(short)
      .filter((file) => file in APP);
  for (const [name, text] of [
    ['config.js', `require.config(${literal});`],
    ['js/config.js', `var config = ${literal}; config.other = f(); requirejs.config(config);`],
    ['config.js', `var require = ${literal};`],
    ['config.js', `window.dojoConfig = ${literal};`],
    ['build.js', `(${literal})`],
    ['config.json', literal],
  ]) {
    assert.deepEqual(order(traced({ ...APP, [name]: text }, { amd: name }, 'js/app.js')), order(expected), text);
  }
  const inEntry = { 'js/main.js': `require.config(${literal});\nrequire(['app']);` };
  const beside = {
    'js/main.js': "require(['./common'], () => require(['app']));",
    'js/common.js': `requirejs.config(${literal});`,
  };
  for (const files of [inEntry, beside]) {
    const found = traced({ ...APP, ...files }, {}, 'js/main.js');
    assert.deepEqual([order(found), found.problems()], [order(expected), []]);
  }
});

test("a dojoConfig's locations start from the folder of dojo", () => {
  const files = {
    'config.js': 'var dojoConfig = { packages: [{ name: "app", location: "../src/app" }], has: { bidi: false } };',
    'main.js': needing('app/a', 'dijit/Tree', 'dojo/has!bidi?app/gone'),
    ...modules('dojo/dojo', 'dojo/has', 'dijit/Tree', 'src/app/a'),
  };
  assert.deepEqual(traced(files, { amd: 'config.js' }).needs(), ['src/app/a.js', 'dijit/Tree.js']);
});

test('aliases, fallback paths, remote paths and bundles', () => {
  const amd = {
    aliases: [
      ['old', 'a'],
      ['old', 'b'],
      [/^X\d$/i, 'old'],
    ],
    paths: { cdn: ['//example.invalid/cdn', 'a'], remote: 'https://example.invalid/remote', skipped: 'empty:' },
    bundles: { a: ['inside'] },
  };
  const { needs, problems } = traced(
    { ...modules('a', 'b'), 'main.js': needing('old', 'x1', 'cdn', 'remote', 'skipped', 'inside') },
    { amd },
  );
  assert.deepEqual(
    [needs(), problems()],
    [['b.js', 'b.js', 'a.js', 'excluded:remote', 'excluded:skipped', 'a.js'], []],
  );
});

test('a relative id starts from its module, but from the base in the global require', () => {
  const files = { 'main.js': 'require(["./sub/a"]);', 'js/sub/a.js': needing('./b'), 'js/b.js': EMPTY };
  const { needs } = traced(files, { amd: { baseUrl: 'js' } });
  assert.deepEqual([needs(), needs('js/sub/a.js')], [['~js/sub/a.js'], ['missing:./b']]);
});

test('with no config, ids are found above the entry and in node_modules', () => {
  const files = {
    'src/app/main.js': needing('app/view', 'helper', 'events', 'pkg', 'pkg/part'),
    'node_modules/pkg/package.json': { main: 'start', exports: { '.': './start.js' } },
    ...modules('src/app/view', 'src/app/helper', 'src/events', 'node_modules/pkg/start', 'node_modules/pkg/part'),
  };
  const { needs, file } = traced(files, {}, 'src/app/main.js');
  const expected = [
    'src/app/view.js',
    'src/app/helper.js',
    'src/events.js',
    'node_modules/pkg/start.js',
    'node_modules/pkg/part.js',
  ];
  assert.deepEqual([needs('src/app/main.js'), file('node_modules/pkg/part.js').name], [expected, 'pkg/part']);
});

test('with no config, the real dijit is followed without an error', () => {
  const trace = traceSync(path.join(installed('dijit'), 'Dialog.js'));
  const names = trace.getFiles({ objects: true }).map((file) => file.name ?? path.basename(file.path));
  for (const name of [
    'dijit/Dialog',
    'dojo/_base/declare',
    'Dialog.html',
    'dijit/nls/de/common',
    'dojo/selector/lite',
  ]) {
    assert.ok(names.includes(name), name);
  }
  assert.deepEqual(
    trace.diagnostics.filter(({ severity }) => severity === 'error'),
    [],
  );
});

test('a config that cannot be used says which file and why', () => {
  const { root } = makeProject({
    'main.js': EMPTY,
    'broken.js': '\nrequire.config({ a: ',
    'none.js': 'start();',
    'wrong.js': 'require.config({ paths: { a: 1 } });',
  });
  for (const [amd, code, message] of [
    ['gone.js', 'missing-config', /gone\.js/],
    ['broken.js', 'bad-config', /broken\.js:2:/],
    ['none.js', 'bad-config', /none\.js: No require\.config/],
    ['wrong.js', 'bad-config', /wrong\.js: paths: expected a path/],
    [{ baseUrl: 'gone' }, 'invalid-argument', /baseUrl: there is no folder/],
  ]) {
    assert.throws(() => traceSync('main.js', { cwd: root, amd }), { code, message });
  }
});

const guarded = (kind, condition) => `define([
  //>>${kind}Start("x", ${condition});
  "./a",
  //>>${kind}End("x");
  "./b"], function () {});`;

test('pragmas decide what is scanned, under a config', () => {
  const amd = { on: true, off: 0, name: 'web', level: 2, pragmas: { debug: true } };
  const holding = [
    'true',
    'kwArgs.on',
    '!kwArgs.off',
    '(kwArgs.name == "web")',
    'kwArgs.level > 1 && !kwArgs.other',
    'pragmas.debug',
  ];
  const failing = [
    'false',
    'kwArgs.other',
    'kwArgs["name"] !== "web"',
    'kwArgs.off || kwArgs.level === "2"',
    'typeof kwArgs.x != "undefined"',
  ];
  for (const condition of [...holding, ...failing]) {
    for (const kind of ['include', 'exclude']) {
      const { needs, problems } = traced({ ...modules('a', 'b'), 'main.js': guarded(kind, condition) }, { amd });
      const isKept = holding.includes(condition) === (kind === 'include');
      assert.deepEqual([needs(), problems()], [isKept ? ['a.js', 'b.js'] : ['b.js'], []], `${kind} ${condition}`);
    }
  }
});

test('code is kept where its pragma cannot be applied', () => {
  for (const [source, amd, expected] of [
    [guarded('exclude', 'true'), undefined, []],
    [guarded('exclude', 'true'), { applyDojoPragmas: false }, []],
    [guarded('exclude', 'decide()'), {}, ['main.js:2 warning pragma']],
    [guarded('exclude', 'true').replace('End("x")', 'End("y")'), {}, ['main.js:2 error pragma']],
  ]) {
    const { needs, problems } = traced({ ...modules('a', 'b'), 'main.js': source }, { amd });
    assert.deepEqual([needs(), problems()], [['a.js', 'b.js'], expected]);
  }
});
