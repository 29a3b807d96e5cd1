'use strict';
// Arranges a folder that is too crowded for layers: in columns of limited height, dependants to the left.
const { levelsOf } = require('./flow');
const { routeBetweenColumns } = require('./lanes');

/** @typedef {import('./types').Box} Box */
/** @typedef {import('./types').Link} Link */
/** @typedef {import('./types').Node} Node */
/** @typedef {import('./types').Sizes} Sizes */

const GAP = 12;
const GUTTER = 64;
const PITCH = 28 + GAP;
const ASPECT = 1.6;
const SWEEPS = 4;
const ARROWS_PER_BOX = 2;
const FEW_ARROWS = 90;
const FEW_LEVELS = 6;

/**
 * @param {Sizes} sizes Of the linked boxes.
 * @param {Link[]} links
 * @returns {import('./types').Layout}
 */
function bands(sizes, links) {
  const levels = levelsOf([...sizes.keys()], links);
  const columns = inColumns(levels, sizes);
  const kept = worthDrawing(links, levels);
  const boxes = untangled(columns, sizes, kept);
  const placed = columns.map((column) => column.map((node) => /** @type {Box} */ (boxes.get(node))));
  const all = [...boxes.values()];
  return {
    // An arrow within the last column bends out beyond it.
    width: all.reduce((most, { x, width }) => Math.max(most, x + width), 0) + GUTTER / 2,
    height: all.reduce((most, { y, height }) => Math.max(most, y + height), 0) + GAP / 2,
    boxes,
    arrows: routeBetweenColumns(kept, boxes, placed, { gap: GAP, gutter: GUTTER }),
    thinned: kept.length < links.length,
  };
}

/**
 * A tall level is split evenly, and a run of short ones shares a column. Open folders have columns of their own.
 * @type {(levels: Node[][], sizes: Sizes) => Node[][]}
 */
function inColumns(levels, sizes) {
  const area = [...sizes.values()].reduce((sum, { width, height }) => sum + (width + GUTTER) * (height + GAP), 0);
  const limit = Math.sqrt(area / ASPECT) * 1.2;
  const heightOf = (/** @type {Node[]} */ nodes) =>
    nodes.reduce((sum, node) => sum + (sizes.get(node)?.height ?? 0) + GAP, 0);
  const isDeep = levels.length > FEW_LEVELS;
  /** @type {Node[][]} */
  const columns = [];
  for (const level of levels) {
    for (const run of [level.filter(({ open }) => !open), level.filter(({ open }) => open)]) {
      const last = columns.at(-1);
      const total = heightOf(run);
      if (isDeep && last && last[0].open === run[0]?.open && heightOf(last) + total <= limit) {
        last.push(...run);
        continue;
      }
      const share = total / Math.ceil(total / limit);
      let filled = Number.POSITIVE_INFINITY;
      for (const node of run) {
        if (filled >= share) [filled, columns[columns.length]] = [0, []];
        columns[columns.length - 1].push(node);
        filled += heightOf([node]);
      }
    }
  }
  return columns;
}

/**
 * Of too many arrows, each box keeps its shortest in and its shortest out, since a long one mostly repeats a path of
 * short ones. An arrow against the flow is news, and stays if there is room.
 * @type {(links: Link[], levels: Node[][]) => Link[]}
 */
function worthDrawing(links, levels) {
  const depths = new Map(levels.flatMap((level, depth) => level.map((node) => [node, depth])));
  const most = Math.max(FEW_ARROWS, depths.size * ARROWS_PER_BOX);
  if (links.length <= most) return links;

  const span = (/** @type {Link} */ { from, to }) => (depths.get(to) ?? 0) - (depths.get(from) ?? 0);
  const ranked = links.toSorted((a, b) => Math.abs(span(a)) - Math.abs(span(b)) || b.count - a.count);
  const [onward, backward] = [true, false].map((side) => ranked.filter((link) => span(link) > 0 === side));
  const kept = new Set(links.filter(({ broken }) => broken));
  for (const end of /** @type {const} */ (['from', 'to'])) {
    const served = new Set([...kept].map((link) => link[end]));
    for (const link of [...onward, ...backward]) if (!served.has(link[end]) && served.add(link[end])) kept.add(link);
  }
  for (const link of backward) if (kept.size < most) kept.add(link);
  return [...kept];
}

/**
 * Sorts each column by where its boxes' neighbours are, a few times over, and places the boxes.
 * @type {(columns: Node[][], sizes: Sizes, links: Link[]) => Map<Node, Box>}
 */
function untangled(columns, sizes, links) {
  /** @type {Map<Node, Box>} */
  const boxes = new Map([...sizes].map(([node, size]) => [node, { x: 0, y: 0, ...size, inColumn: true }]));
  const boxOf = (/** @type {Node} */ node) => /** @type {Box} */ (boxes.get(node));
  /** @type {Map<Node, Box[]>} */
  const neighbours = new Map([...sizes.keys()].map((node) => [node, []]));
  for (const { from, to } of links) {
    neighbours.get(from)?.push(boxOf(to));
    neighbours.get(to)?.push(boxOf(from));
  }
  const heights = columns.map((column) => column.reduce((sum, node) => sum + boxOf(node).height + GAP, 0));
  const tallest = Math.max(...heights);

  for (let sweep = 0; sweep <= SWEEPS; sweep++) {
    let x = 0;
    for (const [at, column] of columns.entries()) {
      const middles = new Map(column.map((node) => [node, meanMiddle(neighbours.get(node) ?? [])]));
      if (sweep > 0) column.sort((a, b) => (middles.get(a) ?? 0) - (middles.get(b) ?? 0));
      const width = Math.max(...column.map((node) => boxOf(node).width));
      // By whole rows, so that the gaps of all columns line up and an arrow can run straight through them.
      let y = GAP / 2 + Math.floor((tallest - heights[at]) / 2 / PITCH) * PITCH;
      for (const node of column) y += Object.assign(boxOf(node), { x, y, width }).height + GAP;
      x += width + GUTTER;
    }
  }
  return boxes;
}

/** @param {Box[]} boxes */
const meanMiddle = (boxes) => boxes.reduce((sum, { y, height }) => sum + y + height / 2, 0) / boxes.length;

module.exports = { bands };
