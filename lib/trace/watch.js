'use strict';
// Keeps a Trace current as the disk changes.
const { EventEmitter } = require('node:events');

/**
 * @typedef {import('../../index').Trace} Trace
 * @typedef {Awaited<ReturnType<Trace['update']>>} Changes
 */

/** A burst is over once the disk has been quiet this long. */
const QUIET_MS = 50;
/** A disk that is never quiet still gets updates this often. */
const LONGEST_WAIT_MS = 1000;

class Watcher extends EventEmitter {
  /** @type {Trace | undefined} */
  trace;
  /** @type {Promise<Trace>} */
  ready;

  #disk;
  #signal;
  #closed = false;
  /** @type {Set<string>} */
  #pending = new Set();
  #pendingSince = 0;
  /** @type {NodeJS.Timeout | undefined} */
  #timer;
  /** @type {Promise<unknown>} The first trace and then each update, one at a time. */
  #work;
  #failed = false;
  #onAbort = () => this.close();

  /**
   * @param {() => Promise<Trace>} begin Makes the first trace.
   * @param {import('../../index').TraceOptions} [options] Those of that trace.
   */
  constructor(begin, options) {
    super();
    const { DiskWatch } = require('./watch-disk');
    this.#disk = new DiskWatch({
      cwd: typeof options?.cwd === 'string' ? options.cwd : '.',
      onChange: (path) => this.#notice(path),
      onError: (error) => this.#report(error),
    });
    this.#signal = options?.signal instanceof AbortSignal ? options.signal : undefined;
    this.#signal?.addEventListener('abort', this.#onAbort);
    const started = this.#start(begin);
    this.#work = started.then(
      (trace) => this.#announce('ready', trace),
      (error) => {
        // A failed start is told once: to a listener if there is one, else to whoever awaits `ready`.
        if (this.#closed || this.listenerCount('error') > 0) this.ready.catch(() => {});
        if (this.listenerCount('error') > 0) this.#report(error);
        this.close();
      },
    );
    this.ready = started.then((trace) => trace);
  }

  /** Stops watching. No event follows, and nothing keeps the process alive. */
  async close() {
    this.#closed = true;
    this.#signal?.removeEventListener('abort', this.#onAbort);
    clearTimeout(this.#timer);
    await this.#disk.close();
    await this.#work;
  }

  /** @type {(begin: () => Promise<Trace>) => Promise<Trace>} */
  async #start(begin) {
    const started = Date.now();
    const trace = await begin();
    this.trace = trace;
    await this.#catchUp(trace, await this.#disk.follow(trace, started));
    return trace;
  }

  /** @param {string} path */
  #notice(path) {
    if (this.#closed) return;
    if (!this.#timer) this.#pendingSince = Date.now();
    this.#pending.add(path);
    clearTimeout(this.#timer);
    const flush = () => {
      this.#timer = undefined;
      this.#work = this.#work.then(() => this.#update());
    };
    this.#timer = setTimeout(flush, Math.max(0, Math.min(QUIET_MS, this.#pendingSince + LONGEST_WAIT_MS - Date.now())));
  }

  async #update() {
    const { trace } = this;
    const paths = [...this.#pending];
    if (!trace || this.#closed || paths.length === 0) return;
    this.#pending.clear();
    const before = { files: new Set(trace.getFiles()), diagnostics: JSON.stringify(trace.diagnostics) };
    try {
      const changes = netChanges(before.files, await this.#catchUp(trace, paths), new Set(trace.getFiles()));
      const differs = Object.values(changes).some((files) => files.length > 0);
      // A project's settings decide its roots and its packages, which no link need show.
      const isResurveyed = 'roots' in trace && trace.inputs().files.some((file) => paths.includes(file));
      if (differs || isResurveyed || this.#failed || before.diagnostics !== JSON.stringify(trace.diagnostics)) {
        this.#announce('update', changes, trace);
      }
      this.#failed = false;
    } catch (error) {
      // The graph has not seen these paths, so they go with the next change.
      for (const path of paths) this.#pending.add(path);
      this.#failed = true;
      this.#report(error);
      for (const path of await this.#disk.follow(trace, Date.now())) this.#notice(path);
    }
  }

  /**
   * Updates until nothing has changed between being read and being watched.
   * @type {(trace: Trace, paths: string[]) => Promise<string[]>} Gives the files that the updates call changed.
   */
  async #catchUp(trace, paths) {
    /** @type {string[]} */
    let changed = [];
    for (let stale = paths; stale.length > 0 && !this.#closed; ) {
      const started = Date.now();
      changed = changed.concat((await trace.update(stale)).changed);
      stale = await this.#disk.follow(trace, started);
    }
    return changed;
  }

  /** @type {(event: string, ...values: unknown[]) => void} */
  #announce(event, ...values) {
    try {
      if (!this.#closed) this.emit(event, ...values);
    } catch (error) {
      this.#report(error);
    }
  }

  /** @param {any} error */
  #report(error) {
    if (this.#closed) return;
    // An 'error' that nobody hears would end the process, over a file that the next save may bring back.
    if (this.listenerCount('error') > 0) this.emit('error', error);
    else process.emitWarning(error instanceof Error ? error : String(error));
  }
}

/** @type {(before: Set<string>, changed: string[], after: Set<string>) => Changes} */
const netChanges = (before, changed, after) => ({
  added: [...after].filter((file) => !before.has(file)),
  removed: [...before].filter((file) => !after.has(file)),
  changed: [...new Set(changed)].filter((file) => before.has(file) && after.has(file)),
});

/**
 * @param {string | string[]} entries
 * @param {import('../../index').TraceOptions} [options]
 */
const watch = (entries, options) => new Watcher(() => require('./trace').trace(entries, options), options);

module.exports = { Watcher, watch };
