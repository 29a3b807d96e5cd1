'use strict';
const native = require('../base/native.js');
const { STATE, settled, snapshotOf, startsOf } = require('./state.js');

/**
 * @typedef {import('../../index').EarlyRead} EarlyRead
 * @typedef {{ line: number, column: number }} Position
 * @typedef {Pick<EarlyRead, 'name' | 'effect' | 'certain'> & {
 *   file: number, at: Position, declaredIn: number, declaredAt: Position | null,
 *   chain: number[], calls: [number, Position][], entries: number
 * }} NativeRead
 */

/** @type {(trace: import('./trace').Trace, options?: { from?: string, distinct?: boolean }) => EarlyRead[]} */
function earlyReads(trace, options) {
  const store = settled(trace, { readsNames: true });
  const { paths } = store;
  const distinct = Boolean(options?.distinct);
  const starts = startsOf(trace, options?.from).filter((id) => id < trace[STATE].tracedCount);
  const mentioned = options?.from === undefined ? merelyMentioned(trace) : [];
  const doubted = Uint32Array.from(mentioned.flatMap((file) => store.ids.get(file) ?? []));
  /** @type {NativeRead[]} */
  const reads = JSON.parse(native.earlyReads(snapshotOf(trace), starts, doubted, distinct));
  /** A file may have been removed by hand. @param {NativeRead} read */
  const isPresent = ({ file, declaredIn, chain, calls }) =>
    [file, declaredIn, ...chain, ...calls.map(([id]) => id)].every((id) => paths[id] !== undefined);
  return (store.isEdited ? reads.filter(isPresent) : reads).map((read) => ({
    path: paths[read.file],
    ...read.at,
    name: read.name,
    declaredIn: paths[read.declaredIn],
    ...(read.declaredAt && { declaredAt: read.declaredAt }),
    effect: read.effect,
    certain: read.certain,
    entry: paths[read.chain[0]],
    chain: store.pathsOf(read.chain),
    calls: read.calls.map(([file, at]) => ({ path: paths[file], ...at })),
    ...(distinct && { entries: read.entries }),
  }));
}

/**
 * The roots of a project that something names, other than a tool's config. Nothing says that a program starts there.
 * @param {import('./trace').Trace & { roots?: import('../../index').Project['roots'] }} trace
 */
function merelyMentioned(trace) {
  const mentions = trace.roots?.().filter(({ reason }) => reason.startsWith('mention')) ?? [];
  return mentions.filter(({ namedIn }) => !/config[^\\/]*\.[cm]?[jt]s$/.test(namedIn ?? '')).map(({ path }) => path);
}

module.exports = { earlyReads };
