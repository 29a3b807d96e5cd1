'use strict';

/** @typedef {import('./types').Box} Box */
/** @typedef {import('./types').Layout} Layout */
/** @typedef {import('./types').Node} Node */
/** @typedef {import('./types').Sizes} Sizes */

const GAP = 12;
const GRID_ASPECT = 1.7;

/**
 * Files and folded folders in columns by name, and open folders in rows above them.
 * @param {Sizes} sizes
 * @param {number} [room] A width that may be filled at no cost.
 * @returns {Layout}
 */
function grid(sizes, room = 0) {
  const all = [...sizes];
  const area = all.reduce((sum, [, { width, height }]) => sum + (width + GAP) * (height + GAP), 0);
  const limit = all.reduce(
    (widest, [, { width }]) => Math.max(widest, width),
    Math.max(room, Math.sqrt(area * GRID_ASPECT)),
  );
  /** @type {Layout['boxes']} */
  const boxes = new Map();
  const extent = { width: 0, height: 0 };
  /** @type {(node: Node, box: Box) => void} */
  const put = (node, box) => {
    boxes.set(node, box);
    extent.width = Math.max(extent.width, box.x + box.width);
    extent.height = Math.max(extent.height, box.y + box.height);
  };

  let [x, y] = [0, 0];
  for (const [node, size] of all.filter(([{ open }]) => open)) {
    if (x + size.width > limit) [x, y] = [0, extent.height + GAP];
    put(node, { x, y, ...size });
    x += size.width + GAP;
  }

  const small = all.filter(([{ open }]) => !open).sort(([a], [b]) => Number(!!a.data) - Number(!!b.data));
  const rows = Math.ceil(small.reduce((sum, [, { width }]) => sum + (width + GAP) * 1.2, 0) / limit);
  [x, y] = [0, boxes.size > 0 ? extent.height + GAP : 0];
  for (let first = 0; first < small.length; first += rows) {
    const column = small.slice(first, first + rows);
    const width = Math.max(...column.map(([, size]) => size.width));
    for (const [row, [node, { height }]] of column.entries())
      put(node, { x, y: y + row * (height + GAP - 4), width, height, inColumn: rows > 1 });
    x += width + GAP;
  }
  return { ...extent, boxes, arrows: [], thinned: false };
}

module.exports = { grid };
