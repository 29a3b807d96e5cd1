'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { traceBundle } = require('../../lib/systems/urequire');
const { makeProject } = require('../support/project');

async function bundleOf(files, config, options) {
  const project = makeProject(files);
  const trace = await traceBundle(config, { cwd: project.root, ...options });
  return { ...project, trace, order: trace.loadOrder().map(project.short) };
}

test('path and filez select the entries, and a module may be named from the bundle', async () => {
  const { trace, order } = await bundleOf(
    {
      '.gitignore': 'src',
      'src/app.js': "require('models/person');",
      'src/models/person.js': '',
      'src/notes.txt': '',
      'src/DRAFT/old.js': "require('./gone');",
      'src/node_modules/unused/index.js': '',
      'outside.js': '',
    },
    { filez: '!DRAFT/*.*', derive: { path: 'src', filez: '**/*.js' } },
  );
  assert.deepEqual(order, ['src/models/person.js', 'src/app.js']);
  assert.deepEqual(trace.diagnostics, []);
});

test("a config file's folder is the default path", async () => {
  const files = { 'lib/bundle.mjs': "export default { filez: '*.js' };", 'lib/a.js': '', 'b.js': '' };
  assert.deepEqual((await bundleOf(files, 'lib/bundle.mjs')).order, ['lib/a.js']);
});

test('each module loads the imports first, except those that an import needs', async () => {
  const { trace, order, at, short } = await bundleOf(
    {
      'src/app.js': '',
      'src/data.json': {},
      'src/tools/log.js': "require('./format');",
      'src/tools/format.js': '',
      'node_modules/lodash/index.js': '',
    },
    { path: 'src', dependencies: { imports: { lodash: '_', 'tools/log': 'log', fs: 'fs' } } },
  );
  const needs = (file) => trace.edgesOf(at(file)).map((edge) => short(edge.path));
  assert.deepEqual(needs('src/app.js'), ['node_modules/lodash/index.js', 'src/tools/log.js']);
  assert.deepEqual(needs('src/tools/format.js'), ['node_modules/lodash/index.js']);
  assert.deepEqual(needs('src/data.json'), []);
  assert.deepEqual(order.slice(0, 4), [
    'node_modules/lodash/index.js',
    'src/tools/format.js',
    'src/tools/log.js',
    'src/app.js',
  ]);
  assert.deepEqual([trace.cycles(), trace.diagnostics], [[], []]);
  assert.equal(trace.isEntry(at('node_modules/lodash/index.js')), false);

  await trace.update([at('src/app.js')]);
  assert.deepEqual(trace.loadOrder().map(short), order);
});

test('imports that lie in the bundle make no cycle among themselves', async () => {
  const files = { 'a.js': '', 'b.js': '', 'main.js': '' };
  const { trace, order } = await bundleOf(files, { dependencies: { imports: { b: 'b', a: 'a' } } });
  assert.deepEqual([trace.cycles(), order], [[], ['b.js', 'a.js', 'main.js']]);
});

test('an empty entry takes the identifiers of the code, and else those of the config', async () => {
  const { trace } = await bundleOf(
    {
      'a.js': "var lo = require('lodash'); let late; late = require('./tools/log.js'); var jq = require('jquery');",
      'b.mjs': "import dash from 'lodash'; import * as ns from 'space'; import { named } from 'backbone';",
      'tools/log.js': '',
      'tools/user.js': "const logger = require('./log');",
    },
    {
      dependencies: {
        imports: ['lodash', 'tools/log', 'backbone', 'own'],
        locals: ['space', 'nowhere'],
        depsVars: { own: 'Own', jquery: 'declared' },
      },
    },
  );
  assert.deepEqual(trace.bindings, {
    lodash: ['lo', 'dash'],
    'tools/log': ['late', 'logger'],
    backbone: ['Backbone'],
    own: ['Own'],
    space: ['ns'],
    nowhere: [],
    jquery: ['declared'],
  });
});

test('AMD modules are named from the bundle, and bind by their parameters', async () => {
  const { trace, order } = await bundleOf(
    {
      'src/views/page.js': "define(['require', 'models/person', 'dash'], function (require, Person, _) {});",
      'src/views/tab.js': "define(function (require) { var P = require('../models/person'); });",
      'src/views/top.js': "require(['dash'], function (lo) {});",
      'src/models/person.js': 'define({});',
      'vendor/dash-4.js': 'define({});',
    },
    { path: 'src', dependencies: { imports: 'dash', depsVars: 'models/person' } },
    { amd: { paths: { dash: '../vendor/dash-4' } } },
  );
  assert.deepEqual(trace.bindings, { dash: ['_', 'lo'], 'models/person': ['Person', 'P'] });
  assert.deepEqual(trace.diagnostics, []);
  assert.deepEqual(order.slice(0, 3), ['vendor/dash-4.js', 'src/models/person.js', 'src/views/page.js']);
});

test('an AMD module finds a package in node_modules', async () => {
  const files = { 'src/a.js': "define(['lodash'], function (lo) {});", 'node_modules/lodash/index.js': '' };
  const { trace, order } = await bundleOf(files, { path: 'src', dependencies: { imports: 'lodash' } });
  assert.deepEqual([order, trace.diagnostics], [['node_modules/lodash/index.js', 'src/a.js'], []]);
});

test('an import with no identifier anywhere is an error that names it', async () => {
  const files = { 'a.js': "require('mystery');", 'bundle.json': { dependencies: { imports: 'mystery' } } };
  await assert.rejects(bundleOf(files, 'bundle.json'), {
    code: 'unbound-import',
    message: /bundle\.json: bundle\.dependencies\.imports: .*'mystery'/,
  });
});

test('an import that is not on disk is a diagnostic', async () => {
  const { trace } = await bundleOf({ 'a.js': '' }, { dependencies: { imports: { gone: 'gone' } } });
  assert.deepEqual(
    trace.diagnostics.map(({ code }) => code),
    ['missing'],
  );
  assert.match(trace.diagnostics[0].message, /'gone'/);
});

test('a bundle that cannot be traced names the key', async () => {
  for (const [config, message] of [
    [{ path: 'gone' }, /bundle\.path: there is no folder/],
    [{ path: 5 }, /bundle\.path must be a string/],
    [{ filez: '*.coffee' }, /bundle\.filez selects no file/],
    [{ filez: [() => assert.fail('no')] }, /bundle\.filez: a function threw for a\.js: no/],
    [undefined, /needs a config/],
  ]) {
    await assert.rejects(bundleOf({ 'a.js': '' }, config), { message });
  }
});
