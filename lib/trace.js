'use strict';
const path = require('node:path');
const { failure, invalid, show } = require('./errors.js');
const { File, assertPath } = require('./file.js');
const native = require('./native.js');
const { readPaths } = require('./options.js');
const { STORE, Store } = require('./store.js');
const { Tree } = require('./tree.js');

/**
 * @typedef {import('../index').Edge} Edge
 * @typedef {import('../index').When} When
 * @typedef {import('./native-types').Snapshot} Snapshot
 * @typedef {object} State
 * @property {import('./native-types').Findings} [findings]
 * @property {number} tracedCount The files with lower numbers have findings; the rest were added by hand.
 * @property {import('./options').Request} [request]
 * @property {import('./tracing').Tracer} [tracer] A copy of a trace has none until it is updated.
 * @property {import('../index').Diagnostic[]} [diagnostics]
 * @property {boolean} [isSettled]
 * @property {Promise<unknown>} [updates] The end of the queue.
 */

/** @type {readonly When[]} In the order that the addon numbers them. */
const WHENS = ['load', 'lazy', 'type'];
const STATE = Symbol('state');

/** A Tree that the walk filled. index.d.ts describes each member. */
class Trace extends Tree {
  /** @type {State} */
  [STATE] = { tracedCount: 0 };

  constructor() {
    super();
    Object.defineProperty(this, STATE, { enumerable: false });
  }

  get diagnostics() {
    const state = this[STATE];
    state.diagnostics ??= JSON.parse(state.findings?.diagnostics() ?? '[]');
    return /** @type {import('../index').Diagnostic[]} */ (state.diagnostics);
  }

  entries() {
    return this[STORE].pathsOf(this[STORE].flagged());
  }

  inputs() {
    const [files, folders] = JSON.parse(this[STATE].findings?.inputs() ?? '[[],[]]');
    return { files, folders };
  }

  /** @type {(file: string) => Edge[]} */
  edgesOf(file) {
    const store = settled(this);
    const id = store.idOf(locate(this, file));
    const edges = tracedEdges(this, id);
    if (!store.isEdited) return edges;
    for (const edge of edges) {
      if (edge.state === 'resolved' && !this.hasDependency(store.paths[id], `${edge.path}`)) edge.state = 'excluded';
    }
    const loaded = new Set(
      edges.filter((edge) => edge.state === 'resolved' && edge.when === 'load').map((e) => e.path),
    );
    for (const child of store.pathsOf(store.graph.linkedByHand(id))) {
      if (!loaded.has(child))
        edges.push({ specifier: child, path: child, state: 'resolved', kind: 'manual', when: 'load' });
    }
    return edges;
  }

  /** @param {string} file */
  bindingsOf(file) {
    const id = this[STORE].idOf(locate(this, file));
    const { findings, tracedCount } = this[STATE];
    /** @type {string[][]} */
    const bindings = findings && id < tracedCount ? JSON.parse(findings.bindings(id)) : [];
    return tracedEdges(this, id)
      .map(({ specifier, path }, at) => ({ specifier, path, identifiers: bindings[at] }))
      .filter(({ identifiers }) => identifiers.length > 0);
  }

  /** @param {{ lazy?: boolean }} [options] */
  loadOrder(options) {
    const store = settled(this);
    const dictated = this[STATE].findings?.dictatedOrder().filter((id) => store.paths[id] !== undefined);
    return store.pathsOf(store.graph.loadOrder(store.roots(), dictated ?? new Uint32Array(), options?.lazy !== false));
  }

  /** @param {{ when?: When[] }} [options] */
  cycles(options) {
    const whens = [options?.when ?? WHENS[0]].flat();
    if (!whens.every((when) => WHENS.includes(when))) {
      throw invalid(`Option when must list some of ${WHENS.join(', ')}, not ${show(options?.when)}`);
    }
    const store = settled(this);
    const bits = whens.reduce((all, when) => all | (1 << WHENS.indexOf(when)), 0);
    /** @type {{ files: number[], example: number[] }[]} */
    const cycles = JSON.parse(store.graph.cycles(bits));
    return cycles.map(({ files, example }) => ({ files: store.pathsOf(files), example: store.pathsOf(example) }));
  }

  /** @type {(file: string, options?: { from?: string }) => string[] | null} */
  why(file, options) {
    const store = this[STORE];
    const roots = options?.from === undefined ? store.roots() : Uint32Array.of(store.idOf(locate(this, options.from)));
    const goal = store.ids.get(locate(this, file));
    const chain = goal === undefined ? [] : store.graph.shortestChain(roots, goal);
    return chain.length > 0 ? store.pathsOf(chain) : null;
  }

