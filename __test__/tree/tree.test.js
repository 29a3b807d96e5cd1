'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { File, Tree } = require('../..');
const { seeded } = require('../support/random');

/** A tree from links such as `'a>b'`. */
function treeOf(...links) {
  const tree = new Tree();
  for (const [parent, child] of links.map((link) => link.split('>'))) tree.addFile(parent).addDependency(child);
  return tree;
}

test('a failed call has a code, names the path or the cycle, and changes nothing', () => {
  const tree = treeOf('a>b', 'b>c', 'c>a');
  const before = tree.toString();
  const failures = [
    [() => tree.getFile('z'), 'unknown-file', /z/],
    [() => tree.addDependency('z', 'new'), 'unknown-file', /z/],
    [() => tree.addDependant('z', 'new'), 'unknown-file', /z/],
    [() => tree.addDependency('a', 7), 'invalid-argument', /7/],
    [() => tree.addFile(null), 'invalid-argument', /null/],
    [() => tree.removeFile('b'), 'linked-file', /b.*a/],
    [() => tree.getFiles({ topological: true }), 'cycle', /a → b → c → a/],
    [() => tree.prune(['a', 'z']), 'unknown-file', /z/],
    [() => tree.prune('a'), 'invalid-argument', /array/],
    [() => tree.prune(), 'no-entry', /empty the tree/],
    [() => tree.getFile('a').timeEnd('unstarted'), 'unknown-timer', /unstarted/],
  ];
  for (const [call, code, message] of failures) {
    assert.throws(call, { code, message });
    assert.equal(tree.toString(), before);
  }
});

test('while no file is flagged, the sources are the entries', () => {
  const tree = treeOf('a>shared', 'b>shared', 'b>own');
  assert.deepEqual(tree.getEntries(), ['a', 'b']);
  assert.deepEqual(tree.getEntries({ from: 'own' }), ['b']);
  assert.deepEqual([tree.isSource('a'), tree.isSource('own'), tree.isEntry('a')], [true, false, false]);
  tree.getFile('a').entry = true;
  assert.deepEqual(tree.getEntries({ objects: true }), [tree.getFile('a')]);
  tree.prune();
  assert.deepEqual(tree.getFiles(), ['a', 'shared']);
});

test('removeCycles leaves a topological order, with every file still reachable', () => {
  for (let seed = 1; seed <= 100; seed++) {
    const { below, pick } = seeded(seed);
    const tree = new Tree();
    tree.addFile('entry', true);
    for (let link = 0; link < 30; link++)
      tree.addDependency(pick(tree.getFiles()), pick(['entry', `${below(10)}`, `${below(10)}`]));
    const size = tree.size();
    tree.removeCycles();
    tree.prune();
    assert.equal(tree.getFiles({ topological: true }).length, size, `seed ${seed}`);
  }
});

test('a clone is independent, and its files are shallow copies', () => {
  const tree = treeOf('a>b');
  const original = Object.assign(tree.getFile('b'), { stat: { size: 1 } });
  const clone = tree.clone();
  const copy = clone.getFile('b');
  assert(copy !== original && copy instanceof File && copy.tree === clone && copy.stat === original.stat);
  copy.addDependency('c');
  tree.removeFile('a', { force: true });
  assert.deepEqual([tree.getFiles(), clone.getFiles({ topological: true })], [['b'], ['c', 'b', 'a']]);
});

test('timers add up by label, and stay out of clones and JSON', () => {
  const tree = treeOf('a>b');
  const before = tree.toString();
  const elapsed = tree.getFiles({ objects: true }).map((file) => {
    file.time('read');
    return file.timeEnd('read');
  });
  const nanoseconds = ([seconds, rest]) => seconds * 1e9 + rest;
  assert.equal(nanoseconds(tree.timing().get('read')), nanoseconds(elapsed[0]) + nanoseconds(elapsed[1]));
  assert.deepEqual(tree.getFile('a').timing, new Map([['read', elapsed[0]]]));
  assert.equal(tree.clone().timing().size, 0);
  assert.equal(tree.toString(), before);
});

test('dirty resets the type and asks for analysis', () => {
  const file = Object.assign(new File('/a.Coffee'), { type: 'js', analyzed: true });
  file.dirty();
  assert.deepEqual([file.type, file.analyzed], ['coffee', false]);
});

test('a long chain overflows no stack', () => {
  const length = 200_000;
  const tree = new Tree();
  tree.addFile('0', true);
  for (let at = 1; at <= length; at++) tree.addDependency(`${at - 1}`, `${at % length}`);
  assert.throws(() => tree.getFiles({ topological: true }), { message: /^.{50,300}$/ });
  tree.removeCycles();
  tree.prune();
  assert.equal(tree.getFiles({ topological: true }).at(-1), '0');
  assert.equal(tree.dependenciesOf('0', { recursive: true }).length, length - 1);
});
