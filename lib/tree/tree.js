'use strict';
const { failure, invalid, show } = require('../base/errors.js');
const { File, assertPath, timingOf } = require('./file.js');
const { STORE, Store } = require('./store.js');

/** @typedef {import('../../index').ListOptions} ListOptions */

const DOWN = true;
const UP = false;
/** The bit that asks `Graph#cycles` for load links. */
const LOAD_BIT = 1;
/** How a saved Trace opens. The layer that knows traces sets it on `Tree`. */
const REOPEN_TRACE = Symbol('reopen a trace');

/** mako-tree's build tree. index.d.ts describes each member. */
class Tree {
  /** @type {(saved: import('./saved').Saved) => Tree} */
  static [REOPEN_TRACE];

  /** @type {Store} */
  [STORE] = new Store();

  constructor() {
    Object.defineProperty(this, STORE, { enumerable: false });
  }

  /** @type {(input: string | Uint8Array) => Tree} */
  static fromString(input) {
    const { fill, read } = require('./saved.js');
    const saved = read(input);
    if (saved.trace !== undefined) return Tree[REOPEN_TRACE](saved);
    const tree = new Tree();
    for (const [parent, child] of fill(tree, saved)) tree[STORE].link(parent, child);
    return tree;
  }

  size() {
    return this[STORE].size;
  }

  /** @param {string} path */
  hasFile(path) {
    return this[STORE].ids.has(path);
  }

  /** @type {(path: string, entry?: boolean) => File} */
  addFile(path, entry) {
    return this[STORE].file(ensure(this, path, entry));
  }

  /** @param {string} path */
  getFile(path) {
    return this[STORE].file(this[STORE].idOf(path));
  }

  /** @param {{ topological?: boolean, objects?: boolean }} [options] */
  getFiles(options) {
    const store = this[STORE];
    if (!options?.topological) return store.list(store.present(), options?.objects);
    const order = store.graph.topological();
    if (order.length === store.size) return store.list(order, options.objects);
    const cycle = store.pathsOf(JSON.parse(store.graph.cycles(LOAD_BIT))[0].example);
    const shown = cycle.length > 12 ? [...cycle.slice(0, 10), `(${cycle.length - 11} more)`, cycle[0]] : cycle;
    const advice = 'loadOrder' in this ? 'loadOrder() gives the order in which they load' : 'removeCycles() cuts it';
    throw failure('cycle', `No topological order exists, for the cycle ${shown.join(' → ')}; ${advice}`, { cycle });
  }

  /** @type {(path: string, options?: { force?: boolean }) => void} */
  removeFile(path, options) {
    assertPath(path);
    const store = this[STORE];
    const id = store.ids.get(path);
    if (id === undefined) return;
    if (!options?.force) {
      const [other] = [...store.graph.neighbours(id, UP), ...store.graph.neighbours(id, DOWN)];
      const problem = `Cannot remove ${path}, which is linked to ${store.paths[other]}; { force: true } unlinks it first`;
      if (other !== undefined) throw failure('linked-file', problem, { path });
    }
    store.edit().removeFile(id);
    store.forget(id);
  }

  /** @param {string} path */
  isEntry(path) {
    return Boolean(this.getFile(path).entry);
  }

  /** @param {string} path */
  isSource(path) {
    return this[STORE].graph.isSource(this[STORE].idOf(path));
  }

  /** @param {{ from?: string, objects?: boolean }} [options] */
  getEntries(options) {
    const store = this[STORE];
    let ids = store.roots().filter((id) => store.graph.isSource(id));
    if (options?.from) {
      const above = new Set(store.graph.affected(Uint32Array.of(store.idOf(options.from))));
      ids = ids.filter((id) => above.has(id));
    }
    return store.list(ids, options?.objects);
  }

  /** @type {(parent: string, child: string) => boolean} */
  hasDependency(parent, child) {
    const store = this[STORE];
    const [from, to] = [store.ids.get(parent), store.ids.get(child)];
    return from !== undefined && to !== undefined && store.graph.hasLink(from, to);
  }

