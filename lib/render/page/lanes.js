'use strict';
// Leads arrows between columns of boxes: they bend in the gutters, and cross a column through a gap.
const { port, through, turned, turnedBox } = require('./curves');

/** @typedef {import('./types').Box} Box */
/** @typedef {import('./types').Link} Link */
/** @typedef {import('./types').Point} Point */

/** Parts an arrow that runs back from those that run on. */
const BACKWARD_SHIFT = 3;

/**
 * @param {Link[]} links
 * @param {Map<import('./types').Node, Box>} boxes
 * @param {Box[][]} columns From left to right, each from the top, and its boxes equally wide.
 * @param {{ gap: number, gutter: number }} spacing
 * @returns {import('./types').Layout['arrows']}
 */
function routeBetweenColumns(links, boxes, columns, { gap, gutter }) {
  const places = new Map(columns.flatMap((column, at) => column.map((box) => [box, at])));
  /** @type {Map<unknown, number>} */
  const degrees = new Map();
  for (const node of links.flatMap(({ from, to }) => [from, to])) degrees.set(node, (degrees.get(node) ?? 0) + 1);

  return links.map((link) => {
    const [from, to] = [link.from, link.to].map((node) => /** @type {Box} */ (boxes.get(node)));
    const [start, end] = [from, to].map((box) => /** @type {number} */ (places.get(box)));
    if (start === end) return { link, points: loop(from, to, gutter) };
    // It stays level with its quieter end, so that the arrows of a busy box fan out in one gutter.
    const level = middleOf((degrees.get(link.from) ?? 0) <= (degrees.get(link.to) ?? 0) ? from : to);
    const lanes = lanesThrough(columns.slice(Math.min(start, end) + 1, Math.max(start, end)), level, gap);
    const [left, right] = start < end ? [from, to] : [to, from];
    const stops = [
      { x: left.x + left.width, y: sidePort(left, lanes[0]?.y ?? middleOf(right)) },
      ...lanes,
      { x: right.x, y: sidePort(right, lanes.at(-1)?.y ?? middleOf(left)) },
    ];
    const ordered = start < end ? stops : stops.reverse().map(({ x, y }) => ({ x, y: y + BACKWARD_SHIFT }));
    return { link, points: through(ordered.map(turned)).map(turned) };
  });
}

/** @param {Box} box */
const middleOf = ({ y, height }) => y + height / 2;

/** @type {(box: Box, towards: number) => number} */
const sidePort = (box, towards) => port(turnedBox(box), towards);

/**
 * The two ends of each straight run through some columns.
 * @type {(columns: Box[][], level: number, gap: number) => Point[]}
 */
function lanesThrough(columns, level, gap) {
  /** @type {Point[]} */
  const ends = [];
  for (const column of columns) {
    const [{ x, width }] = column;
    const y = gapNear(level, column, gap);
    if (ends.at(-1)?.y === y) ends.pop();
    else ends.push({ x, y });
    ends.push({ x: x + width, y });
  }
  return ends;
}

/** @type {(y: number, column: Box[], gap: number) => number} */
function gapNear(y, column, gap) {
  const box = column.find((found) => found.y + found.height + gap / 2 > y);
  if (!box || box.y - gap / 2 >= y) return y;
  return y <= middleOf(box) ? box.y - gap / 2 : box.y + box.height + gap / 2;
}

/**
 * Out of one box and back into another of the same column.
 * @type {(from: Box, to: Box, gutter: number) => Point[]}
 */
function loop(from, to, gutter) {
  const x = from.x + from.width;
  const [y, endY] = [middleOf(from) + 5, middleOf(to) - 5];
  const reach = x + Math.min(gutter * 0.6, 24 + Math.abs(endY - y) / 12);
  return [
    { x, y },
    { x: reach, y },
    { x: reach, y: endY },
    { x, y: endY },
  ];
}

module.exports = { routeBetweenColumns };
