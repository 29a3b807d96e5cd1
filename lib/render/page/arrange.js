'use strict';
// Places the contents of one folder: in layers where its links are few enough to follow, and otherwise in a grid.
const { orient, thin } = require('./flow');
const { grid } = require('./grid');
const { layers, sidewaysLayers } = require('./layers');

/** @typedef {import('./types').Layout} Layout */
/** @typedef {import('./types').Link} Link */
/** @typedef {import('./types').Node} Node */
/** @typedef {import('./types').Sizes} Sizes */

const SCREEN = { width: 1050, height: 720 };
const GAP = 24;
const MOST_LAYERED_NODES = 40;
const MOST_LAYERED_LINKS = 90;

/**
 * Each folder keeps the direction that it first had, so that unfolding a child does not turn the picture.
 * @type {WeakMap<Node, typeof layers>}
 */
const directions = new WeakMap();

/**
 * @param {Node} folder
 * @param {Sizes} sizes Of its children.
 * @param {Link[]} links Between its children.
 * @returns {Layout}
 */
function arrange(folder, sizes, links) {
  const linked = new Set(links.flatMap(({ from, to }) => [from, to]));
  const kept = linked.size <= MOST_LAYERED_NODES ? thin(orient(links), Math.max(16, linked.size * 1.4)) : [];
  if (kept.length === 0 || kept.length > MOST_LAYERED_LINKS) return { ...grid(sizes), thinned: links.length > 0 };

  const upper = bestLayers(folder, new Map([...sizes].filter(([node]) => linked.has(node))), kept);
  const lower = grid(new Map([...sizes].filter(([node]) => !linked.has(node))), upper.width);
  const top = upper.height + (lower.boxes.size > 0 ? GAP : 0);
  for (const [node, box] of lower.boxes) upper.boxes.set(node, { ...box, y: box.y + top });
  const [width, height] = [Math.max(upper.width, lower.width), top + lower.height];
  return { ...upper, width, height, thinned: kept.length < links.length };
}

/**
 * Upright, unless that overflows a screen and sideways fits clearly better.
 * @param {Node} folder
 * @param {Sizes} sizes
 * @param {import('./types').Flow[]} flows
 */
function bestLayers(folder, sizes, flows) {
  const usual = (directions.get(folder) ?? layers)(sizes, flows);
  if (directions.has(folder)) return usual;

  /** @param {Layout} layout */
  const overflow = ({ width, height }) => Math.max(width / SCREEN.width, height / SCREEN.height);
  const sideways = overflow(usual) > 1 ? sidewaysLayers(sizes, flows) : usual;
  const turns = overflow(sideways) * 1.15 < overflow(usual);
  directions.set(folder, turns ? sidewaysLayers : layers);
  return turns ? sideways : usual;
}

module.exports = { arrange };
