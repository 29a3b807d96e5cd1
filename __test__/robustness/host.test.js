'use strict';
// The addon lives in someone's build, which must outlive it. Each case runs in a process of its own.
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const path = require('node:path');
const { test } = require('node:test');
const { trace, traceSync } = require('../..');
const { installed } = require('../support/project');

const PRODUCT = path.join(__dirname, '../..');
const SMALL = path.join(installed('rxjs'), 'src/internal/operators/map.ts');
const LARGE = path.join(installed('webpack'), 'lib/index.js');

/** Runs a function, which gets the paths above, in a new process, and gives what it prints. */
function inProcess(main, { env, flags = [] } = {}) {
  const code = `(${main})(${JSON.stringify({ PRODUCT, SMALL, LARGE })})`;
  const options = { encoding: 'utf8', env: { ...process.env, ...env }, maxBuffer: 1 << 28 };
  const { status, signal, stdout, stderr } = spawnSync(process.execPath, [...flags, '-e', code], options);
  assert.deepEqual({ status, signal, stderr }, { status: 0, signal: null, stderr: '' });
  return stdout.trim();
}

test('workers load the addon and exit, one after another', () => {
  const printed = inProcess(async ({ PRODUCT, SMALL }) => {
    const { Worker } = require('node:worker_threads');
    const code = `const w = require('node:worker_threads'); require(w.workerData[0]).trace(w.workerData[1]).then((t) => w.parentPort.postMessage(t.size() > 1))`;
    for (let round = 0; round < 4; round++) {
      const worker = new Worker(code, { eval: true, workerData: [PRODUCT, SMALL] }).on('message', console.log);
      await require('node:events').once(worker, 'exit');
    }
  });
  assert.equal(printed, 'true\ntrue\ntrue\ntrue');
});

test('workers are terminated in mid-trace', () => {
  const printed = inProcess(async ({ PRODUCT, LARGE }) => {
    const { Worker } = require('node:worker_threads');
    for (const method of ['trace', 'traceSync', 'trace', 'traceSync']) {
      const code = `const w = require('node:worker_threads'); const run = require(w.workerData[0]).${method};
        w.parentPort.postMessage('go'); (async () => { for (;;) await run(w.workerData[1], { onProgress() {} }) })()`;
      const worker = new Worker(code, { eval: true, workerData: [PRODUCT, LARGE] });
      await require('node:events').once(worker, 'message');
      await require('node:timers/promises').setTimeout(10);
      await worker.terminate();
    }
    console.log(require(PRODUCT).traceSync(LARGE).size() > 100);
  });
  assert.equal(printed, 'true');
});

test('process.exit ends a running trace', () => {
  const printed = inProcess(({ PRODUCT, LARGE }) => {
    for (let count = 0; count < 8; count++)
      require(PRODUCT)
        .trace(LARGE, { thorough: true })
        .then(() => console.log('done'));
    process.exit(0);
  });
  assert.equal(printed, '');
});

test('concurrent traces, some of them aborted, do not disturb each other', async () => {
  const expected = traceSync(SMALL).toString();
  const controller = new AbortController();
  const traces = Array.from({ length: 24 }, (_, at) => trace(SMALL, at % 3 ? {} : { signal: controller.signal }));
  controller.abort();
  for (const [at, { value, reason }] of (await Promise.allSettled(traces)).entries()) {
    assert.equal(value?.toString() ?? reason.name, at % 3 ? expected : 'AbortError');
  }
});

test('the output is the same on one thread and on many', () => {
  const print = ({ PRODUCT, LARGE }) => console.log(require(PRODUCT).traceSync(LARGE).toString());
  const [one, many] = ['1', '8'].map((threads) => inProcess(print, { env: { RAYON_NUM_THREADS: threads } }));
  assert(one.length > 100_000 && one === many);
});
