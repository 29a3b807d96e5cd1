'use strict';
// How time and memory grow with the number of files, and that dropped trees and traces are given back.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const Tree = require('..');
const { graphOf, modules, monorepo, nameOf } = require('./shapes');
const { corpus, inFreshProcess, median, peakMegabytes, printTable, time, verdict } = require('./support');

/** Ten times the input may cost this much more, which leaves room for cache misses. Quadratic work would cost 100. */
const LINEAR = 25;

const SHAPES = {
  'a chain': [1_000_000, (tree, at) => tree.addDependency(`${at - 1}`, `${at}`)],
  'one file’s dependencies': [100_000, (tree, at) => tree.addDependency('0', `${at}`)],
  'one file’s dependants': [100_000, (tree, at) => tree.addDependant('0', `${at}`)],
};

function buildTree(shape, size) {
  const tree = new Tree();
  tree.addFile('0');
  for (let at = 1; at < size; at++) SHAPES[shape][1](tree, at);
  return tree;
}

const LOOPS = {
  'trees of 1,000 files': [10_000, () => buildTree('a chain', 1000).getFiles({ topological: true })],
  'traces of rxjs': [1000, () => Tree.traceSync('src/index.ts', { cwd: corpus('rxjs') }).loadOrder()],
};

/** What runs in a fresh process. */
const JOBS = {
  shape(shape, size) {
    const ms = time(() => {
      const tree = buildTree(shape, Number(size));
      tree.getFiles({ topological: true });
      tree.clone().prune(['0']);
    });
    return { ms, megabytes: peakMegabytes() };
  },
  /** Megabytes after half of the rounds and after all, with no turn of the event loop. V8 sizes its own heap as it likes. */
  loop: (name) =>
    [1, 2].map(() => {
      const [rounds, work] = LOOPS[name];
      for (let round = 0; round < rounds / 2; round++) work();
      const { rss, heapTotal } = process.memoryUsage();
      return (rss - heapTotal) / 2 ** 20;
    }),
};

/** Each: the tool of one-trace.js, its project, the files in the larger, and how much more time they may take. */
const TRACES = {
  'A trace': ['deptree-native', modules, 100_000, LINEAR],
  'A project': ['project', modules, 50_000, 12],
  'A project with a workspace for each 100 files': ['project', monorepo, 50_000, 12],
};

const oneTrace = (...args) => inFreshProcess(path.join(__dirname, 'one-trace.js'), ...args);

function measureTrace(tool, generate, count) {
  const folder = generate(graphOf('bushy', count));
  const runs = [1, 2, 3].map(() => oneTrace(tool, folder, `src/${nameOf(0)}.js`));
  fs.rmSync(folder, { recursive: true });
  assert(runs[0].files.length >= count);
  return { megabytes: runs[0].megabytes, ms: median(runs.map(({ ms }) => ms)) };
}

function measureGrowth() {
  const rows = [
    ...Object.entries(TRACES).map(([name, [tool, generate, size, target]]) => {
      return { name, size, target, results: [size / 10, size].map((count) => measureTrace(tool, generate, count)) };
    }),
    ...Object.entries(SHAPES).map(([shape, [size]]) => {
      const results = [size / 10, size].map((count) => inFreshProcess(__filename, 'shape', shape, `${count}`));
      return { name: `A \`Tree\` of ${shape}`, size, target: LINEAR, results };
    }),
  ];
  const cell = ({ ms, megabytes }) => `${ms.toFixed(0)} ms, ${megabytes.toFixed(0)} MB`;
  printTable([
    ['Work', 'Files', 'A tenth of them', 'All of them'],
    ...rows.map(({ name, size, results }) => [name, size.toLocaleString('en'), ...results.map(cell)]),
  ]);
  const bare = oneTrace('bare Node', '.').megabytes;
  for (const { name, target, results } of rows) {
    const [small, large] = results;
    const growth = [large.ms / small.ms, (large.megabytes - bare) / (small.megabytes - bare)];
    const [slower, larger] = growth.map((ratio) => ratio.toFixed(1));
    verdict(
      Math.max(...growth) <= target,
      `${name}: ${slower}× the time and ${larger}× the memory (target ${target}×)`,
    );
  }
  const { megabytes } = rows[0].results[1];
  verdict(megabytes < 1024, `${megabytes.toFixed(0)} MB for the largest trace (target under 1 GB)`);
}

function measureLoops() {
  const rows = Object.entries(LOOPS).map(([name, [rounds]]) => [
    `${rounds.toLocaleString('en')} ${name}`,
    ...inFreshProcess(__filename, 'loop', name),
  ]);
  printTable([
    ['Made and dropped in one loop', 'Memory outside the JS heap, halfway', 'At the end'],
    ...rows.map(([name, ...sizes]) => [name, ...sizes.map((megabytes) => `${megabytes.toFixed(0)} MB`)]),
  ]);
  for (const [name, half, all] of rows) verdict(all < half * 1.15, `${name} are given back`);
}

function main() {
  measureGrowth();
  measureLoops();
}

const [job, ...args] = process.argv.slice(2);
if (job) console.log(JSON.stringify(JOBS[job](...args)));
else main();
