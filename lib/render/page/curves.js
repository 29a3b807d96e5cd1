'use strict';

/** @typedef {import('./types').Box} Box */
/** @typedef {import('./types').Point} Point */

const CORNER = 8;
// A curve needs this much room to turn before its head.
const LEAST_RUN = 24;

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
  const across = Math.max(to.x - from.x - from.width, from.x - to.x - to.width);
  const down = Math.max(to.y - from.y - from.height, from.y - to.y - to.height);
  const isSideways = across > 0 && (down < LEAST_RUN || (across > LEAST_RUN && (from.inColumn || to.inColumn)));
  return isSideways ? upright(turnedBox(from), turnedBox(to)).map(turned) : upright(from, to);
}

/**
 * @param {Box} from
 * @param {Box} to Wholly above or below it.
 */
function upright(from, to) {
  const x = port(from, to.x + to.width / 2);
  const endX = port(to, x);
  // Set aside a little, so that two boxes that need each other show two arrows.
  const [shift, y, endY] = to.y > from.y ? [0, from.y + from.height, to.y] : [6, from.y, to.y + to.height];
  return through([
    { x: x + shift, y },
    { x: endX + shift, y: endY },
  ]);
}

/** @type {(point: Point) => Point} Mirrored in the diagonal, which makes down into across. */
const turned = ({ x, y }) => ({ x: y, y: x });

/** @type {(box: Box) => Box} */
const turnedBox = (box) => ({ ...turned(box), width: box.height, height: box.width });

/**
 * The middle of the middle curve.
 * @type {(points: Point[]) => Point}
 */
function middleOf(points) {
  const first = 3 * Math.floor((points.length - 1) / 6);
  const [a, b, c, d] = points.slice(first);
  return { x: (a.x + 3 * (b.x + c.x) + d.x) / 8, y: (a.y + 3 * (b.y + c.y) + d.y) / 8 };
}

/** @param {Point[]} points */
const pathOf = (points) => points.map(({ x, y }, at) => `${'MC'[at] ?? ' '}${x.toFixed(1)},${y.toFixed(1)}`).join('');

module.exports = { direct, middleOf, pathOf, port, through, turned, turnedBox };
