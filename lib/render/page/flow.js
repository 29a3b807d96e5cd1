'use strict';
// Decides which way each of a folder's links points, and which are worth drawing.
const { WHENS } = require('../../base/whens');

/** @typedef {import('./types').Link} Link */
/** @typedef {import('./types').Node} Node */
/** @typedef {import('./types').Flow} Flow */

/**
 * Heavy links and an entry's point down, and a lighter one that would close a loop points up.
 * @param {Link[]} links
 * @returns {Flow[]}
 */
function orient(links) {
  /** @type {Map<Node, Node[]>} */
  const lowers = new Map(links.flatMap(({ from, to }) => [from, to]).map((node) => [node, []]));
  /** @param {Link} link */
  const weight = ({ from, to, count }) => (from.entry && !to.entry ? Number.MAX_SAFE_INTEGER : count);
  return links
    .toSorted((a, b) => weight(b) - weight(a))
    .map((link) => {
      const isUpward = reaches(link.to, link.from, (node) => lowers.get(node) ?? []);
      const [upper, lower] = isUpward ? [link.to, link.from] : [link.from, link.to];
      lowers.get(upper)?.push(lower);
      return { link, upper, lower, isUpward };
    });
}

/**
 * Drops the lightest links that a path of others implies, until `wanted` are left or none can go.
 * @param {Flow[]} flows
 * @param {number} wanted
 */
function thin(flows, wanted) {
  /** @type {Map<Node, Set<Flow>>} */
  const kept = new Map(flows.map(({ link }) => [link.from, new Set()]));
  for (const flow of flows) kept.get(flow.link.from)?.add(flow);

  let left = flows.length;
  for (const flow of flows.toSorted((a, b) => a.link.count - b.link.count)) {
    /** @param {Node} node */
    const next = (node) => [...(kept.get(node) ?? [])].flatMap((step) => (standsIn(step, flow) ? step.link.to : []));
    if (left > wanted && reaches(flow.link.from, flow.link.to, next) && kept.get(flow.link.from)?.delete(flow)) left--;
  }
  return flows.filter((flow) => kept.get(flow.link.from)?.has(flow));
}

/**
 * Whether a path through `step` says all that `flow` says: its layer, its timing, and that it is on a cycle.
 * @param {Flow} step
 * @param {Flow} flow
 */
function standsIn(step, flow) {
  if (step === flow || (step.isUpward && !flow.isUpward)) return false;
  return flow.link.cycle ? step.link.cycle : WHENS.indexOf(step.link.when) <= WHENS.indexOf(flow.link.when);
}

/**
 * @param {Node} start
 * @param {Node} goal
 * @param {(node: Node) => Node[]} next
 */
function reaches(start, goal, next) {
  const reached = new Set([start]);
  for (const node of reached) {
    if (node === goal) return true;
    for (const found of next(node)) reached.add(found);
  }
  return false;
}

module.exports = { orient, thin };
