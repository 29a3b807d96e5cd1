'use strict';
const path = require('node:path');
const native = require('../base/native.js');
const { readPaths } = require('../options/index.js');
const { STORE } = require('../tree/store.js');
const { STATE, locate, settled, snapshotOf, startsOf } = require('./state.js');

/** @typedef {import('./trace').Trace} Trace */

/**
 * The traced files that a change to some paths touches directly: those that are `edited`, and those whose imports may
 * be `rewired`, since they name a changed file outside the graph or a changed setting governs them.
 * @type {(trace: Trace, paths: string | string[]) => { edited: number[], rewired: number[] }}
 */
function touchedBy(trace, paths) {
  const [store, { findings }] = [trace[STORE], trace[STATE]];
  const files = readPaths(paths, 'What changed').map((file) => locate(trace, file));
  const outsiders = new Set(files.filter((file) => !store.ids.has(file)));
  const near = outsiders.size > 0 ? [...(findings?.importersOf([...outsiders]) ?? [])] : [];
  /** @param {number} id */
  const isInFolder = (id) => {
    for (
      let [file, above] = ['', store.paths[id] ?? ''];
      above !== file;
      [file, above] = [above, path.dirname(above)]
    ) {
      if (outsiders.has(above)) return true;
    }
    return false;
  };
  return {
    edited: [...files.flatMap((file) => store.ids.get(file) ?? []), ...near.filter(isInFolder)],
    rewired: [...near.filter((id) => !isInFolder(id)), ...(findings?.governedBy(files) ?? [])].filter(
      (id) => store.paths[id] !== undefined,
    ),
  };
}

/** @type {(trace: Trace, paths: string | string[], options?: { byName?: boolean }) => string[]} */
function affected(trace, paths, options) {
  const store = trace[STORE];
  const { edited, rewired } = touchedBy(trace, paths);
  // A link made by hand has no names, and a saved trace has no sources.
  const hasNames = !store.isEdited && trace[STATE].findings instanceof native.Snapshot;
  if (!options?.byName || !hasNames)
    return store.pathsOf(store.graph.affected(Uint32Array.from([...edited, ...rewired])));
  settled(trace);
  const byName = native.affectedByName(snapshotOf(trace), Uint32Array.from(edited));
  // What a file now loads in place of what it did is not known, so all that load it are affected.
  const byFile = store.graph.affected(Uint32Array.from(rewired));
  return store.pathsOf(Uint32Array.from(new Set([...byName, ...byFile])).sort());
}

/** @type {(trace: Trace, paths: string | string[], options?: { from?: string }) => import('../../index').NameStep[] | null} */
function whyAffected(trace, paths, options) {
  const store = settled(trace);
  const isTraced = (/** @type {number} */ id) => id < trace[STATE].tracedCount;
  const { edited, rewired } = touchedBy(trace, paths);
  const starts = startsOf(trace, options?.from).filter(isTraced);
  const changed = Uint32Array.from([...edited, ...rewired]).filter(isTraced);
  /** @type {[number, { file: number, name: string | null }[]] | null} */
  const found = JSON.parse(native.chainOfNames(snapshotOf(trace), starts, changed));
  const steps = found && [{ file: found[0], name: null }, ...found[1]];
  return steps?.map(({ file, name }) => ({ path: store.paths[file], name })) ?? null;
}

module.exports = { affected, whyAffected };
