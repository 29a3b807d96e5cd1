'use strict';
// Runs a trace to its end, answering what the addon asks of the caller's functions.
const { failure } = require('./errors.js');
const native = require('./native.js');
const { readRequest } = require('./options.js');
const { Trace, adopt } = require('./trace.js');

/**
 * @typedef {import('./native-types').Snapshot} Snapshot
 * @typedef {import('../index').TraceOptions} TraceOptions
 * @typedef {Pick<TraceOptions, 'signal' | 'onProgress'>} Observers
 */

const PROGRESS_INTERVAL_MS = 30;

/** @type {Set<import('./native-types').Tracer>} */
const running = new Set();
/** Node waits for background work before it exits. */
function abortAll() {
  for (const tracer of running) tracer.abort();
}

/** @param {AbortSignal} [signal] */
function throwIfAborted(signal) {
  if (signal?.aborted)
    throw failure('ABORT_ERR', 'The trace was aborted', { name: 'AbortError', cause: signal.reason });
}

class Tracer {
  #native;
  #callbacks;

  /** @param {import('./options').Request} request */
  constructor({ entries, options, callbacks }) {
    this.#native = native.createTracer(entries, JSON.stringify(options));
    this.#callbacks = callbacks;
  }

  /**
   * Forgets what changes at `paths` may have outdated, and gives their real paths.
   * @param {string[]} paths
   */
  invalidate(paths) {
    return this.#native.invalidate(paths);
  }

  /** @param {Observers} [observers] */
  runSync({ signal, onProgress } = {}) {
    for (;;) {
      throwIfAborted(signal);
      this.#native.advanceSync();
      const snapshot = this.#takeOutcome();
      onProgress?.(...this.#native.progress());
      if (snapshot) return snapshot;
    }
  }

  /** @param {Observers} [observers] */
  async run({ signal, onProgress } = {}) {
    const abort = () => this.#native.abort();
    /** @type {unknown[]} What `onProgress` threw, which must reach the caller and not the timer. */
    const thrown = [];
    let told = '0,0';
    const tell = () => {
      const progress = this.#native.progress();
      try {
        if (told !== String(progress) && thrown.length === 0) onProgress?.(...progress);
        told = String(progress);
      } catch (error) {
        thrown.push(error);
        abort();
      }
    };
    const timer = onProgress && setInterval(tell, PROGRESS_INTERVAL_MS);
    signal?.addEventListener('abort', abort);
    if (running.add(this.#native).size === 1) process.on('exit', abortAll);
    try {
      for (;;) {
        throwIfAborted(signal);
        await this.#native.advance();
        if (onProgress) tell();
        if (thrown.length > 0) throw thrown[0];
        throwIfAborted(signal);
        const snapshot = this.#takeOutcome();
        if (snapshot) return snapshot;
      }
    } finally {
      clearInterval(timer);
      signal?.removeEventListener('abort', abort);
      running.delete(this.#native);
      if (running.size === 0) process.off('exit', abortAll);
    }
  }

  /** @returns {Snapshot | undefined} Nothing if the trace stopped for answers, which it now has. */
  #takeOutcome() {
    const outcome = this.#native.outcome();
    if (typeof outcome !== 'string') return outcome;
    /** @type {{ option: string, name: string }[]} */
    const questions = JSON.parse(outcome);
    const { askCallbacks } = require('./filespecs.js');
    this.#native.answer(questions.map(({ option, name }) => askCallbacks(this.#callbacks[option], name)));
  }
}

/**
 * Traces into a subclass of Trace, for a format that offers more than its queries.
 * @template {Trace} Result
 * @param {new () => Result} Subclass
 * @param {string | string[]} entries
 * @param {TraceOptions} [options]
 */
async function traceAs(Subclass, entries, options) {
  const request = readRequest(entries, options);
  const tracer = new Tracer(request);
  return adopt(new Subclass(), await tracer.run(options), { request, tracer });
}

/** @type {(entries: string | string[], options?: TraceOptions) => Promise<Trace>} */
const trace = (entries, options) => traceAs(Trace, entries, options);

/** @type {(entries: string | string[], options?: TraceOptions) => Trace} */
function traceSync(entries, options) {
  const request = readRequest(entries, options);
  const tracer = new Tracer(request);
  return adopt(new Trace(), tracer.runSync(options), { request, tracer });
}

module.exports = { Tracer, trace, traceAs, traceSync };
