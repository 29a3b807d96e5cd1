'use strict';
// Tree beside mako-tree and dependency-graph, on 10,000 files and 40,000 links.
const assert = require('node:assert/strict');
const { DepGraph } = require('dependency-graph');
const MakoTree = require('mako-tree');
const Tree = require('..');
const { seeded } = require('../__test__/support/random');
const { median, printTable, time, verdict } = require('./support');

const { below } = seeded(1);
const files = Array.from({ length: 10_000 }, (_, at) => `/project/src/folder${at % 100}/file${at}.js`);
const links = files.slice(1).flatMap((child, at) => Array.from({ length: 4 }, () => [files[below(at + 1)], child]));
const [entry] = files;

/** Building and cloning end with a query, so that work put off until then counts. */
const treeOperations = (Class) => ({
  build() {
    const tree = new Class();
    tree.addFile(entry, true);
    for (const [parent, child] of links) tree.addDependency(parent, child);
    tree.dependenciesOf(entry);
    return tree;
  },
  'direct look-ups': (tree) => files.map((file) => tree.dependenciesOf(file)),
  clone: (tree) => tree.clone().dependenciesOf(entry),
  'topological order': (tree) => tree.getFiles({ topological: true }),
  'recursive look-up': (tree) => tree.dependenciesOf(entry, { recursive: true }),
  prune: (tree) => tree.prune(),
  removeCycles: (tree) => tree.removeCycles(),
});

const graphOperations = {
  build() {
    const graph = new DepGraph();
    graph.addNode(entry);
    for (const [parent, child] of links) {
      graph.addNode(child);
      graph.addDependency(parent, child);
    }
    graph.directDependenciesOf(entry);
    return graph;
  },
  'direct look-ups': (graph) => files.map((file) => graph.directDependenciesOf(file)),
  clone: (graph) => graph.clone().directDependenciesOf(entry),
  'topological order': (graph) => graph.overallOrder(),
  'recursive look-up': (graph) => graph.dependenciesOf(entry),
};

const TARGETS = {
  build: 4,
  'direct look-ups': 2,
  clone: 8,
  'topological order': 20,
  'recursive look-up': 20,
  prune: 20,
  removeCycles: 200,
};

function measure(operations, name, runs) {
  const run = () => {
    const subject = operations.build();
    return time(() => operations[name](subject));
  };
  return operations[name] ? median(Array.from({ length: runs }, run)) : Infinity;
}

const [ours, original] = [Tree, MakoTree].map(treeOperations);
for (const name of ['direct look-ups', 'topological order', 'recursive look-up']) {
  assert.deepEqual(ours[name](ours.build()), original[name](original.build()), name);
}

const rows = Object.keys(TARGETS).map((name) => [
  name,
  measure(ours, name, 31),
  measure(original, name, name === 'removeCycles' ? 1 : 5),
  measure(graphOperations, name, 31),
]);
const cell = (ms) => (ms === Infinity ? 'not offered' : `${ms.toFixed(ms < 10 ? 2 : 0)} ms`);
printTable([
  ['Operation', 'deptree-native', 'mako-tree', 'dependency-graph'],
  ...rows.map(([name, ...times]) => [name, ...times.map(cell)]),
]);
for (const [name, own, mako, plain] of rows) {
  verdict(mako / own >= TARGETS[name], `${name}: ${(mako / own).toFixed(1)}× mako-tree (target ${TARGETS[name]}×)`);
  if (plain < Infinity) verdict(own <= plain, `${name}: ${(plain / own).toFixed(1)}× dependency-graph (target 1×)`);
}
