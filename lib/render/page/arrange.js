'use strict';
// Places the contents of one folder: the linked boxes in layers, or in bands if they are many, and the rest in a grid.
const { bands } = require('./bands');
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
  if (links.length === 0) return grid(sizes);
  const linked = new Set(links.flatMap(({ from, to }) => [from, to]));
  const upper = arrangeLinked(folder, new Map([...sizes].filter(([node]) => linked.has(node))), links);
  const lower = grid(new Map([...sizes].filter(([node]) => !linked.has(node))), upper.width);
  const top = upper.height + (lower.boxes.size > 0 ? GAP : 0);
  for (const [node, box] of lower.boxes) upper.boxes.set(node, { ...box, y: box.y + top });
  const [width, height] = [Math.max(upper.width, lower.width), top + lower.height];
  return { ...upper, width, height };
}

/** @type {import('./types').Arranger} */
function arrangeLinked(folder, sizes, links) {
  const kept = sizes.size <= MOST_LAYERED_NODES ? thin(orient(links), Math.max(16, sizes.size * 1.4)) : undefined;
  if (!kept || kept.length > MOST_LAYERED_LINKS) return bands(sizes, links);
  return { ...bestLayers(folder, sizes, kept), thinned: kept.length < links.length };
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
