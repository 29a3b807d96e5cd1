'use strict';
const { WHENS } = require('../base/whens');

/** @typedef {import('../../index').Edge['when']} When */

/**
 * @template Node
 * @typedef {{ from: Node, to: Node, when: When, count: number, cycle: boolean } & Marks} Link
 */

/**
 * @typedef {object} Marks Only the page has these.
 * @property {boolean} [broken] It breaks a rule.
 * @property {boolean} [cut] It is in the cut of its cycle.
 * @property {boolean} [inward] It leads towards the selection.
 */
const MARKS = /** @type {const} */ (['cycle', 'broken', 'cut', 'inward']);

/** @param {Marks & { cycle: boolean }} link */
const bitsOf = (link) => MARKS.reduce((bits, mark, at) => (link[mark] ? bits | (1 << at) : bits), 0);

/** @type {(bits: number) => Marks & { cycle: boolean }} */
const marksIn = (bits) => ({
  cycle: (bits & 1) > 0,
  broken: (bits & 2) > 0,
  cut: (bits & 4) > 0,
  inward: (bits & 8) > 0,
});

/**
 * Makes one link of all that join the same two nodes. It is needed as early as the earliest of them.
 * @template Node
 * @param {Link<Node>[]} links
 * @returns {Link<Node>[]}
 */
function mergeLinks(links) {
  /** @type {Map<Node, Map<Node, Link<Node>>>} */
  const bySource = new Map();
  for (const part of links) {
    const { from, to, when, count, cycle } = part;
    const byTarget = bySource.get(from) ?? new Map();
    const link = byTarget.get(to) ?? { from, to, when, count: 0, cycle };
    link.count += count;
    for (const mark of MARKS) if (part[mark]) link[mark] = true;
    if (WHENS.indexOf(when) < WHENS.indexOf(link.when)) link.when = when;
    bySource.set(from, byTarget.set(to, link));
  }
  return [...bySource.values()].flatMap((byTarget) => [...byTarget.values()]);
}

module.exports = { bitsOf, marksIn, mergeLinks };
