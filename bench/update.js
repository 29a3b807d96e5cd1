'use strict';
// Updating one changed, new or deleted file of monaco-editor, beside tracing it anew in the same warm process.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { trace } = require('..');
const { CORPORA, corpus, median, printTable, scratchFolder, verdict } = require('./support');

const RUNS = 41;
const TARGET = 20;

async function timeEach(prepare, work) {
  const times = [];
  for (let run = 0; run < RUNS; run++) {
    const subject = prepare(run);
    const start = performance.now();
    await work(subject);
    times.push(performance.now() - start);
  }
  return median(times);
}

async function main() {
  const cwd = scratchFolder();
  fs.cpSync(path.join(corpus('monaco-editor'), 'esm'), path.join(cwd, 'esm'), { recursive: true });
  const traceAnew = () => trace(CORPORA['monaco-editor'], { cwd });
  const live = await traceAnew();
  const scripts = live.getFiles().filter((file) => file.endsWith('.js'));
  const leaf = scripts.findLast((file) => live.dependenciesOf(file).length === 0);

  /** Changes a different file each time, from all over the graph. */
  const editor = (addition) => (run) => {
    const file = scripts[Math.floor((run * scripts.length) / RUNS)];
    fs.writeFileSync(file, `${addition(file, run)}\n${fs.readFileSync(file)}`);
    return file;
  };
  const fresh = (run) => path.join(path.dirname(scripts[Math.floor((run * scripts.length) / RUNS)]), `fresh${run}.js`);
  const create = (run) => {
    fs.writeFileSync(fresh(run), '');
    return fresh(run);
  };
  const remove = (run) => {
    fs.rmSync(fresh(run));
    return fresh(run);
  };
  const importFresh = editor((_, run) => `import './fresh${run}.js';`);

  const anew = await timeEach(() => {}, traceAnew);
  const rows = [];
  async function measure(name, change) {
    rows.push([name, await timeEach(change, (file) => live.update([file]))]);
    assert.equal(live.toString(), (await traceAnew()).toString(), name);
  }
  await measure(
    'An edit that leaves the imports',
    editor(() => 'void 0;'),
  );
  await measure(
    'An edit that adds an import',
    editor((file) => `import './${path.relative(path.dirname(file), leaf)}';`),
  );
  await measure('A new file that nothing imports', create);
  await measure('Deleting it', remove);
  await live.update(Array.from({ length: RUNS }, (_, run) => importFresh(run)));
  await measure('A new file that an import was missing', create);
  await measure('Deleting that', remove);

  printTable([
    ['Change', 'Time', 'Ratio'],
    ['None: a fresh trace', `${anew.toFixed(1)} ms`, ''],
    ...rows.map(([name, ms]) => [name, `${ms.toFixed(1)} ms`, `${(anew / ms).toFixed(0)}×`]),
  ]);
  for (const [name, ms] of rows) {
    verdict(anew / ms >= TARGET, `${name}: ${(anew / ms).toFixed(1)}× (target ${TARGET}×)`);
  }
}

main();
