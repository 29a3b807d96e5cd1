'use strict';
const { readPaths, readRequest } = require('../options/index.js');
const { STORE } = require('../tree/store.js');
const { REOPEN_TRACE, Tree } = require('../tree/tree.js');
const { STATE, adopt, exactGraph, locate, makeFilesOnDemand, settled, startsOf, tracedEdges } = require('./state.js');
const { Tracer } = require('./tracer.js');

/**
 * @typedef {import('../../index').Edge} Edge
 * @typedef {import('../../index').When} When
 * @typedef {import('../../index').TraceOptions} TraceOptions
 */

/** A Tree that the walk filled. index.d.ts describes each member. */
class Trace extends Tree {
  /** @type {import('./state').State} */
  [STATE] = { tracedCount: 0 };

  constructor() {
    super();
    Object.defineProperty(this, STATE, { enumerable: false });
  }

  get diagnostics() {
    const state = this[STATE];
    state.diagnostics ??= JSON.parse(state.findings?.diagnostics() ?? '[]');
    return /** @type {import('../../index').Diagnostic[]} */ (state.diagnostics);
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
    return store.pathsOf(
      exactGraph(this).loadOrder(store.roots(), dictated ?? new Uint32Array(), options?.lazy !== false),
    );
  }

  /** @param {{ when?: readonly When[], cut?: boolean }} [options] */
  cycles(options) {
    return require('./cycles.js').cycles(this, options);
  }

  /** @type {(file: string, options?: { from?: string }) => string[] | null} */
  why(file, options) {
    const store = this[STORE];
    const roots = startsOf(this, options?.from);
    const goal = store.ids.get(locate(this, file));
    const chain = goal === undefined ? [] : store.graph.shortestChain(roots, goal);
    return chain.length > 0 ? store.pathsOf(chain) : null;
  }

  /** @type {(paths: string | string[], options?: { byName?: boolean }) => string[]} */
  affected(paths, options) {
    return require('./affected.js').affected(this, paths, options);
  }

  /** @type {(paths: string | string[], options?: { from?: string }) => import('../../index').NameStep[] | null} */
  whyAffected(paths, options) {
    return require('./affected.js').whyAffected(this, paths, options);
  }

  /** @param {{ from?: string, distinct?: boolean }} [options] */
  earlyReads(options) {
    return require('./early-reads.js').earlyReads(this, options);
  }

  /** @type {(paths: string | string[]) => Promise<import('../../index').Changes>} */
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
    return { ...super.toJSON(), trace: require('./saved.js').save(this) };
  }
}

Tree[REOPEN_TRACE] = (saved) => require('./saved.js').reopen(new Trace(), saved);

/**
 * Traces into a subclass of Trace, for a format that offers more than its queries.
 * @template {Trace} Result
 * @param {new () => Result} Subclass
 * @param {string | string[]} entries
 * @param {TraceOptions} [options]
 * @param {import('../base/native-types').Disk} [disk] What the caller has listed already.
 */
async function traceAs(Subclass, entries, options, disk) {
  const request = readRequest(entries, options);
  const tracer = new Tracer(request, disk);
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

module.exports = {
  Trace,
  traceAs,
  trace: /** @type {typeof import('../../index').trace} */ (/** @type {unknown} */ (trace)),
  traceSync: /** @type {typeof import('../../index').traceSync} */ (/** @type {unknown} */ (traceSync)),
};
