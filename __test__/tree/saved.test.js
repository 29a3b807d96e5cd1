'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const Original = require('mako-tree');
const { File, Trace, Tree } = require('../..');
const { empty, everythingIn, traced } = require('../support/tracing');

const sample = (name) => fs.readFileSync(path.join(__dirname, '../samples', name));
const STAMP = '2016-02-09T06:40:00.123Z';

test('Buffers, Dates and added properties come back, and text stays text', () => {
  const tree = new Tree();
  const added = {
    raw: Buffer.from([0, 255]),
    stat: { times: [new Date(STAMP)] },
    note: `at ${STAMP}`,
    contents: STAMP,
  };
  Object.assign(tree.addFile(STAMP, true), added, { lookalike: { type: 'Buffer', data: 'text' } });
  const copy = Tree.fromString(tree.toString(2));
  assert.deepEqual(copy.getFile(STAMP).toJSON(), tree.getFile(STAMP).toJSON());
  assert.equal(copy.getFile(STAMP).tree, copy);
});

test('a plain Tree writes what mako-tree writes, and reads it', () => {
  const [ours, theirs] = [new Tree(), new Original()];
  for (const tree of [ours, theirs]) tree.addFile('/a.js', true).addDependency('/b.js').contents = Buffer.from('é');
  assert.equal(ours.toString(), theirs.toString());
  assert.deepEqual(Tree.fromString(theirs.toString()).getFile('/b.js').contents, Buffer.from('é'));
});

test('a saved key cannot change what a File is', () => {
  const tree = Tree.fromString('{"files":[{"path":"a","__proto__":{"x":1}}],"dependencies":[]}');
  for (const file of [tree.getFile('a'), tree.clone().getFile('a')])
    assert(file instanceof File && file.x === undefined);
  assert.match(tree.toString(), /"__proto__":\{"x":1\}/);
});

test('a Trace comes back with its edges, diagnostics and queries', () => {
  const { trace, at } = traced({
    'main.ts': `require('./late'); import a from './a'; import('./gone'); import type { T } from './t'; a()`,
    'a.ts': `import { Erased } from './main'; import './b'`,
    'b.ts': `import './a'`,
    ...empty('late.js', 't.ts', 'dropped.js'),
  });
  trace.addDependency(at('late.js'), at('by-hand.js'));
  trace.removeFile(at('t.ts'), { force: true });
  const copy = Tree.fromString(trace.toString());
  assert(copy instanceof Trace);
  assert.deepEqual(everythingIn(copy), everythingIn(trace));
  assert.deepEqual(copy.bindingsOf('main.ts'), trace.bindingsOf('main.ts'));
  assert.deepEqual([copy.why('b.ts'), copy.affected(['b.ts'])], [trace.why('b.ts'), trace.affected(['b.ts'])]);
  assert.equal(copy.toString(), trace.toString());
  assert.deepEqual(everythingIn(copy.clone()), everythingIn(trace));
});

test('the stored sample of a plain Tree opens whole', () => {
  const tree = Tree.fromString(sample('tree.json'));
  assert.deepEqual(tree.getFiles({ topological: true }), ['/project/logo.png', '/project/index.css']);
  assert.deepEqual(tree.getFile('/project/logo.png').mtime, new Date(STAMP));
  assert.deepEqual(JSON.parse(tree.toString()), JSON.parse(sample('tree.json')));
});

test('the stored sample of format 1 opens whole', () => {
  const trace = Tree.fromString(sample('trace-1.json'));
  assert.deepEqual(trace.loadOrder(), ['/project/shim.js', '/project/a.ts', '/project/main.ts', '/project/page.ts']);
  assert.deepEqual(trace.cycles()[0].files, ['/project/main.ts', '/project/a.ts']);
  assert.equal(trace.diagnostics[0].code, 'missing');
  assert.deepEqual(JSON.parse(trace.toString()), JSON.parse(sample('trace-1.json')));
});

test('a saved tree opens however it was encoded', () => {
  const text = `\ufeff${sample('tree.json')}`;
  for (const input of [text, Buffer.from(text), Buffer.from(text, 'utf16le')])
    assert.equal(Tree.fromString(input).size(), 2);
});

test('truncated, foreign and newer JSON get a clear error', () => {
  const saved = JSON.parse(sample('trace-1.json'));
  const altered = (change) => JSON.stringify({ ...saved, trace: { ...saved.trace, ...change } });
  const inputs = [
    [sample('trace-1.json').subarray(0, 200), 'invalid-tree', /cut short/],
    ['{"name":"a-package"}', 'invalid-tree', /`files` and `dependencies`/],
    ['null', 'invalid-tree', /`files` and `dependencies`/],
    ['{"files":[7],"dependencies":[]}', 'invalid-tree', /files\[0\] has no path/],
    ['{"files":[{"history":["a"]}],"dependencies":[]}', 'invalid-tree', /mako-tree 1\.x/],
    ['{"files":[{"path":"a"}],"dependencies":[["a","b"]]}', 'invalid-tree', /dependencies\[0\]/],
    [altered({ edges: [] }), 'invalid-tree', /trace\.edges/],
    [altered({ links: [] }), 'invalid-tree', /trace\.links/],
    [altered({ version: 3 }), 'newer-format', /format 3.*upgrade/],
    [undefined, 'invalid-argument', /string or a Buffer/],
  ];
  for (const [input, code, message] of inputs) assert.throws(() => Tree.fromString(input), { code, message });
});
