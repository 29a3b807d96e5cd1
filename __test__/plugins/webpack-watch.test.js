'use strict';
const assert = require('node:assert/strict');
const { EventEmitter, on } = require('node:events');
const { describe, test } = require('node:test');
const webpack = require('webpack');
const DeptreePlugin = require('../../lib/plugins/webpack');
const { makeProject } = require('../support/project');
const { chains, configFor, messages } = require('./webpack-support');

function watching(t, files) {
  const project = makeProject(files);
  const traces = [];
  const plugin = new DeptreePlugin({ cwd: project.root, onTrace: (trace) => traces.push(trace) });
  const events = new EventEmitter();
  const builds = on(events, 'built');
  const watcher = webpack(configFor(project, plugin)).watch({ aggregateTimeout: 10 }, (error, stats) =>
    error ? events.emit('error', error) : events.emit('built', stats.compilation),
  );
  t.after(() => new Promise((resolve) => watcher.close(resolve)));
  /** webpack may build more than once for a save. */
  async function until(holds) {
    for (;;) {
      const [compilation] = (await builds.next()).value;
      if (holds(compilation)) return compilation;
    }
  }
  const untilBuilt = (name) =>
    until(({ modules }) => [...modules].some(({ resource }) => resource === project.at(name)));
  return { ...project, traces, until, untilBuilt };
}

describe('webpack --watch', { timeout: 120_000 }, () => {
  test('a cycle appears and goes, on one trace', async (t) => {
    const files = { 'main.js': "import './a';", 'a.js': '', 'b.js': "import './a';", 'c.js': '' };
    const { write, traces, until, untilBuilt } = watching(t, files);
    assert.deepEqual((await untilBuilt('a.js')).warnings, []);
    write({ 'a.js': "import './b';" });
    assert.deepEqual(chains((await untilBuilt('b.js')).warnings), ['a.js -> b.js -> a.js', 'b.js -> a.js -> b.js']);
    write({ 'a.js': "import { from './b';" });
    await until(({ errors }) => errors.length > 0);
    assert.equal(traces[0].diagnostics[0].code, 'syntax');
    write({ 'a.js': "import './c';" });
    const { errors, warnings } = await untilBuilt('c.js');
    assert.deepEqual([errors, warnings, traces[0].diagnostics], [[], [], []]);
    assert.equal(new Set(traces).size, 1);
  });

  test('a file made while webpack was not looking for it is found', async (t) => {
    const { write, traces, at, untilBuilt } = watching(t, { 'main.js': "import './sub/b.js';", 'sub/a.js': '' });
    await untilBuilt('main.js');
    write({ 'main.js': "import './sub/a.js';" });
    await untilBuilt('sub/a.js');
    write({ 'sub/b.js': '', 'main.js': "import './sub/b.js';" });
    await untilBuilt('sub/b.js');
    assert.deepEqual(traces.at(-1).loadOrder(), [at('sub/b.js'), at('main.js')]);
  });

  test('a new config file starts a build, and a broken one can be mended', async (t) => {
    const files = { 'main.js': "import './a';", 'a.js': "import './main';" };
    const { write, until } = watching(t, files);
    await until(({ warnings }) => warnings.length === 2);
    write({ 'deptree.config.json': { fils: [] } });
    await until(({ errors }) => /Did you mean 'files'/.test(messages(errors)));
    write({ 'deptree.config.json': { files: ['!a.js'] } });
    assert.deepEqual((await until(({ errors }) => errors.length === 0)).warnings, []);
  });
});
