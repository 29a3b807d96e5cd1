'use strict';
const { report } = require('./report');
const { loadSettings } = require('./settings');
const { stderr } = require('./streams');

/**
 * @typedef {import('../../index').Trace} Trace
 * @typedef {object} Plan
 * @property {string} what
 * @property {(observers: Pick<import('../../index').TraceOptions, 'onProgress'>) => Promise<Trace>} start
 * @property {() => Trace} startSync
 */

const PROGRESS_INTERVAL_MS = 100;

/**
 * Traces, and reports what `ask` answers with the trace's diagnostics: once, or after every change under `--watch`.
 * @param {import('./types').Call} call
 * @param {(trace: Trace) => import('./types').Answer} ask
 * @param {object} [from]
 * @param {string[]} [from.entries]
 * @param {string[]} [from.fallback] What is traced if the config has no entries either.
 * @param {import('../config').Config} [from.settings] For a command that has loaded them itself.
 * @param {boolean} [from.wantsProject] Add the config's entries to the project, where others would trace only those.
 * @returns {Promise<number>} The exit code.
 */
async function reportOnTrace(call, ask, { entries = call.operands, settings, ...from } = {}) {
  settings ??= await loadSettings(call, entries);
  const { what, start, startSync } = planOf(settings, {
    ...from,
    wantsProject: from.wantsProject && entries.length === 0,
  });

  /** @param {Trace} trace */
  const answer = (trace) => report(call, { diagnostics: trace.diagnostics, ...ask(trace) });
  if (call.flags.watch) {
    const watcher = new (require('../trace/watch').Watcher)(() => start({}), settings.options);
    return require('./watching').keepAnswering(call, watcher, what, answer);
  }
  return answer(stderr.isTerminal && !call.flags.quiet ? await withProgress(start) : startSync());
}

/**
 * Chooses between a trace of some entries and one of the project.
 * @param {import('../config').Config} settings
 * @param {{ fallback?: string[], wantsProject?: boolean }} from
 * @returns {Plan}
 */
function planOf({ entries, options, production }, { fallback = [], wantsProject }) {
  if (entries.length > 0 && !wantsProject && !production) {
    const { trace, traceSync } = require('../trace/trace.js');
    return {
      what: entries.join(' or '),
      start: (observers) => trace(entries, { ...options, ...observers }),
      startSync: () => traceSync(entries, options),
    };
  }
  const { start, startSync } = /** @type {any} */ (require('../project/index.js'));
  const givenOnly = entries.length === 0 && fallback.length > 0 && !production;
  const wishes = { ...options, entries: givenOnly ? fallback : entries, production };
  return {
    what: givenOnly ? fallback.join(' or ') : "the project's sources",
    start: (observers) => start({ ...wishes, ...observers }, givenOnly),
    startSync: () => startSync(wishes, givenOnly),
  };
}

/**
 * A trace that is over at once shows nothing.
 * @param {Plan['start']} start
 */
async function withProgress(start) {
  const CLEAR_LINE = '\r\x1b[K';
  let status = 'Tracing';
  let isShown = false;
  const timer = setInterval(() => {
    stderr.write(`${CLEAR_LINE}${stderr.paint('dim', status)}`);
    isShown = true;
  }, PROGRESS_INTERVAL_MS);
  try {
    return await start({
      onProgress(done, found) {
        status = `Tracing: ${done} of ${found} files`;
      },
    });
  } finally {
    clearInterval(timer);
    if (isShown) stderr.write(CLEAR_LINE);
  }
}

module.exports = { reportOnTrace };
