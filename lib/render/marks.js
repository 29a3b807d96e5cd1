'use strict';
// What the page says beyond the graph: cuts, early reads, roots, unused files and broken rules.
const { readsByGroup } = require('../trace/cycles');
const { printable } = require('./text');

/**
 * @typedef {import('./page/types').Data} Data
 * @typedef {import('../../index').Trace & Partial<Pick<import('../../index').Project, 'roots' | 'unusedFiles'>>} Traced
 */

const HINTS = {
  type: 'Only types: write import type',
  barrel: 'Import from the file itself, not the barrel',
  deferrable: 'Used only inside functions',
};

/**
 * @param {Traced} trace
 * @param {import('../../types/check').Finding[]} findings
 * @param {(file: string) => number | undefined} numberOf
 * @param {(file: string) => string} relative
 */
function marksOf(trace, findings, numberOf, relative) {
  const known = (/** @type {string} */ file) => /** @type {number} */ (numberOf(file));
  const numbers = (/** @type {string[]} */ files) => files.flatMap((file) => numberOf(file) ?? []);
  const groups = trace.cycles();
  const found = groups.length > 0 ? earlyReadsOf(trace) : undefined;
  const reads = readsByGroup(groups, found ?? []);

  /** @type {Data['cycles']} */
  const cycles = groups.map(({ files, example, cut }, at) => ({
    files: numbers(files),
    example: numbers(example),
    cut: cut.map(({ from, to, line, ease }) => ({ from: known(from), to: known(to), line, hint: ease && HINTS[ease] })),
    isRead: found !== undefined,
    reads: reads[at].map(({ path, line, name, declaredIn, effect, certain, chain, calls }) => ({
      ...{ file: known(path), line, name: printable(name), declaredIn: known(declaredIn), effect, certain },
      chain: numbers(chain),
      calls: calls.map((call) => ({ file: known(call.path), line: call.line })),
    })),
  }));

  /** @type {NonNullable<Data['violations']>} */
  const violations = findings
    .filter(({ kind, path }) => kind === 'rule' && numberOf(path) !== undefined)
    .map(({ rule = '', severity, message, comment, path, line, to }) => ({
      ...{ rule: printable(rule), severity, message: printable(message), comment: comment && printable(comment), line },
      from: known(path),
      to: to === undefined ? undefined : numberOf(to),
    }));

  const reasons = (trace.roots?.() ?? []).map(({ path, reason, namedIn }) => {
    return /** @type {const} */ ([known(path), printable(namedIn ? `${reason} (${relative(namedIn)})` : reason)]);
  });
  return { cycles, violations, reasons: new Map(reasons), unused: new Set(numbers(trace.unusedFiles?.() ?? [])) };
}

/**
 * A trace that was saved has no names to read.
 * @param {Traced} trace
 */
function earlyReadsOf(trace) {
  try {
    return trace.earlyReads({ distinct: true });
  } catch (error) {
    if (Object(error).code === 'not-traced') return undefined;
    throw error;
  }
}

module.exports = { marksOf };
