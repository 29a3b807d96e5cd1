'use strict';

/** @typedef {import('./types').Box} Box */
/** @typedef {import('./types').Point} Point */

const CORNER = 8;
// A curve needs this much room to turn before its head.
const LEAST_RUN = 24;
const SAMPLES = 40;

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

/** @type {(curve: Point[], t: number) => Point} A point of one cubic curve, from 0 to 1. */
function pointOn([a, b, c, d], t) {
  /** @param {keyof Point} axis */
  const along = (axis) =>
    (1 - t) ** 3 * a[axis] + 3 * t * (1 - t) * ((1 - t) * b[axis] + t * c[axis]) + t ** 3 * d[axis];
  return { x: along('x'), y: along('y') };
}

/** @type {(points: Point[]) => Point} The middle of the middle curve. */
const middleOf = (points) => pointOn(points.slice(3 * Math.floor((points.length - 1) / 6)), 0.5);

/** @type {(curve: Point[], boxes: Box[]) => boolean} Whether one cubic curve passes through any of some boxes. */
function meets(curve, boxes) {
  const samples = Array.from({ length: SAMPLES }, (_, at) => pointOn(curve, (at + 0.5) / SAMPLES));
  return boxes.some(({ x, y, width, height }) =>
    samples.some((at) => at.x > x && at.x < x + width && at.y > y && at.y < y + height),
  );
}

/** @param {Point[]} points */
const pathOf = (points) => points.map(({ x, y }, at) => `${'MC'[at] ?? ' '}${x.toFixed(1)},${y.toFixed(1)}`).join('');

module.exports = { direct, meets, middleOf, pathOf, port, through, turned, turnedBox };
