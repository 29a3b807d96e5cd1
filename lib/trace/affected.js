'use strict';
const native = require('../base/native.js');
const { readPaths } = require('../options/index.js');
const { STORE } = require('../tree/store.js');
const { STATE, locate, settled, snapshotOf, startsOf } = require('./state.js');

/** @typedef {import('./trace').Trace} Trace */

/**
 * The traced files that a change to some paths touches directly.
 * @type {(trace: Trace, paths: string | string[]) => Uint32Array}
 */
function touchedBy(trace, paths) {
  const { ids } = trace[STORE];
  const files = readPaths(paths, 'What changed').map((file) => locate(trace, file));
  const outsiders = files.filter((file) => !ids.has(file));
  const importers = outsiders.length > 0 ? (trace[STATE].findings?.importersOf(outsiders) ?? []) : [];
  const governed = trace[STATE].findings?.governedBy(files) ?? [];
  const all = [...files.flatMap((file) => ids.get(file) ?? []), ...importers, ...governed];
  return Uint32Array.from(all).filter((id) => trace[STORE].paths[id] !== undefined);
}

/** @type {(trace: Trace, paths: string | string[], options?: { byName?: boolean }) => string[]} */
function affected(trace, paths, options) {
  const store = trace[STORE];
  const changed = touchedBy(trace, paths);
  // A link made by hand has no names, and a saved trace has no sources.
  const hasNames = !store.isEdited && trace[STATE].findings instanceof native.Snapshot;
  if (!options?.byName || !hasNames) return store.pathsOf(store.graph.affected(changed));
  settled(trace);
  return store.pathsOf(native.affectedByName(snapshotOf(trace), changed));
}

/** @type {(trace: Trace, paths: string | string[], options?: { from?: string }) => import('../../index').NameStep[] | null} */
function whyAffected(trace, paths, options) {
  const store = settled(trace);
  const isTraced = (/** @type {number} */ id) => id < trace[STATE].tracedCount;
  const [starts, changed] = [startsOf(trace, options?.from), touchedBy(trace, paths)].map((ids) =>
    ids.filter(isTraced),
  );
  /** @type {[number, { file: number, name: string | null }[]] | null} */
  const found = JSON.parse(native.chainOfNames(snapshotOf(trace), starts, changed));
  const steps = found && [{ file: found[0], name: null }, ...found[1]];
  return steps?.map(({ file, name }) => ({ path: store.paths[file], name })) ?? null;
}

module.exports = { affected, whyAffected };
