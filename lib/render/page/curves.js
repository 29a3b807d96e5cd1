'use strict';

/** @typedef {import('./types').Box} Box */
/** @typedef {import('./types').Point} Point */

const CORNER = 8;

/**
 * Where along a box's width an arrow that heads for `x` is attached, so that arrows fan out.
 * @param {Box} box
 * @param {number} x
 */
function port(box, x) {
  const reach = box.width / 2 - CORNER;
  const middle = box.x + box.width / 2;
  return middle + reach * Math.tanh((x - middle) / (reach + 90));
}

/**
 * Cubic curves through the points, upright at each of them.
 * @param {Point[]} points
 */
function through(points) {
  return points.flatMap((point, at) => {
    if (at === 0) return point;
    const y = (points[at - 1].y + point.y) / 2;
    return [{ x: points[at - 1].x, y }, { x: point.x, y }, point];
  });
}

/**
 * A curve between any two boxes, which pays no heed to the others.
 * @param {Box} from
 * @param {Box} to
 * @returns {Point[]}
 */
function direct(from, to) {
  const x = port(from, to.x + to.width / 2);
  const endX = port(to, x);
  if (to.y > from.y + from.height)
    return through([
      { x, y: from.y + from.height },
      { x: endX, y: to.y },
    ]);
  // Set aside a little, so that two boxes that need each other show two arrows.
  if (from.y > to.y + to.height)
    return through([
      { x: x + 6, y: from.y },
      { x: endX + 6, y: to.y + to.height },
    ]);

  // Side by side: an arc above them going right, and below them going left.
  const [startY, endY] = endX > x ? [from.y, to.y] : [from.y + from.height, to.y + to.height];
  const bulge = Math.sign(x - endX) * Math.min(70, 22 + Math.abs(endX - x) / 8);
  return [
    { x, y: startY },
    { x, y: startY + bulge },
    { x: endX, y: endY + bulge },
    { x: endX, y: endY },
  ];
}

/** @param {Point[]} points */
const pathOf = (points) => points.map(({ x, y }, at) => `${'MC'[at] ?? ' '}${x.toFixed(1)},${y.toFixed(1)}`).join('');

module.exports = { direct, pathOf, port, through };
