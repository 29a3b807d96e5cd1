'use strict';
// Updating one changed file of monaco-editor, beside tracing it anew in the same warm process.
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
    fs.writeFileSync(file, `${addition(file)}\n${fs.readFileSync(file)}`);
    return file;
  };
  const edits = {
    'an edit that leaves the imports': editor(() => 'void 0;'),
    'an edit that adds an import': editor((file) => `import './${path.relative(path.dirname(file), leaf)}';`),
  };

  const anew = await timeEach(() => {}, traceAnew);
  const rows = [];
  for (const [name, edit] of Object.entries(edits))
    rows.push([name, await timeEach(edit, (file) => live.update([file]))]);
  assert.equal(live.toString(), (await traceAnew()).toString());

  printTable([
    ['Work', 'Time'],
    ...[['a fresh trace', anew], ...rows].map(([name, ms]) => [name, `${ms.toFixed(2)} ms`]),
  ]);
  for (const [name, ms] of rows)
    verdict(anew / ms >= TARGET, `${name}: ${(anew / ms).toFixed(1)}× (target ${TARGET}×)`);
}

main();
