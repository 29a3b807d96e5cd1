'use strict';
// How time and memory grow with the number of files, and that dropped trees and traces are given back.
const fs = require('node:fs');
const path = require('node:path');
const Tree = require('..');
const { seeded } = require('../__test__/support/random');
const { corpus, inFreshProcess, median, printTable, scratchFolder, time, verdict } = require('./support');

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
  trees: [10_000, () => buildTree('a chain', 1000).getFiles({ topological: true })],
  traces: [1000, () => Tree.traceSync('src/index.ts', { cwd: corpus('rxjs') }).loadOrder()],
};

/** What runs in a fresh process. */
const JOBS = {
  shape: (shape, size) =>
    time(() => {
      const tree = buildTree(shape, Number(size));
      tree.getFiles({ topological: true });
      tree.clone().prune(['0']);
    }),
  /** Megabytes after half of the rounds and after all, with no turn of the event loop. V8 sizes its own heap as it likes. */
  loop: (name) =>
    [1, 2].map(() => {
      const [rounds, work] = LOOPS[name];
      for (let round = 0; round < rounds / 2; round++) work();
      const { rss, heapTotal } = process.memoryUsage();
      return (rss - heapTotal) / 2 ** 20;
    }),
};

/** Files of about 1 KB in folders of 100, each of which imports two new files and three at random. */
function generate(count) {
  const folder = scratchFolder();
  const { below } = seeded(1);
  const nameOf = (at) => `d${Math.floor(at / 100)}/f${at}.js`;
  const body = 'export function f(a, b) { return a.map((item) => item * b).filter(Boolean); }\n'.repeat(10);
  for (let at = 0; at < count; at++) {
    const targets = [2 * at + 1, 2 * at + 2, below(count), below(count), below(count)].filter((to) => to < count);
    if (at % 100 === 0) fs.mkdirSync(path.dirname(path.join(folder, nameOf(at))));
    fs.writeFileSync(
      path.join(folder, nameOf(at)),
      targets.map((to) => `import '../${nameOf(to)}';\n`).join('') + body,
    );
  }
  return folder;
}

function measureTraces() {
  const oneTrace = (...args) => inFreshProcess(path.join(__dirname, 'one-trace.js'), ...args);
  const bare = oneTrace('bare Node', '.', '').megabytes;
  const results = [10_000, 100_000].map((count) => {
    const folder = generate(count);
    const runs = [1, 2, 3].map(() => oneTrace('deptree-native', folder, 'd0/f0.js'));
    return { ...runs[0], ms: median(runs.map(({ ms }) => ms)) };
  });
  const rows = results.map(({ files, ms, megabytes }) => [
    files.length,
    `${ms.toFixed(0)} ms`,
    `${megabytes.toFixed(0)} MB`,
  ]);
  printTable([['Files traced', 'Time', 'Peak memory'], ...rows]);
  const [small, large] = results;
  const growth = [large.ms / small.ms, (large.megabytes - bare) / (small.megabytes - bare)];
  const claim = `10× the files take ${growth[0].toFixed(1)}× the time and ${growth[1].toFixed(1)}× the memory`;
  verdict(Math.max(...growth) < LINEAR, claim);
  verdict(large.megabytes < 1024, `${large.megabytes.toFixed(0)} MB at 100,000 files (target under 1 GB)`);
}

function main() {
  measureTraces();
  for (const [shape, [size]] of Object.entries(SHAPES)) {
    const [small, large] = [size / 10, size].map((count) => inFreshProcess(__filename, 'shape', shape, `${count}`));
    const times = `${large.toFixed(0)} ms for ${size} files, ${small.toFixed(0)} ms for a tenth`;
    verdict(large / small < LINEAR, `building, sorting, cloning and pruning ${shape}: ${times}`);
  }
  for (const [name, [rounds]] of Object.entries(LOOPS)) {
    const [half, all] = inFreshProcess(__filename, 'loop', name);
    verdict(
      all < half * 1.15,
      `${rounds} dropped ${name}: ${all.toFixed(0)} MB outside the JS heap, and ${half.toFixed(0)} MB halfway`,
    );
  }
}

const [job, ...args] = process.argv.slice(2);
if (job) console.log(JSON.stringify(JOBS[job](...args)));
else main();
