'use strict';
// What a Trace holds beside its Tree, and how a snapshot gets there.
const path = require('node:path');
const { failure } = require('../base/errors.js');
const native = require('../base/native.js');
const { File, assertPath } = require('../tree/file.js');
const { STORE, Store } = require('../tree/store.js');

/**
 * @typedef {import('../../index').Edge} Edge
 * @typedef {import('./trace').Trace} Trace
 * @typedef {import('../base/native-types').Snapshot} Snapshot
 * @typedef {object} State
 * @property {import('../base/native-types').Findings} [findings]
 * @property {number} tracedCount The files with lower numbers have findings; the rest were added by hand.
 * @property {import('../options').Request} [request]
 * @property {import('./tracer').Tracer} [tracer] A copy of a trace has none until it is updated.
 * @property {import('../../index').Diagnostic[]} [diagnostics]
 * @property {Record<string, any[]>} [savedLists] What a Project that was saved had found.
 * @property {import('./cycles').EasyImport[]} [easy] Those of a saved trace.
 * @property {boolean} [isSettled]
 * @property {Promise<unknown>} [updates] The end of the queue.
 */

const STATE = Symbol('state');

/**
 * The store, once no link's timing is in doubt.
 * @param {Trace} trace
 * @param {{ readsNames?: boolean }} [next] Whether the caller goes on to read the files on cycles.
 */
function settled(trace, { readsNames = false } = {}) {
  const state = trace[STATE];
  if (!state.isSettled) state.findings?.settle(trace[STORE].graph, readsNames);
  state.isSettled = true;
  return trace[STORE];
}

/**
 * The links as order needs them, with every import that TypeScript erases known. That takes a reading of whole files.
 * @param {Trace} trace
 */
function exactGraph(trace) {
  const { graph } = settled(trace);
  return trace[STATE].findings?.exactGraph(graph) ?? graph;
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

/**
 * The files that a query starts from: the one that it names, or else the entries.
 * @type {(trace: Trace, from?: string) => Uint32Array}
 */
function startsOf(trace, from) {
  const store = trace[STORE];
  return from === undefined ? store.roots() : Uint32Array.of(store.idOf(locate(trace, from)));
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

/** @param {Snapshot} snapshot */
function pathsIn(snapshot) {
  const paths = snapshot.paths().split('\0');
  paths.pop();
  return paths;
}

/**
 * Fills a trace with what a snapshot holds.
 * @template {Trace} Result
 * @param {Result} trace
 * @param {Snapshot} snapshot
 * @param {Pick<State, 'request' | 'tracer' | 'updates'>} origin
 * @param {string[]} [paths] Those of the snapshot, if the caller has them.
 */
function adopt(trace, snapshot, { request, tracer, updates }, paths = pathsIn(snapshot)) {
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

module.exports = {
  STATE,
  adopt,
  exactGraph,
  label,
  locate,
  makeFilesOnDemand,
  settled,
  snapshotOf,
  startsOf,
  tracedEdges,
};
