'use strict';
// Cycles as circular-dependency-plugin reports them: one for each file that is on any.

/**
 * @typedef {import('../../index').Edge} Edge
 * @typedef {{ file: string, edge: Edge }} Step A file, and its edge to the next one.
 */

/**
 * @param {import('../../index').Trace} trace
 * @param {import('./webpack-built').Built} built
 * @param {boolean | undefined} allowAsyncCycles
 * @param {(file: string) => boolean} isWanted
 * @returns {Generator<Step[]>}
 */
function* cyclesByFile(trace, built, allowAsyncCycles, isWanted) {
  /** @type {(file: string, edge: Edge) => boolean} */
  const counts = (file, { when, kind, specifier }) => {
    if (when !== 'lazy') return when === 'load';
    if (kind !== 'require' && kind !== 'dynamic-import') return false;
    const bundled = built.syncDependency(file, specifier);
    return bundled ? !(bundled.weak && allowAsyncCycles) : allowAsyncCycles === false;
  };

  for (const group of trace.cycles({ when: ['load', 'lazy'] })) {
    const members = new Set(group.files.filter((file) => built.moduleOf(file)));
    const staysInGroup = (/** @type {Edge} */ edge) => edge.state === 'resolved' && members.has(edge.path ?? '');
    /** @type {Map<string, Edge[]>} */
    const edges = new Map();
    for (const file of members) {
      edges.set(
        file,
        trace.edgesOf(file).filter((edge) => edge.path !== file && staysInGroup(edge) && counts(file, edge)),
      );
    }
    for (const file of members) {
      const steps = isWanted(file) && shortestWayBack(file, edges);
      if (steps) yield steps;
    }
  }
}

/** @type {(start: string, edges: Map<string, Edge[]>) => Step[] | undefined} */
function shortestWayBack(start, edges) {
  /** @type {Map<string, Step | undefined>} */
  const cameBy = new Map([[start, undefined]]);
  for (const file of cameBy.keys()) {
    for (const edge of edges.get(file) ?? []) {
      const target = /** @type {string} */ (edge.path);
      if (!cameBy.has(target)) cameBy.set(target, { file, edge });
      if (target !== start) continue;
      const steps = [{ file, edge }];
      for (let step = cameBy.get(file); step; step = cameBy.get(step.file)) steps.push(step);
      return steps.reverse();
    }
  }
  return undefined;
}

module.exports = { cyclesByFile };
