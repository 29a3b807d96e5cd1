'use strict';
const { WHENS } = require('../base/whens');

/** @typedef {import('../../index').Edge['when']} When */

/**
 * @template Node
 * @typedef {{ from: Node, to: Node, when: When, count: number, cycle: boolean }} Link
 */

/**
 * Makes one link of all that join the same two nodes. It is needed as early as the earliest of them.
 * @template Node
 * @param {Link<Node>[]} links
 * @returns {Link<Node>[]}
 */
function mergeLinks(links) {
  /** @type {Map<Node, Map<Node, Link<Node>>>} */
  const bySource = new Map();
  for (const { from, to, when, count, cycle } of links) {
    const byTarget = bySource.get(from) ?? new Map();
    const link = byTarget.get(to) ?? { from, to, when, count: 0, cycle };
    link.count += count;
    link.cycle ||= cycle;
    if (WHENS.indexOf(when) < WHENS.indexOf(link.when)) link.when = when;
    bySource.set(from, byTarget.set(to, link));
  }
  return [...bySource.values()].flatMap((byTarget) => [...byTarget.values()]);
}

module.exports = { mergeLinks };
