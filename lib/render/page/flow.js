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
 * Nodes in levels, each below all that need it. A loop is opened at the node that is least needed for what it needs.
 * @type {(nodes: Node[], links: Link[]) => Node[][]}
 */
function levelsOf(nodes, links) {
  const waiting = new Map(
    nodes.map((node) => [node, { node, depth: 0, needed: 0, needs: 0, links: /** @type {Link[]} */ ([]) }]),
  );
  for (const link of links) {
    const [from, to] = [waiting.get(link.from), waiting.get(link.to)];
    if (!from || !to) continue;
    from.links.push(link);
    from.needs += link.count;
    to.needed += link.count;
  }
  /** @type {Node[][]} */
  const levels = [];
  const ready = [...waiting.values()].filter(({ needed }) => needed === 0);
  for (let at = 0; waiting.size > 0; at++) {
    ready[at] ??= [...waiting.values()].reduce((a, b) => (b.needed / b.needs < a.needed / a.needs ? b : a));
    const { node, depth, links: own } = ready[at];
    waiting.delete(node);
    levels[depth] ??= [];
    levels[depth].push(node);
    for (const { to, count } of own) {
      const lower = waiting.get(to);
      if (!lower) continue;
      lower.depth = Math.max(lower.depth, depth + 1);
      lower.needed -= count;
      if (lower.needed === 0) ready.push(lower);
    }
  }
  return levels;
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
  if (step === flow || flow.link.broken || (step.isUpward && !flow.isUpward)) return false;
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

module.exports = { levelsOf, orient, thin };
