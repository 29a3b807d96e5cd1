'use strict';
const { invalid } = require('../base/errors.js');
const { report } = require('./report');
const { loadSettings } = require('./settings');
const { stderr } = require('./streams');

/** @typedef {import('../../index').Trace} Trace */

const PROGRESS_INTERVAL_MS = 100;

/**
 * Traces, and reports what `ask` answers with the trace's diagnostics: once, or after every change under `--watch`.
 * @param {import('./types').Call} call
 * @param {(trace: Trace) => import('./types').Answer} ask
 * @param {object} [from]
 * @param {string[]} [from.entries]
 * @param {string[]} [from.fallback] What is traced if the config has no entries either.
 * @param {import('../config').Config} [from.settings] For a command that has loaded them itself.
 * @returns {Promise<number>} The exit code.
 */
async function reportOnTrace(call, ask, { entries = call.operands, fallback = [], settings } = {}) {
  settings ??= await loadSettings(call, entries);
  const roots = settings.entries?.length ? settings.entries : fallback;
  if (roots.length === 0) {
    throw invalid('No entry to trace. Name a file, folder or glob, or set `entries` in a config file. See --help.');
  }

  /** @param {Trace} trace */
  const answer = (trace) => report(call, { diagnostics: trace.diagnostics, ...ask(trace) });
  if (call.flags.watch) {
    const watcher = require('../trace/watch').watch(roots, settings.options);
    return require('./watching').keepAnswering(call, watcher, roots.join(' or '), answer);
  }
  if (stderr.isTerminal && !call.flags.quiet) return answer(await traceWithProgress(roots, settings.options));
  return answer(require('../trace/trace.js').traceSync(roots, settings.options));
}

/**
 * A trace that is over at once shows nothing.
 * @param {string[]} entries
 * @param {import('../../index').TraceOptions} options
 */
async function traceWithProgress(entries, options) {
  const CLEAR_LINE = '\r\x1b[K';
  let status = 'Tracing';
  let isShown = false;
  const timer = setInterval(() => {
    stderr.write(`${CLEAR_LINE}${stderr.paint('dim', status)}`);
    isShown = true;
  }, PROGRESS_INTERVAL_MS);
  try {
    return await require('../trace/trace.js').trace(entries, {
      ...options,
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
