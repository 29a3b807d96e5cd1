'use strict';
// Walks along the links that are shown.

/** @typedef {import('./graph').Graph} Graph */
/** @typedef {import('./types').Focus} Focus */
/** @typedef {import('./types').Link} Link */
/** @typedef {import('./types').Node} Node */

/** A group's picture shows the way round through each import of its cut, while that takes no more arrows than this. */
const MOST_CYCLE_LINKS = 60;

/**
 * A shortest chain of links to a file, which is empty if there is none.
 * @param {Graph} graph
 * @param {Node[]} starts
 * @param {Node} goal
 * @param {(link: Link) => boolean} [counts]
 */
function chainTo(graph, starts, goal, counts = ({ when }) => graph.whens.has(when)) {
  /** @type {Map<Node, Link | undefined>} */
  const reachedBy = new Map(starts.map((start) => [start, undefined]));
  for (const from of reachedBy.keys()) {
    if (from === goal) break;
    for (const link of graph.linksFrom.get(from) ?? []) {
      if (counts(link) && !reachedBy.has(link.to)) reachedBy.set(link.to, link);
    }
  }
  const chain = [];
  for (let link = reachedBy.get(goal); link; link = reachedBy.get(link.from)) chain.push(link);
  return chain.reverse();
}

/**
 * A shortest way round that begins with a link of a cycle.
 * @type {(graph: Graph, link: Link) => Link[]}
 */
const ringThrough = (graph, link) => [link, ...chainTo(graph, [link.to], link.from, ({ cycle }) => cycle)];

/** @type {(graph: Graph, cycle: import('./types').Cycle) => Link[]} */
function linksOfCycle(graph, { chain, cut }) {
  const links = new Set(chain);
  for (const { link } of cut) {
    for (const step of ringThrough(graph, link)) links.add(step);
    if (links.size > MOST_CYCLE_LINKS) return [...new Set([...chain, ...cut.map((part) => part.link)])];
  }
  return [...links];
}

/**
 * A file or folder with the links that cross its edge, and those that lead on from there for some steps in all.
 * @param {Node} subject
 * @param {Graph} graph
 * @returns {Focus}
 */
function around(subject, graph, steps = 1) {
  const { links } = graph;
  /** @type {(near: 'from' | 'to', far: 'from' | 'to') => Link[][]} */
  function stepsAlong(near, far) {
    const found = [];
    const reached = new Set(subject.files);
    for (let edge = new Set(reached); found.length < steps; ) {
      const step = links.filter((link) => edge.has(link[near]) && !reached.has(link[far]));
      if (step.length === 0) break;
      found.push(step);
      edge = new Set(step.map((link) => link[far]));
      for (const file of edge) reached.add(file);
    }
    return found;
  }
  const needs = stepsAlong('from', 'to');
  const neededBy = stepsAlong('to', 'from').map((step) => step.map((link) => ({ ...link, inward: true })));
  return { subject, links: [...needs, ...neededBy].flat(), steps: { needs, neededBy } };
}

module.exports = { around, chainTo, linksOfCycle, ringThrough };