  /** @param {string | string[]} paths */
  affected(paths) {
    const store = this[STORE];
    const files = readPaths(paths, 'What changed').map((file) => locate(this, file));
    const outsiders = files.filter((file) => !store.ids.has(file));
    const importers = outsiders.length > 0 ? (this[STATE].findings?.importersOf(outsiders) ?? []) : [];
    const changed = [...files.flatMap((file) => store.ids.get(file) ?? []), ...importers];
    return store.pathsOf(store.graph.affected(Uint32Array.from(changed)));
  }

  /** @type {(paths: string | string[]) => Promise<import('../index').Changes>} */
  async update(paths) {
    const changed = readPaths(paths, 'What changed');
    const run = () => require('./update.js').update(this, changed);
    const done = this[STATE].updates?.then(run, run) ?? run();
    this[STATE].updates = done;
    return done;
  }

  /** @param {{ topological?: boolean, objects?: boolean }} [options] */
  getFiles(options) {
    if (options?.topological) settled(this);
    return super.getFiles(options);
  }

  removeCycles() {
    settled(this);
    super.removeCycles();
  }

  clone() {
    const copy = new /** @type {typeof Trace} */ (this.constructor)();
    copy[STORE] = settled(this).copy(copy);
    const diagnostics = this.diagnostics.map((diagnostic) => ({ ...diagnostic }));
    copy[STATE] = { ...this[STATE], diagnostics, tracer: undefined, updates: undefined };
    makeFilesOnDemand(copy);
    return copy;
  }

  toJSON() {
    settled(this);
    return { ...super.toJSON(), trace: require('./saved-trace.js').save(this) };
  }
}

/**
 * The store, once no link's timing is in doubt.
 * @param {Trace} trace
 */
function settled(trace) {
  const state = trace[STATE];
  if (!state.isSettled) state.findings?.settle(trace[STORE].graph);
  state.isSettled = true;
  return trace[STORE];
}

/** @type {(trace: Trace, id: number) => Edge[]} */
function tracedEdges(trace, id) {
  const { findings, tracedCount } = trace[STATE];
  return findings && id < tracedCount ? JSON.parse(findings.edges(id)) : [];
}

/**
 * The path by which a trace knows a file that may be named from its `cwd`, or through a link.
 * @type {(trace: Trace, file: string) => string}
 */
function locate(trace, file) {
  if (trace.hasFile(file)) return file;
  assertPath(file);
  const absolute = path.resolve(trace[STATE].request?.options.cwd ?? '.', file);
  try {
    return trace.hasFile(absolute) ? absolute : require('node:fs').realpathSync.native(absolute);
  } catch {
    return absolute;
  }
}

/** @param {Trace} trace */
function makeFilesOnDemand(trace) {
  const store = trace[STORE];
  store.makeFile = (id) => label(new File(store.paths[id], trace, id < store.entryCount), snapshotOf(trace), id);
}

/** @type {(file: File & { format?: string, name?: string }, snapshot: Snapshot, id: number) => File} */
function label(file, snapshot, id) {
  const [format, name] = snapshot.labels(id);
  if (name === undefined) delete file.name;
  return Object.assign(file, name === undefined ? { format } : { format, name });
}

/**
 * Fills a trace with what a snapshot holds.
 * @template {Trace} Result
 * @param {Result} trace
 * @param {Snapshot} snapshot
 * @param {Pick<State, 'request' | 'tracer' | 'updates'>} origin
 */
function adopt(trace, snapshot, { request, tracer, updates }) {
  const paths = snapshot.paths().split('\0');
  paths.pop();
  trace[STORE] = Object.assign(new Store(paths, snapshot.graph()), { entryCount: snapshot.entryCount() });
  trace[STATE] = { findings: snapshot, tracedCount: paths.length, request, tracer, updates };
  makeFilesOnDemand(trace);
  return trace;
}

/**
 * What the addon found, for a format's own queries.
 * @param {Trace} trace
 */
function snapshotOf(trace) {
  const { findings } = trace[STATE];
  if (findings instanceof native.Snapshot) return findings;
  throw failure('not-traced', 'This needs a trace of the disk, not one that was saved; update([]) traces it again');
}

module.exports = { Trace, STATE, WHENS, adopt, label, snapshotOf, tracedEdges };
