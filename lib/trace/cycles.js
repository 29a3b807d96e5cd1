'use strict';
// The groups of files that import each other, and the imports that would end each.
const { invalid, show } = require('../base/errors.js');
const { WHENS } = require('../base/whens.js');
const { settled } = require('./state.js');

/**
 * @typedef {import('./trace').Trace} Trace
 * @typedef {import('../../index').When} When
 * @typedef {import('../../index').Cycle} Cycle
 * @typedef {import('../../index').CutImport} CutImport
 * @typedef {import('../../index').EarlyRead} EarlyRead
 */

/** @type {(trace: Trace, options?: { when?: When[], cut?: boolean }) => Cycle[]} */
function cycles(trace, options) {
  const whens = [options?.when ?? WHENS[0]].flat();
  if (!whens.every((when) => WHENS.includes(when))) {
    throw invalid(`Option when must list some of ${WHENS.join(', ')}, not ${show(options?.when)}`);
  }
  const store = settled(trace);
  const bits = whens.reduce((all, when) => all | (1 << WHENS.indexOf(when)), 0);
  /** @type {{ files: number[], example: number[] }[]} */
  const groups = JSON.parse(store.graph.cycles(bits));
  return groups.map(({ files, example }) => {
    const group = { files: store.pathsOf(files), example: store.pathsOf(example) };
    if (options?.cut === false) return /** @type {Cycle} */ (group);
    const pairs = store.pathsOf(store.graph.cut(Uint32Array.from(files), bits, new Uint32Array()));
    return { ...group, cut: importsBetween(trace, pairs, whens) };
  });
}

/**
 * Every import that makes these links, since a link goes only with the last of them.
 * @param {Trace} trace
 * @param {string[]} pairs Each parent, followed by its child.
 * @param {When[]} whens
 * @returns {CutImport[]}
 */
function importsBetween(trace, pairs, whens) {
  /** @type {Map<string, Set<string | null>>} */
  const children = new Map();
  for (let at = 0; at < pairs.length; at += 2) {
    children.set(pairs[at], (children.get(pairs[at]) ?? new Set()).add(pairs[at + 1]));
  }
  return [...children].flatMap(([from, targets]) =>
    trace
      .edgesOf(from)
      .filter(({ path, when }) => targets.has(path) && whens.includes(when))
      .map(({ path, specifier, line, column }) => ({ from, to: `${path}`, specifier, ...(line && { line, column }) })),
  );
}

/**
 * The early reads that each group causes: those made while one of its files is running.
 * @type {(groups: { files: string[] }[], reads: EarlyRead[]) => EarlyRead[][]}
 */
function readsByGroup(groups, reads) {
  /** @type {EarlyRead[][]} */
  const lists = groups.map(() => []);
  if (reads.length === 0) return lists;
  const listOf = new Map(groups.flatMap(({ files }, at) => files.map((file) => [file, lists[at]])));
  for (const read of reads) listOf.get(`${read.chain.at(-1)}`)?.push(read);
  return lists;
}

module.exports = { cycles, readsByGroup };
