'use strict';
// Runs a trace to its end, answering what the addon asks of the caller's functions.
const { failure } = require('../base/errors.js');
const native = require('../base/native.js');

/**
 * @typedef {import('../base/native-types').Snapshot} Snapshot
 * @typedef {import('../../index').TraceOptions} TraceOptions
 * @typedef {Pick<TraceOptions, 'signal' | 'onProgress'>} Observers
 */

const PROGRESS_INTERVAL_MS = 30;

/** @type {Set<import('../base/native-types').Tracer>} */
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

  /**
   * @param {import('../options').Request} request
   * @param {import('../base/native-types').Disk} [disk]
   */
  constructor({ entries, options, callbacks }, disk) {
    this.#native = native.createTracer(entries, JSON.stringify(options), disk);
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
    const { askCallbacks } = require('../options/filespecs.js');
    this.#native.answer(questions.map(({ option, name }) => askCallbacks(this.#callbacks[option], name)));
  }
}

module.exports = { Tracer };
