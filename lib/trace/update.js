'use strict';
// Moves a Trace to a newer snapshot, with all that its caller has added.
const { failure } = require('../base/errors');
const { File } = require('../tree/file');
const native = require('../base/native');
const { STORE } = require('../tree/store');
const { STATE, adopt, label, tracedEdges } = require('./state');
const { Tracer } = require('./tracer');

/**
 * @typedef {import('./trace').Trace} Trace
 * @typedef {import('../tree/store').Store} Store
 * @typedef {import('../base/native-types').Snapshot} Snapshot
 */

/** @type {(trace: Trace, paths: string[]) => Promise<import('../../index').Changes>} */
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

  const [before, earlier] = [trace[STORE], state.findings];
  const isFresh = earlier instanceof native.Snapshot;
  if (isFresh && !before.isEdited && snapshot.hasFilesOf(earlier)) {
    trace[STATE] = { ...state, findings: snapshot, diagnostics: undefined, isSettled: false };
    before.relink(snapshot.graph());
    const rewired = before.pathsOf(snapshot.rewiredSince(earlier));
    const changed = [...new Set([...touched, ...rewired])].filter((file) => trace.hasFile(file));
    for (const id of snapshot.reanalysedSince(earlier)) relabel(before, id, snapshot);
    return { added: [], removed: [], changed };
  }

  const savedEdges = isFresh ? undefined : outlines(trace);
  const after = adopt(trace, snapshot, state)[STORE];
  carryFiles(before, after, snapshot, isFresh ? before.entryCount : 0);
  if (before.isEdited) carryHandwork(before, after, state.tracedCount, trace);

  const rewired = isFresh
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

/** @type {(before: Store, after: Store, snapshot: Snapshot, entryCountBefore: number) => void} */
function carryFiles(before, after, snapshot, entryCountBefore) {
  before.files.forEach((file, oldId) => {
    const id = after.ids.get(before.paths[oldId]);
    if (!file || id === undefined) return;
    after.files[id] = file;
    relabel(after, id, snapshot);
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
