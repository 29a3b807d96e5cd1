'use strict';
// Moves a Trace to a newer snapshot, with all that its caller has added.
const { failure } = require('../base/errors');
const { File } = require('../tree/file');
const native = require('../base/native');
const { STORE } = require('../tree/store');
const { STATE, adopt, label, tracedEdges } = require('./state');
const { Tracer } = require('./tracer');

/**
 * @typedef {import('../../index').Changes} Changes
 * @typedef {import('./trace').Trace} Trace
 * @typedef {import('../tree/store').Store} Store
 * @typedef {import('../base/native-types').Snapshot} Snapshot
 */

/** @type {(trace: Trace, paths: string[]) => Promise<Changes>} */
async function update(trace, paths) {
  const state = trace[STATE];
  if (!state.request) {
    throw failure(
      'not-traced',
      'This trace cannot be updated: it was made by hand, or saved with functions in its options',
    );
  }
  state.tracer ??= new Tracer(state.request);
  const touched = state.tracer.invalidate(paths);
  const snapshot = await state.tracer.run().catch((error) => {
    // It stopped halfway, so the next update starts afresh.
    state.tracer = undefined;
    throw error;
  });

  const earlier = state.findings;
  if (!(earlier instanceof native.Snapshot) || trace[STORE].isEdited) return matchByPath(trace, snapshot, touched);
  return (snapshot.hasFilesOf(earlier) ? relink : renumber)(trace, snapshot, earlier, touched);
}

/** @typedef {(trace: Trace, snapshot: Snapshot, earlier: Snapshot, touched: string[]) => Changes} Move */

/** @type {Move} For a snapshot of the same files. */
function relink(trace, snapshot, earlier, touched) {
  const store = trace[STORE];
  trace[STATE] = { ...trace[STATE], findings: snapshot, diagnostics: undefined, isSettled: false };
  store.relink(snapshot.graph());
  const rewired = store.pathsOf(snapshot.rewiredSince(earlier));
  const changed = [...new Set([...touched, ...rewired])].filter((file) => trace.hasFile(file));
  for (const id of snapshot.reanalysedSince(earlier)) relabel(store, id, snapshot);
  return { added: [], removed: [], changed };
}

/** @type {Move} For other files. It looks at no path that it need not, since reading them all would cost the most. */
function renumber(trace, snapshot, earlier, touched) {
  const before = trace[STORE];
  const oldIds = snapshot.numbersIn(earlier);
  const paths = before.pathsOf(oldIds);
  const newIds = new Array(before.size);
  const added = [];
  for (let id = 0; id < paths.length; id++) {
    if (paths[id] === undefined) {
      paths[id] = snapshot.path(id);
      added.push(paths[id]);
    } else newIds[oldIds[id]] = id;
  }
  const after = adopt(trace, snapshot, trace[STATE], paths)[STORE];
  carryFiles(before, after, before.entryCount, (oldId) => newIds[oldId]);
  for (const id of snapshot.reanalysedSince(earlier)) relabel(after, id, snapshot);
  const edited = snapshot.numbersOf(touched).filter((id) => oldIds[id] < before.size);
  return {
    added,
    removed: before.paths.filter((_, oldId) => newIds[oldId] === undefined),
    changed: after.pathsOf([...new Set([...edited, ...snapshot.rewiredSince(earlier)])]),
  };
}

/** @type {(trace: Trace, snapshot: Snapshot, touched: string[]) => Changes} For a trace that was saved, or edited by hand. */
function matchByPath(trace, snapshot, touched) {
  const [before, state] = [trace[STORE], trace[STATE]];
  const earlier = state.findings instanceof native.Snapshot ? state.findings : undefined;
  const savedEdges = earlier ? undefined : outlines(trace);
  const after = adopt(trace, snapshot, state)[STORE];
  carryFiles(before, after, earlier ? before.entryCount : 0, (oldId) => after.ids.get(before.paths[oldId]));
  for (const id of after.files.keys()) relabel(after, id, snapshot);
  if (before.isEdited) carryHandwork(before, after, state.tracedCount, trace);

  const rewired = earlier
    ? after.pathsOf(snapshot.rewiredSince(earlier))
    : [...outlines(trace)].filter(([file, outline]) => savedEdges?.get(file) !== outline).map(([file]) => file);
  return {
    added: after.paths.filter((file) => !before.ids.has(file)),
    removed: before.pathsOf(before.present()).filter((file) => !after.ids.has(file)),
    changed: [...new Set([...touched, ...rewired])].filter((file) => before.ids.has(file) && after.ids.has(file)),
  };
}

/**
 * Where each file's edges lead, as text to compare.
 * @param {Trace} trace
 */
function outlines(trace) {
  const outline = (/** @type {number} */ id) =>
    tracedEdges(trace, id).map((edge) => [edge.specifier, edge.path, edge.state]);
  return new Map([...trace[STORE].ids].map(([file, id]) => [file, JSON.stringify(outline(id))]));
}

/** @type {(store: Store, id: number, snapshot: Snapshot) => void} */
function relabel(store, id, snapshot) {
  if (store.files[id]) label(store.files[id], snapshot, id);
}

/**
 * @param {Store} before
 * @param {Store} after
 * @param {number} entryCountBefore
 * @param {(oldId: number) => number | undefined} newIdOf
 */
function carryFiles(before, after, entryCountBefore, newIdOf) {
  before.files.forEach((file, oldId) => {
    const id = newIdOf(oldId);
    if (!file || id === undefined) return;
    after.files[id] = file;
    // Otherwise the flag stays as the caller may have set it.
    if (id < after.entryCount !== oldId < entryCountBefore) file.entry = id < after.entryCount;
  });
}

/**
 * Links made by hand stay while their importer does. So do files added by hand that nothing needed.
 * @type {(before: Store, after: Store, tracedCount: number, trace: Trace) => void}
 */
function carryHandwork(before, after, tracedCount, trace) {
  const keep = (/** @type {number} */ oldId) =>
    after.ids.get(before.paths[oldId]) ?? after.add(before.files[oldId] ?? new File(before.paths[oldId], trace));
  const standsAlone = (/** @type {number} */ id) =>
    id >= tracedCount && (before.files[id].entry || before.graph.isSource(id));
  const staying = new Set(before.present().filter((id) => after.ids.has(before.paths[id]) || standsAlone(id)));
  for (const parent of staying) {
    const id = keep(parent);
    for (const child of before.graph.linkedByHand(parent)) {
      after.link(id, keep(child));
      staying.add(child);
    }
  }
}

module.exports = { update };
