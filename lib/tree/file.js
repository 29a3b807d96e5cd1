'use strict';
const { failure, invalid, show } = require('../base/errors.js');

/**
 * @typedef {import('./tree').Tree} Tree
 * @typedef {import('../../index').ListOptions} ListOptions
 * @typedef {Map<string, [number, number]>} Times
 */

/**
 * Kept beside the files, so that their JSON and their clones have none.
 * @type {WeakMap<File, { timers: Times, timing: Times }>}
 */
const clocks = new WeakMap();

/** @param {File} file */
function clockOf(file) {
  const clock = clocks.get(file) ?? { timers: new Map(), timing: new Map() };
  clocks.set(file, clock);
  return clock;
}

/** @type {(path: unknown) => asserts path is string} */
function assertPath(path) {
  if (typeof path !== 'string') throw invalid(`A path must be a string, not ${show(path)}`);
}

/** A file of a Tree. Plugins add what they like to it. index.d.ts describes each member. */
class File {
  /**
   * @param {string} path
   * @param {Tree} [tree]
   * @param {boolean} [entry]
   */
  constructor(path, tree, entry) {
    assertPath(path);
    this.path = path;
    this.entry = Boolean(entry);
    this.tree = /** @type {Tree} */ (tree);
    this.analyzing = false;
    this.type = this.initialType();
    this.analyzed = false;
  }

  /** @type {(object: { path: string }, tree?: Tree) => File} */
  static fromObject(object, tree) {
    const file = new File(object?.path, tree);
    for (const [key, value] of Object.entries(object)) {
      // Assigning would let a key such as `__proto__` change what the file is.
      if (key in File.prototype) define(file, key, value);
      else Reflect.set(file, key, value);
    }
    return Object.assign(file, { tree });
  }

  get timers() {
    return clockOf(this).timers;
  }

  set timers(value) {
    define(this, 'timers', value);
  }

  get timing() {
    return clockOf(this).timing;
  }

  set timing(value) {
    define(this, 'timing', value);
  }

  initialType() {
    const dot = this.path.lastIndexOf('.');
    return dot < 0 ? '' : this.path.slice(dot + 1).toLowerCase();
  }

  isEntry() {
    return Boolean(this.entry);
  }

  /** @param {string} child */
  hasDependency(child) {
    return this.tree.hasDependency(this.path, child);
  }

  /** @type {(child: string) => File} */
  addDependency(child) {
    return this.tree.addDependency(this.path, child);
  }

  /** @param {string} child */
  removeDependency(child) {
    this.tree.removeDependency(this.path, child);
  }

  /** @type {(options?: ListOptions) => (string | File)[]} */
  dependencies(options) {
    return this.tree.dependenciesOf(this.path, options);
  }

  /** @param {string} parent */
  hasDependant(parent) {
    return this.tree.hasDependant(this.path, parent);
  }

  /** @type {(parent: string) => File} */
  addDependant(parent) {
    return this.tree.addDependant(this.path, parent);
  }

  /** @param {string} parent */
  removeDependant(parent) {
    this.tree.removeDependant(this.path, parent);
  }

  /** @type {(options?: ListOptions) => (string | File)[]} */
  dependants(options) {
    return this.tree.dependantsOf(this.path, options);
  }

  dirty() {
    this.type = this.initialType();
    this.analyzed = false;
  }

  /** @param {string} label */
  time(label) {
    const start = process.hrtime();
    clockOf(this).timers.set(label, start);
    return start;
  }

  /** @param {string} label */
  timeEnd(label) {
    const { timers, timing } = clockOf(this);
    if (!timers.has(label)) throw failure('unknown-timer', `No timer ${show(label)} was started for ${this.path}`);
    const elapsed = process.hrtime(timers.get(label));
    timing.set(label, elapsed);
    return elapsed;
  }

  /** @type {(tree?: Tree) => File} */
  clone(tree) {
    if (Object.hasOwn(this, '__proto__')) return File.fromObject(this, tree);
    const copy = Object.assign(new File(this.path), this);
    copy.tree = /** @type {Tree} */ (tree);
    return copy;
  }

  toJSON() {
    const copy = this.clone();
    Reflect.deleteProperty(copy, 'tree');
    return copy;
  }
}

/** @type {(file: File, key: string, value: unknown) => void} */
function define(file, key, value) {
  Object.defineProperty(file, key, { value, writable: true, enumerable: true, configurable: true });
}

/**
 * What a file's timers have measured.
 * @param {File} file
 */
const timingOf = (file) => clocks.get(file)?.timing ?? [];

module.exports = { File, assertPath, timingOf };
