'use strict';
// The `trace` key of a saved Trace. docs/saved-trees.md has the format.
const path = require('node:path');
const { failure } = require('../base/errors');
const native = require('../base/native');
const { WHENS } = require('../base/whens');
const { isObject } = require('../options');
const { expect, fill } = require('../tree/saved');
const { STORE } = require('../tree/store');
const { STATE, exactGraph, tracedEdges } = require('./state');

/**
 * @typedef {import('./trace').Trace} Trace
 * @typedef {import('../../index').Edge & { identifiers?: string[] }} SavedEdge
 * @typedef {object} Saved
 * @property {number} version
 * @property {Omit<import('../options').Request, 'callbacks'> | null} request
 * @property {(SavedEdge[] | null)[]} edges
 * @property {[when: import('../../index').When | null, byHand: boolean, rank: number][]} links
 * @property {string[]} order
 * @property {import('../../index').Diagnostic[]} diagnostics
 * @property {import('./cycles').EasyImport[]} [easy]
 */

const VERSION = 1;
/** Only a Project needs it, so older releases can still open a plain Trace. */
const PROJECT_VERSION = 2;

/** @type {(trace: Trace) => Saved} */
function save(trace) {
  const store = trace[STORE];
  const { request, findings, tracedCount } = trace[STATE];
  /** @param {number} id */
  const edgesOf = (id) => {
    if (!findings || id >= tracedCount) return null;
    const bindings = JSON.parse(findings.bindings(id));
    return tracedEdges(trace, id).map((edge, at) =>
      bindings[at].length > 0 ? { ...edge, identifiers: bindings[at] } : edge,
    );
  };
  const easy = require('./cycles').easyImports(trace);
  const isData = request && Object.keys(request.callbacks).length === 0;
  return {
    version: VERSION,
    request: isData ? { entries: request.entries, options: request.options } : null,
    edges: Array.from(store.present(), edgesOf),
    links: Array.from(store.links(exactGraph(trace)), ({ when, byHand, rank }) => [WHENS[when] ?? null, byHand, rank]),
    order: store.pathsOf(findings?.dictatedOrder() ?? []).filter((file) => file !== undefined),
    diagnostics: trace.diagnostics,
    ...(easy.length > 0 && { easy }),
  };
}

/** @type {(empty: Trace, saved: import('../tree/saved').Saved) => Trace} */
function reopen(trace, saved) {
  checkVersion(saved.trace);
  restore(trace, saved.trace, fill(trace, saved));
  return trace;
}

/** @param {Saved} saved */
function checkVersion(saved) {
  expect(isObject(saved) && Number.isInteger(saved.version) && saved.version >= 1, 'its `trace` has no version');
  if (saved.version <= PROJECT_VERSION) return;
  const problem = `This trace was saved in format ${saved.version}, and this release reads up to ${PROJECT_VERSION}`;
  throw failure('newer-format', `${problem}; upgrade deptree-native`);
}

/** @type {(trace: Trace, saved: Saved, links: [parent: number, child: number][]) => void} */
function restore(trace, saved, links) {
  const store = trace[STORE];
  const { request, edges, order, diagnostics, easy = [] } = saved;
  /** @type {(list: unknown, holds: (item: any) => boolean) => boolean} */
  const all = (list, holds) => Array.isArray(list) && list.every(holds);
  const isEdgeList = (/** @type {unknown} */ list) => list === null || all(list, isObject);
  expect(all(edges, isEdgeList) && edges.length === store.size, '`trace.edges` does not match its files');
  expect(
    all(saved.links, Array.isArray) && saved.links.length === links.length,
    '`trace.links` does not match its dependencies',
  );
  expect(
    all(order, (file) => trace.hasFile(file)),
    '`trace.order` does not match its files',
  );
  expect(all(diagnostics, isObject), '`trace.diagnostics` is not a list of diagnostics');
  expect(all(easy, isObject), '`trace.easy` is not a list of imports');
  const isRequest =
    all(request?.entries, (entry) => typeof entry === 'string') && typeof request?.options?.cwd === 'string';
  expect(request === null || isRequest, '`trace.request` has no entries or no cwd');

  const rows = saved.links.flatMap(([when, byHand, rank], at) => [
    ...links[at],
    when ? WHENS.indexOf(when) : -1,
    +byHand,
    rank,
  ]);
  store.edit().restore(Uint32Array.from(rows));
  trace[STATE] = {
    findings: savedFindings(
      edges,
      Uint32Array.from(order, (file) => store.idOf(file)),
      store.paths,
    ),
    tracedCount: edges.findLastIndex((list) => list !== null) + 1,
    request: request ? { ...request, callbacks: {} } : undefined,
    diagnostics,
    easy,
  };
}

/** @type {(edges: Saved['edges'], order: Uint32Array, files: string[]) => import('../base/native-types').Findings} */
const savedFindings = (edges, order, files) => ({
  edges: (id) => JSON.stringify((edges[id] ?? []).map(({ identifiers: _, ...edge }) => edge)),
  bindings: (id) => JSON.stringify((edges[id] ?? []).map((edge) => edge.identifiers ?? [])),
  diagnostics: () => '[]',
  dictatedOrder: () => order,
  settle() {},
  exactGraph: () => null,
  importersOf: (paths) =>
    Uint32Array.from(edges.keys()).filter((id) => edges[id]?.some((edge) => edge.path && paths.includes(edge.path))),
  // What each setting said is not saved, so it may govern all below its folder.
  governedBy(paths) {
    const folders = paths.filter(native.governsByName).map((file) => path.join(file, '..', path.sep));
    return Uint32Array.from(edges.keys()).filter((id) => folders.some((folder) => files[id]?.startsWith(folder)));
  },
  inputs: () => '[[],[]]',
});

module.exports = { PROJECT_VERSION, reopen, save };
