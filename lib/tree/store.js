'use strict';
// Gives the addon's numbered files their paths and File objects, and keeps calls to it few.
const { failure } = require('../base/errors.js');
const { assertPath } = require('./file.js');
const native = require('../base/native.js');

/**
 * @typedef {import('./file').File} File
 * @typedef {import('../base/native-types').Graph} Graph
 */

/** How many numbers `Graph#links` gives for each link. */
const LINK_WIDTH = 5;
const NO_LINKS = new Uint32Array(0);

class Store {
  /** @type {string[]} By number. A removed file leaves a gap. */
  paths = [];
  /** @type {File[]} By number. A traced file has none until it is asked for. */
  files = [];
  size = 0;
  /** How many of the first files are flagged as entries when their File is made. */
  entryCount = 0;
  /** Whether a caller has changed the files or the links. */
  isEdited = false;
  /** @type {((id: number) => File) | undefined} */
  makeFile;

  /** @type {Map<string, number> | undefined} */
  #ids;
  /** @type {Graph | undefined} */
  #graph;
  #pendingLinks = NO_LINKS;
  #pendingLength = 0;
  #isBehind = false;
  /** @type {(Uint32Array | undefined)[]} Every file's dependants, and every file's dependencies. */
  #tables = [undefined, undefined];
  #lookUps = 0;

  /**
   * @param {string[]} [paths]
   * @param {Graph} [graph]
   */
  constructor(paths = [], graph) {
    this.paths = paths;
    this.files = new Array(paths.length);
    this.size = paths.length;
    this.#graph = graph;
    this.#isBehind = !graph;
  }

  get ids() {
    if (!this.#ids) {
      this.#ids = new Map();
      for (let id = 0; id < this.paths.length; id++) {
        if (this.paths[id] !== undefined) this.#ids.set(this.paths[id], id);
      }
    }
    return this.#ids;
  }

  /** The graph, up to date, to ask. */
  get graph() {
    this.#graph ??= native.createGraph();
    if (this.#isBehind) {
      this.#graph.extend(this.paths.length, this.#pendingLinks.subarray(0, this.#pendingLength));
      this.#pendingLength = 0;
      this.#isBehind = false;
    }
    return this.#graph;
  }

  /** The graph, up to date, to change. */
  edit() {
    this.#outdate();
    return this.graph;
  }

  /**
   * Takes a newer graph of the same files.
   * @param {Graph} graph
   */
  relink(graph) {
    this.#graph = graph;
    this.#dropTables();
  }

  #outdate() {
    this.isEdited = true;
    this.#dropTables();
  }

  #dropTables() {
    if (this.#lookUps > 0) this.#tables = [undefined, undefined];
    this.#lookUps = 0;
  }

  /**
   * The number of a file that must be in the tree.
   * @param {string} path
   */
  idOf(path) {
    const id = this.ids.get(path);
    if (id !== undefined) return id;
    assertPath(path);
    throw failure('unknown-file', `The tree has no file ${path}`, { path });
  }

  /** @param {number} id */
  file(id) {
    this.files[id] ??= /** @type {(id: number) => File} */ (this.makeFile)(id);
    return this.files[id];
  }

  /** @param {File} file */
  add(file) {
    const id = this.paths.length;
    this.ids.set(file.path, id);
    this.paths.push(file.path);
    this.files.push(file);
    this.size++;
    this.#isBehind = true;
    this.#outdate();
    return id;
  }

  /** @type {(parent: number, child: number) => void} */
  link(parent, child) {
    if (this.#pendingLength === this.#pendingLinks.length) {
      const larger = new Uint32Array(Math.max(16, this.#pendingLength * 2));
      larger.set(this.#pendingLinks);
      this.#pendingLinks = larger;
    }
    this.#pendingLinks[this.#pendingLength++] = parent;
    this.#pendingLinks[this.#pendingLength++] = child;
    this.#isBehind = true;
    this.#outdate();
  }

  /**
   * Lets go of a file that the graph has dropped.
   * @param {number} id
   */
  forget(id) {
    this.#ids?.delete(this.paths[id]);
    this.paths[id] = this.files[id] = /** @type {any} */ (undefined);
    this.size--;
  }

  /** The numbers of the files that are present. */
  present() {
    const ids = new Uint32Array(this.size);
    for (let id = 0, found = 0; found < ids.length; id++) {
      if (this.paths[id] !== undefined) ids[found++] = id;
    }
    return ids;
  }

  /** The numbers of the files that are flagged as entries. */
  flagged() {
    const ids = [];
    for (let id = 0; id < this.paths.length; id++) {
      const file = this.files[id];
      if (file ? file.entry : id < this.entryCount && this.paths[id] !== undefined) ids.push(id);
    }
    return Uint32Array.from(ids);
  }

  /** The flagged files or, while there are none, the sources. */
  roots() {
    const flagged = this.flagged();
    return flagged.length > 0 ? flagged : this.graph.sources();
  }

  /** @type {(ids: ArrayLike<number>, start?: number, end?: number) => string[]} */
  pathsOf(ids, start = 0, end = ids.length) {
    const list = new Array(end - start);
    for (let at = start; at < end; at++) list[at - start] = this.paths[ids[at]];
    return list;
  }

  /** @type {(ids: Uint32Array, objects: unknown, start?: number, end?: number) => string[] | File[]} */
  list(ids, objects, start, end) {
    return objects ? Array.from(ids.subarray(start, end), (id) => this.file(id)) : this.pathsOf(ids, start, end);
  }

  /** @type {(id: number, down: boolean, objects: unknown) => string[] | File[]} */
  neighbours(id, down, objects) {
    const table = this.#tables[down ? 1 : 0];
    if (table) return this.list(table, objects, table[id], table[id + 1]);
    // After this many calls with no change between them, one call for all files is worth its cost.
    if (++this.#lookUps > 8 + (this.paths.length >> 9)) this.#tables[down ? 1 : 0] = this.graph.adjacency(down);
    return this.list(this.graph.neighbours(id, down), objects);
  }

  /** Every link in the order made. */
  *links(graph = this.graph) {
    const rows = graph.links();
    for (let at = 0; at < rows.length; at += LINK_WIDTH) {
      yield { parent: rows[at], child: rows[at + 1], when: rows[at + 2], byHand: rows[at + 3] > 0, rank: rows[at + 4] };
    }
  }

  /**
   * The same files and links, for another tree.
   * @param {import('./tree').Tree} tree
   */
  copy(tree) {
    const copy = new Store(this.paths.slice(), this.graph.copy());
    for (let id = 0; id < this.files.length; id++) {
      if (this.files[id]) copy.files[id] = this.files[id].clone(tree);
    }
    return Object.assign(copy, { size: this.size, entryCount: this.entryCount, isEdited: this.isEdited });
  }
}

/** Where a tree keeps its store. A private field would be out of reach of `Trace`, and of proxies. */
const STORE = Symbol('store');

module.exports = { Store, STORE };
