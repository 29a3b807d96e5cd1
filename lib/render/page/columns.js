'use strict';

const ROW_GAP = 6;
const COLUMN_GAP = 130;

/**
 * The root's children side by side, and those of every other folder in one column, so that no arrow meets a box.
 * @type {import('./types').Arranger}
 */
function columns(folder, sizes) {
  const widest = Math.max(...[...sizes.values()].map(({ width }) => width));
  const tallest = Math.max(...[...sizes.values()].map(({ height }) => height));
  /** @type {import('./types').Layout['boxes']} */
  const boxes = new Map();
  let next = 0;
  for (const [node, { width, height }] of sizes) {
    const place = folder.parent ? { x: 0, y: next, width: widest } : { x: next, y: (tallest - height) / 2, width };
    boxes.set(node, { ...place, height, inColumn: true });
    next += folder.parent ? height + ROW_GAP : width + COLUMN_GAP;
  }
  const size = folder.parent
    ? { width: widest, height: next - ROW_GAP }
    : { width: next - COLUMN_GAP, height: tallest };
  return { ...size, boxes, arrows: [], thinned: false, stretches: true };
}

module.exports = { columns };
