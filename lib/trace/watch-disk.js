'use strict';
// Watches the places on disk that a Trace depends on.
const path = require('node:path');
const chokidar = require('chokidar');
const { failure } = require('../base/errors');
const { touchedSince } = require('../base/file-times');
const { statOf } = require('../base/stat');
const { Links, hasMoved } = require('./watch-links');

/**
 * Only folders are watched. A file's own watch is lost when an editor renames another file over it, and on macOS it
 * costs a descriptor. Each folder has its own chokidar watcher, which alone tells when it has started, and the raw
 * events are used because the others are throttled and can drop the last of several quick saves.
 */
class DiskWatch {
  /** @type {Map<string, { watcher: import('chokidar').FSWatcher, inode: number, started: Promise<unknown>, stop(): void }>} */
  #watches = new Map();
  /** @type {Set<string>} Files whose contents matter. */
  #files = new Set();
  /** @type {Set<string>} Folders in which any new or deleted name matters. */
  #searched = new Set();
  /** @type {Set<string>} Those, and the folders that lead to them. Some do not exist. */
  #folders = new Set();
  #links = new Links();
  #closed = false;
  #cwd;
  #onChange;
  #onError;

  /** @param {{ cwd: string, onChange(path: string): void, onError(error: Error): void }} options */
  constructor({ cwd, onChange, onError }) {
    this.#cwd = path.resolve(cwd);
    this.#onChange = onChange;
    this.#onError = onError;
  }

  /**
   * Moves the watches to what the trace depends on now.
   * @param {import('../../index').Trace} trace
   * @param {number} readAt When the trace began to read the disk.
   * @returns {Promise<string[]>} The paths that may have changed since then, before they were watched.
   */
  async follow(trace, readAt) {
    if (this.#closed) return [];
    const known = { files: this.#files, searched: this.#searched };
    const inputs = trace.inputs();
    this.#files = new Set([...trace.getFiles(), ...inputs.files]);
    this.#searched = new Set([...inputs.folders, ...[...this.#files].map((file) => path.dirname(file))]);
    const links = this.#links.survey(this.#searched);
    this.#folders = this.#withParents([...this.#searched, ...links.detours]);

    const fresh = await this.#moveWatches();
    const unseen = [
      ...[...this.#files].filter((file) => !known.files.has(file) || fresh.has(path.dirname(file))),
      ...[...this.#searched].filter((folder) => !known.searched.has(folder) || fresh.has(folder)),
      ...links.fresh.map(({ link }) => link),
    ];
    const moved = links.fresh.filter(hasMoved).flatMap(({ places }) => this.#links.outdate(places[0]));
    return [...touchedSince(unseen, readAt), ...moved];
  }

  async close() {
    this.#closed = true;
    await Promise.all([...this.#watches.keys()].map((folder) => this.#unwatch(folder)));
  }

  /**
   * A folder's watch is silent when a folder above it is renamed, and a missing folder has no watch.
   * @param {string[]} folders
   */
  #withParents(folders) {
    const all = new Set(folders);
    for (const folder of all) {
      if (!isWithin(this.#cwd, folder)) all.add(path.dirname(folder));
    }
    return all;
  }

  /** @returns {Promise<Set<string>>} The folders that were not watched until now. */
  async #moveWatches() {
    for (const [folder, { inode }] of this.#watches) {
      if (!this.#folders.has(folder) || statOf(folder)?.ino !== inode) this.#unwatch(folder);
    }
    const fresh = new Set();
    for (const folder of this.#folders) {
      const stats = this.#watches.has(folder) ? undefined : statOf(folder);
      if (!stats?.isDirectory()) continue;
      this.#watch(folder, stats.ino);
      fresh.add(folder);
    }
    await Promise.all([...fresh].map((folder) => this.#watches.get(folder)?.started));
    return fresh;
  }

  /** @type {(folder: string, inode: number) => void} */
  #watch(folder, inode) {
    /** @type {import('chokidar').FSWatcher} */
    const watcher = new chokidar.FSWatcher({
      depth: 0,
      atomic: false,
      ignoreInitial: true,
      ignorePermissionErrors: true,
      // Polling, which CHOKIDAR_USEPOLLING turns on, cannot tell from a folder that a file in it has changed.
      ignored: (place) => !watcher.options.usePolling && path.resolve(place) !== folder,
    });
    watcher.on('raw', (event, name) => this.#notice(folder, event, name));
    watcher.on('error', (/** @type {any} */ cause) => {
      this.#onError(failure('unwatchable', `Cannot watch ${folder}: ${cause.message}`, { cause, path: folder }));
    });
    let stop = () => {};
    const started = new Promise((resolve) => {
      stop = () => resolve(undefined);
      watcher.once('ready', stop);
    });
    this.#watches.set(folder, { watcher: watcher.add(folder), inode, started, stop });
  }

  /** @param {string} folder */
  #unwatch(folder) {
    const watch = this.#watches.get(folder);
    this.#watches.delete(folder);
    watch?.stop();
    return watch?.watcher.close();
  }

  /** @type {(folder: string, event: string, name: string | null) => void} */
  #notice(folder, event, name) {
    const place = path.resolve(folder, name ?? '');
    const renamed = event === 'rename';
    if (renamed || place === folder) this.#links.outdate(place).forEach(this.#onChange);
    // A deleted folder reports its own name.
    if (renamed && name === path.basename(folder)) this.#lose(folder);
    if (renamed && this.#folders.has(place)) this.#lose(place);
    else if (this.#files.has(place) || (renamed ? this.#searched.has(folder) : place === folder)) this.#onChange(place);
  }

  /**
   * Drops the watches of a folder that may be another one now. That cannot wait for the update: a new folder often
   * gets the old one's inode, and chokidar hands a dead watch to newcomers for as long as anyone holds it.
   * @param {string} lost
   */
  #lose(lost) {
    for (const folder of this.#watches.keys()) {
      if (!isWithin(folder, lost)) continue;
      this.#unwatch(folder);
      this.#links.outdate(folder);
    }
    this.#onChange(lost);
  }
}

/** @type {(place: string, folder: string) => boolean} */
const isWithin = (place, folder) => path.join(place, path.sep).startsWith(path.join(folder, path.sep));

module.exports = { DiskWatch };
