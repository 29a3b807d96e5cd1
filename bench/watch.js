'use strict';
// The memory of a watcher over 50,000 saves, each with an update of its own.
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { watch } = require('..');
const { graphOf, modules, nameOf } = require('./shapes');
const { printTable, verdict } = require('./support');

const FILES = 300;
const SAVES = Number(process.argv[2] ?? 50_000);
const SAMPLES = 5;
/** How much more the last sample may hold than the second. */
const LEVEL = 1.1;

// Waiting for a quiet disk after each save would take most of an hour.
Object.assign(globalThis, { setTimeout: (work) => setImmediate(work), clearTimeout: clearImmediate });

async function main() {
  const cwd = modules(graphOf('bushy', FILES));
  const fileAt = (at) => path.join(cwd, `src/${nameOf(at % FILES)}.js`);
  const originals = Array.from({ length: FILES }, (_, at) => fs.readFileSync(fileAt(at), 'utf8'));
  const watcher = watch(fileAt(0), { cwd });
  const trace = await watcher.ready;

  /** Most saves change an import. One in a hundred names a file that never was, and one replaces its file by renaming. */
  function save(count) {
    const target = count % 100 === 0 ? `./new-${count}.js` : `../${nameOf((count * 7) % FILES)}.js`;
    const draft = count % 100 === 50 ? `${fileAt(count)}.${count}.tmp` : fileAt(count);
    fs.writeFileSync(draft, `import '${target}';\n${originals[count % FILES]}`);
    if (draft !== fileAt(count)) fs.renameSync(draft, fileAt(count));
  }

  const samples = [];
  for (let count = 1; count <= SAVES; count++) {
    save(count);
    await once(watcher, 'update');
    trace.loadOrder();
    if (count % (SAVES / SAMPLES) === 0) samples.push([count, process.memoryUsage.rss() / 2 ** 20]);
  }
  await watcher.close();

  printTable([
    ['Saves', ...samples.map(([count]) => count.toLocaleString('en'))],
    ['Memory', ...samples.map(([, megabytes]) => `${megabytes.toFixed(0)} MB`)],
  ]);
  const growth = samples.at(-1)[1] / samples[1][1];
  verdict(
    growth < LEVEL,
    `the last ${SAVES * (1 - 2 / SAMPLES)} saves leave ${growth.toFixed(2)}× the memory (target under ${LEVEL}×)`,
  );
}

main();
