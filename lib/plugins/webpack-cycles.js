'use strict';
// Cycles as circular-dependency-plugin reports them: one for each file that is on any.
const { findingsOf } = require('./host-findings');

/**
 * @typedef {import('../../index').Edge} Edge
 * @typedef {{ file: string, edge: Edge }} Step A file, and its edge to the next one.
 */

/** These edges ask where a file is, and do not run it here. */
const NAMING_KINDS = ['resolve', 'url', 'worker'];

/**
 * A copy of the trace, with the links that only webpack can see, such as those in what a loader has compiled.
 * @param {import('../../index').Trace} trace
 * @param {import('./webpack-built').Built} built
 * @param {boolean} isNarrowed Add no file to it.
 */
function withBundledLinks(trace, built, isNarrowed) {
  const graph = trace.clone();
  if (!isNarrowed) for (const file of built.files()) graph.addFile(file);
  for (const file of built.files().filter((name) => graph.hasFile(name))) {
    for (const target of built.bundledWith(file, true)) {
      if (target !== file && graph.hasFile(target) && !graph.hasDependency(file, target))
        graph.addDependency(file, target);
    }
  }
  return graph;
}

/**
 * @param {import('../../index').Trace} trace
 * @param {import('./webpack-built').Built} built
 * @param {import('../../types/webpack').Options} options
 * @param {(file: string) => boolean} isWanted
 * @returns {Generator<Step[]>}
 */
function* cyclesByFile(trace, built, { allowAsyncCycles, lazyCycles }, isWanted) {
  /** @type {(file: string, members: Set<string | null>) => Edge[]} */
  const edgesAmong = (file, members) => {
    // webpack has the last word on what it bundles: it knows of dead branches, and of what its loaders erase.
    const bundled = built.bundledWith(file, !allowAsyncCycles);
    const counts = (/** @type {Edge} */ { path, when, kind }) =>
      when !== 'type' && !NAMING_KINDS.includes(kind) && (bundled.has(`${path}`) || (lazyCycles && when === 'lazy'));
    return trace.edgesOf(file).filter((edge) => edge.path !== file && members.has(edge.path) && counts(edge));
  };

  for (const group of trace.cycles({ when: ['load', 'lazy'] })) {
    const members = new Set(group.files.filter((file) => built.moduleOf(file)));
    const edges = new Map([...members].map((file) => [file, edgesAmong(file, members)]));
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

/**
 * Gives the function that says what `check` makes of a way round: nothing, if it is forgiven or does not count.
 * @param {import('../../index').Trace} trace
 * @param {import('../../types/check').CheckOptions} checks
 * @returns {(steps: Step[]) => { severity: string, news?: string } | undefined}
 */
function judgeOfCycles(trace, checks) {
  const level = checks.only?.includes('cycle') === false ? 'off' : (checks.severity?.cycle ?? 'error');
  if (level === 'off') return () => undefined;
  if (!checks.baseline && !checks.breaking) return () => ({ severity: level });

  const groupOf = new Map(trace.cycles({ cut: false }).flatMap((group) => group.files.map((file) => [file, group])));
  const findings = findingsOf(trace, { ...checks, nodeModules: true }, ['cycle']);
  // A finding without `files` is one more import on a cycle that the baseline knows.
  const verdicts = new Map(
    findings.flatMap(({ files, path, severity, message }) =>
      (files ?? [path]).map((file) => [file, { severity, news: files ? undefined : message }]),
    ),
  );
  return (steps) => {
    const group = groupOf.get(steps[0].file);
    if (group && steps.every(({ file }) => groupOf.get(file) === group)) return verdicts.get(steps[0].file);
    // Of a cycle that only webpack sees, there is no telling whether it breaks.
    return checks.breaking && steps.some(({ edge }) => edge.when === 'lazy') ? undefined : { severity: level };
  };
}

module.exports = { cyclesByFile, judgeOfCycles, withBundledLinks };
