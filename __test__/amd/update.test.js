'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { trace } = require('../..');
const { depsScan } = require('../../lib/systems/dojo');
const { makeProject } = require('../support/project');
const { seeded } = require('../support/random');
const { DOJO, EMPTY } = require('./support');

const outline = (graph) => ({
  files: graph
    .getFiles({ objects: true })
    .map(({ path, format, name, contents }) => [path, format, name, contents, graph.edgesOf(path)]),
  order: graph.loadOrder(),
  diagnostics: graph.diagnostics,
});

/** Moves files among their versions at random; `null` is a file that is gone. */
async function holdsThroughEdits(versions, fresh) {
  const { pick } = seeded(1);
  const project = makeProject({
    ...DOJO,
    ...Object.fromEntries(Object.entries(versions).map(([name, [first]]) => [name, first])),
  });
  const live = await fresh(project);
  const seen = new Set();
  for (let step = 0; step < 120; step++) {
    const name = pick(Object.keys(versions));
    const text = pick(versions[name]);
    if (text === null) fs.rmSync(project.at(name), { force: true });
    else project.write({ [name]: text });
    await live.update([project.at(name)]);
    assert.deepEqual(outline(live), outline(await fresh(project)), `step ${step}: ${name} is ${text}`);
    seen.add(JSON.stringify(outline(live)));
  }
  assert.ok(seen.size > 10);
}

const SHARED = {
  'app/a.js': [
    'define(["lib", "dojo/text!./t.html"], f);',
    'dojo.require("app.b"); dojo.cache("app", "t.html");',
    EMPTY,
    null,
  ],
  'app/b.js': ['define(["dojo/i18n!./nls/words"], f);', 'dojo.requireLocalization("app", "words");', null],
  'app/t.html': ['one', 'two', null],
  'app/nls/words.js': ['({ a: 1 })', 'define({ root: {}, de: true });'],
  'app/nls/de/words.js': ['({ a: 2 })', null],
  'lib.js': [EMPTY, 'var plain;', null],
  'vendor/lib.js': ['var plain;', EMPTY],
};
const CONFIGS = ['require.config({});', 'require.config({ paths: { lib: "vendor/lib" }, shim: { lib: ["app/b"] } });'];

test('update equals a fresh trace as the entry gains and loses a config', () => {
  const main = [
    'define(["app/a", "app/b", "lib"], f);',
    ...CONFIGS.map((config) => `${config} require(["app/a", "lib"]);`),
  ];
  return holdsThroughEdits({ ...SHARED, 'main.js': main }, ({ root }) => trace('main.js', { cwd: root }));
});

test('update equals a fresh trace as the config file changes', () => {
  const versions = { ...SHARED, 'main.js': ['define(["app/a", "lib"], f);'], 'config.js': CONFIGS };
  return holdsThroughEdits(versions, ({ root }) => trace('main.js', { cwd: root, amd: 'config.js' }));
});

test('update equals a fresh scan, converted code included', () => {
  const profiles = [true, false].map(
    (intern) => `var profile = { packages: ["dojo", "app"], internStrings: ${intern} };`,
  );
  return holdsThroughEdits({ ...SHARED, 'x.profile.js': profiles }, ({ at }) => depsScan(at('x.profile.js')));
});

test('update equals a fresh trace as pages and build files change, and what they reach', () => {
  const start = '<script src="require.js"></script><script src="setup.js"></script>';
  const versions = {
    ...SHARED,
    'require.js': [''],
    'setup.js': [...CONFIGS, 'var plain;', 'define("lib", {});'],
    'one.html': [`${start}<script>require(["app/a"])</script>`, `${start}<script>require(["main"])</script>`, '<p>'],
    'main.js': [EMPTY, 'define(["app/a"], f);', `${CONFIGS[1]} require(["lib"]);`],
    'build.js': ['({ baseUrl: ".", name: "main", paths: { lib: "app/b" } })', 'var plain;'],
  };
  return holdsThroughEdits(versions, ({ root }) => trace(['one.html', 'build.js'], { cwd: root }));
});
