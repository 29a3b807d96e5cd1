'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { Tree, Trace } = require('../..');
const { empty, traced } = require('../support/tracing');

const DIAMOND = {
  'main.js': `import './long.js'; import('./lazy.js')`,
  'long.js': `import './longer.js'`,
  'longer.js': `import './leaf.js'`,
  'lazy.js': `import './leaf.js'`,
  ...empty('leaf.js', 'unused.js'),
};

test('a Trace is a Tree whose entries are flagged', () => {
  const { trace, at } = traced(DIAMOND);
  assert(trace instanceof Tree && trace instanceof Trace);
  assert.deepEqual(trace.getEntries(), [at('main.js')]);
  assert.equal(trace.getFile(at('leaf.js')), trace.dependenciesOf(at('lazy.js'), { objects: true })[0]);
  assert.deepEqual([trace.isEntry(at('main.js')), trace.isEntry(at('leaf.js'))], [true, false]);
});

test('why gives a shortest chain, or null', () => {
  const { trace, short } = traced(DIAMOND);
  assert.deepEqual(trace.why('leaf.js').map(short), ['main.js', 'lazy.js', 'leaf.js']);
  assert.deepEqual(trace.why('leaf.js', { from: 'long.js' }).map(short), ['long.js', 'longer.js', 'leaf.js']);
  assert.deepEqual(trace.why('main.js').map(short), ['main.js']);
  assert.equal(trace.why('unused.js'), null);
  assert.equal(trace.why('main.js', { from: 'leaf.js' }), null);
});

test('affected gives the files and all that depend on them', () => {
  const { trace, short } = traced(DIAMOND);
  assert.deepEqual(trace.affected(['longer.js', 'unused.js']).map(short), ['main.js', 'long.js', 'longer.js']);
  assert.deepEqual(trace.affected([]), []);
});

test('a deleted or excluded file affects the files that name it', () => {
  const files = {
    'main.js': `import './a.js'; import './b.js'`,
    'a.js': `require('./gone')`,
    'b.js': `import './out.js'`,
  };
  const { trace, short } = traced({ ...files, 'out.js': '' }, { files: ['!out.js'] });
  assert.deepEqual(trace.affected(['gone/index.js']).map(short), ['main.js', 'a.js']);
  assert.deepEqual(trace.affected(['out.js']).map(short), ['main.js', 'b.js']);
  assert.deepEqual(trace.affected(['never-was.js']), []);
});

test('a folder affects what it holds, or held', () => {
  const { trace, short } = traced({
    'main.js': `import './a.js'; import './lib/b.js'`,
    'a.js': `import './gone/c.js'`,
    'lib/b.js': '',
  });
  assert.deepEqual(trace.affected(['lib']).map(short), ['main.js', 'lib/b.js']);
  assert.deepEqual(trace.affected(['gone']).map(short), ['main.js', 'a.js']);
});

test('queries take a path through a link', () => {
  const { trace, at, root } = traced(DIAMOND);
  fs.symlinkSync(root, at('link'), 'junction');
  assert.deepEqual(trace.edgesOf(at('link/long.js')), trace.edgesOf(at('long.js')));
  assert.throws(() => trace.edgesOf('unused.js'), { code: 'unknown-file', message: /unused\.js/ });
});

test('a link added by hand is a load edge in every query, and one removed by hand is excluded', () => {
  const { trace, at, order, edges, cycles } = traced(DIAMOND);
  trace.addDependency(at('leaf.js'), at('unused.js'));
  trace.removeDependency(at('main.js'), at('long.js'));
  assert.deepEqual(edges('leaf.js'), ['load manual unused.js']);
  assert.deepEqual(edges('main.js'), ['load import excluded:./long.js', 'lazy dynamic-import lazy.js']);
  assert.deepEqual(order(), ['main.js', 'unused.js', 'leaf.js', 'lazy.js']);
  trace.addDependency(at('unused.js'), at('lazy.js'));
  assert.deepEqual(cycles(), [['lazy.js', 'leaf.js', 'unused.js']]);
});

test('the topological sort and removeCycles heed load edges only', () => {
  const { trace, at, short } = traced({ 'a.js': `import './b.js'`, 'b.js': `import('./a.js')` });
  assert.deepEqual(trace.getFiles({ topological: true }).map(short), ['b.js', 'a.js']);
  trace.removeCycles();
  assert(trace.hasDependency(at('b.js'), at('a.js')));
});
