'use strict';
// The groups of files that import each other, and the imports that would end each.
const { invalid, show } = require('../base/errors.js');
const native = require('../base/native.js');
const { WHENS } = require('../base/whens.js');
const { STATE, settled } = require('./state.js');

/**
 * @typedef {import('./trace').Trace} Trace
 * @typedef {import('../../index').When} When
 * @typedef {import('../../index').Cycle} Cycle
 * @typedef {import('../../index').CutImport} CutImport
 * @typedef {import('../../index').EarlyRead} EarlyRead
 * @typedef {Omit<CutImport, 'specifier'>} EasyImport
 * @typedef {{ files: number[], example: number[] }} Group
 */

/** @type {CutImport['ease'][]} Easiest first. */
const EASES = ['type', 'barrel', 'deferrable', undefined];
const LOAD_BIT = 1;
/** To tell which imports are easy takes a parse of every file, which a larger group is spared. */
const LARGEST_READ = 1000;

/** @type {(trace: Trace, options?: { when?: readonly When[], cut?: boolean }) => Cycle[]} */
function cycles(trace, options) {
  const whens = [options?.when ?? WHENS[0]].flat();
  if (!whens.every((when) => WHENS.includes(when))) {
    throw invalid(`Option when must list some of ${WHENS.join(', ')}, not ${show(options?.when)}`);
  }
  const store = settled(trace, { readsNames: options?.cut !== false });
  const bits = whens.reduce((all, when) => all | (1 << WHENS.indexOf(when)), 0);
  const groups = groupsOf(trace, bits);
  const named = groups.map(({ files, example }) => ({ files: store.pathsOf(files), example: store.pathsOf(example) }));
  if (options?.cut === false || groups.length === 0) return /** @type {Cycle[]} */ (named);

  /** @type {Map<string, EasyImport[]>} */
  const easyIn = new Map();
  for (const easy of easyImports(trace, bits === LOAD_BIT ? groups : undefined)) {
    if (!easyIn.get(easy.from)?.push(easy)) easyIn.set(easy.from, [easy]);
  }
  return named.map((group, at) => {
    const efforts = group.files
      .flatMap((file) => easyIn.get(file) ?? [])
      .flatMap(({ from, to, ease }) =>
        store.ids.has(to) ? [store.idOf(from), store.idOf(to), EASES.indexOf(ease)] : [],
      );
    const pairs = store.graph.cut(Uint32Array.from(groups[at].files), bits, Uint32Array.from(efforts));
    const cut = importsBetween(trace, store.pathsOf(pairs), whens).map((step) => {
      const easy = easyIn.get(step.from)?.find(({ line, column }) => line === step.line && column === step.column);
      return easy?.to === step.to ? { ...step, ...easy } : step;
    });
    return { ...group, cut };
  });
}

/** @type {(trace: Trace, whenBits: number) => Group[]} */
const groupsOf = (trace, whenBits) => JSON.parse(settled(trace).graph.cycles(whenBits));

/**
 * The imports on load cycles that are easy to remove. A saved trace has them in it, since its files may be gone.
 * @type {(trace: Trace, loadGroups?: Group[]) => EasyImport[]}
 */
function easyImports(trace, loadGroups) {
  const { findings, tracedCount, easy = [] } = trace[STATE];
  if (!(findings instanceof native.Snapshot)) return easy;
  const lists = (loadGroups ?? groupsOf(trace, LOAD_BIT))
    .filter(({ files }) => files.length <= LARGEST_READ)
    .map(({ files }) => files.filter((id) => id < tracedCount));
  if (lists.length === 0) return [];
  const groupNumbers = lists.flatMap((files, at) => files.map(() => at));
  return JSON.parse(native.easyImports(findings, Uint32Array.from(lists.flat()), Uint32Array.from(groupNumbers)));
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

module.exports = { EASES, cycles, easyImports, readsByGroup };