  /** @type {(parent: string, child: string) => File} */
  addDependency(parent, child) {
    const store = this[STORE];
    const from = store.idOf(parent);
    const to = ensure(this, child);
    store.link(from, to);
    return store.file(to);
  }

  /** @type {(parent: string, child: string) => void} */
  removeDependency(parent, child) {
    assertPath(parent);
    assertPath(child);
    const store = this[STORE];
    const [from, to] = [store.ids.get(parent), store.ids.get(child)];
    if (from !== undefined && to !== undefined) store.edit().unlink(from, to);
  }

  /** @param {string} parent */
  removeDependencies(parent) {
    const id = this[STORE].idOf(parent);
    this[STORE].edit().unlinkAll(id, DOWN);
  }

  /** @type {(path: string, options?: ListOptions) => string[] | File[]} */
  dependenciesOf(path, options) {
    return linkedTo(this[STORE], path, DOWN, options);
  }

  /** @type {(child: string, parent: string) => boolean} */
  hasDependant(child, parent) {
    return this.hasDependency(parent, child);
  }

  /** @type {(child: string, parent: string) => File} */
  addDependant(child, parent) {
    const store = this[STORE];
    const to = store.idOf(child);
    const from = ensure(this, parent);
    store.link(from, to);
    return store.file(from);
  }

  /** @type {(child: string, parent: string) => void} */
  removeDependant(child, parent) {
    this.removeDependency(parent, child);
  }

  /** @param {string} child */
  removeDependants(child) {
    const id = this[STORE].idOf(child);
    this[STORE].edit().unlinkAll(id, UP);
  }

  /** @type {(path: string, options?: ListOptions) => string[] | File[]} */
  dependantsOf(path, options) {
    return linkedTo(this[STORE], path, UP, options);
  }

  timing() {
    /** @type {import('./file').Times} */
    const totals = new Map();
    for (const file of this[STORE].files) {
      for (const [label, [seconds, nanoseconds]] of timingOf(file)) {
        const total = totals.get(label) ?? [0, 0];
        const fraction = total[1] + nanoseconds;
        totals.set(label, [total[0] + seconds + Math.floor(fraction / 1e9), fraction % 1e9]);
      }
    }
    return totals;
  }

  clone() {
    const copy = new Tree();
    copy[STORE] = this[STORE].copy(copy);
    return copy;
  }

  /** @param {string[]} [entries] */
  prune(entries) {
    const store = this[STORE];
    if (entries != null && !Array.isArray(entries))
      throw invalid(`prune takes an array of paths, not ${show(entries)}`);
    const roots = entries ? Uint32Array.from(entries, (path) => store.idOf(path)) : store.roots();
    if (!entries && roots.length === 0 && store.size > 0) {
      const problem = 'No file is flagged as an entry and every file has a dependant, so prune would empty the tree';
      throw failure('no-entry', problem);
    }
    for (const id of store.edit().prune(roots)) store.forget(id);
  }

  removeCycles() {
    this[STORE].edit().removeCycles(this[STORE].flagged());
  }

  toJSON() {
    const store = this[STORE];
    return {
      files: store.list(store.present(), true),
      dependencies: Array.from(store.links(), ({ parent, child }) => [store.paths[child], store.paths[parent]]),
    };
  }

  /** @param {string | number} [space] */
  toString(space) {
    return JSON.stringify(this, null, space);
  }
}

/**
 * The number of a file, which is added if it is new.
 * @type {(tree: Tree, path: string, entry?: boolean) => number}
 */
const ensure = (tree, path, entry) => tree[STORE].ids.get(path) ?? tree[STORE].add(new File(path, tree, entry));

/** @type {(store: Store, path: string, down: boolean, options?: ListOptions) => string[] | File[]} */
function linkedTo(store, path, down, options) {
  const id = store.idOf(path);
  if (options?.recursive) return store.list(store.graph.descendants(id, down), options.objects);
  return store.neighbours(id, down, options?.objects);
}

module.exports = { REOPEN_TRACE, Tree };
