'use strict';
const dagre = require('@dagrejs/dagre');
const { port, through, turned, turnedBox } = require('./curves');

/** @typedef {import('./types').Box} Box */
/** @typedef {import('./types').Flow} Flow */
/** @typedef {import('./types').Layout} Layout */
/** @typedef {import('./types').Point} Point */
/** @typedef {import('./types').Sizes} Sizes */

const SPACING = { nodesep: 16, edgesep: 14, ranksep: 38 };
// Parts the two arrows between boxes that need each other.
const UPWARD_SHIFT = 8;

/**
 * Dependants above their dependencies.
 * @param {Sizes} sizes
 * @param {Flow[]} flows
 * @returns {Layout}
 */
function layers(sizes, flows) {
  const ids = new Map([...sizes.keys()].map((node, number) => [node, `n${number}`]));
  /** @param {import('./types').Node} node */
  const id = (node) => /** @type {string} */ (ids.get(node));
  const graph = new dagre.graphlib.Graph();
  graph.setGraph({ ...SPACING });
  for (const [node, size] of sizes) graph.setNode(id(node), { ...size });
  for (const { upper, lower } of flows) graph.setEdge(id(upper), id(lower), {});
  dagre.layout(graph);

  /** @type {Map<number, number>} The height of each layer, by its middle. */
  const heights = new Map();
  for (const { y, height } of graph.nodes().map((name) => graph.node(name))) {
    heights.set(y, Math.max(height, heights.get(y) ?? 0));
  }
  /** @param {number} y */
  const spanAt = (y) => [-0.5, 0.5].map((side) => y + side * (heights.get(y) ?? 0));
  /** @param {import('./types').Node} node */
  function boxOf(node) {
    const { x, y, width, height } = graph.node(id(node));
    return { x: x - width / 2, y: spanAt(y)[0], width, height };
  }

  const arrows = flows.map(({ link, upper, lower, isUpward }) => {
    /** @type {Point[]} */
    const passed = graph.edge(id(upper), id(lower)).points.slice(1, -1);
    const stops = [graph.node(id(upper)), ...passed.filter(({ y }) => heights.has(y)), graph.node(id(lower))];
    const lanes = stops.map(({ x, y }) => ({ x, span: spanAt(y) }));
    const points = route(boxOf(upper), lanes, boxOf(lower));
    return {
      link,
      points: through(isUpward ? points.reverse().map(({ x, y }) => ({ x: x + UPWARD_SHIFT, y })) : points),
    };
  });
  return cropped(new Map([...sizes.keys()].map((node) => [node, boxOf(node)])), arrows);
}

/**
 * A way down that runs straight through each layer, and so bends only where there are no boxes.
 * @param {Box} upper
 * @param {{ x: number, span: number[] }[]} lanes One for each layer, those of both ends included.
 * @param {Box} lower
 * @returns {Point[]}
 */
function route(upper, lanes, lower) {
  const [first, ...between] = lanes.slice(0, -1);
  const start = { x: port(upper, lanes[1].x), y: upper.y + upper.height };
  return [
    start,
    ...(first.span[1] > start.y + 1 ? [{ x: start.x, y: first.span[1] }] : []),
    ...between.flatMap(({ x, span }) => span.map((y) => ({ x, y }))),
    { x: port(lower, (between.at(-1) ?? start).x), y: lower.y },
  ];
}

/**
 * dagre measures only the boxes, and arrows may pass outside them.
 * @param {Layout['boxes']} boxes
 * @param {Layout['arrows']} arrows
 * @returns {Layout}
 */
function cropped(boxes, arrows) {
  const corners = [...boxes.values()].flatMap((box) => [box, { x: box.x + box.width, y: box.y + box.height }]);
  const all = [...corners, ...arrows.flatMap(({ points }) => points)];
  const left = Math.min(...all.map(({ x }) => x));
  for (const point of new Set(all)) point.x -= left;
  const [width, height] = [Math.max(...all.map(({ x }) => x)), Math.max(...all.map(({ y }) => y))];
  return { width, height, boxes, arrows, thinned: false };
}

/**
 * Dependants to the left of their dependencies.
 * @param {Sizes} sizes
 * @param {Flow[]} flows
 * @returns {Layout}
 */
function sidewaysLayers(sizes, flows) {
  /** @type {(size: { width: number, height: number }) => { width: number, height: number }} */
  const turnSize = ({ width, height }) => ({ width: height, height: width });

  const upright = layers(new Map([...sizes].map(([node, size]) => [node, turnSize(size)])), flows);
  return {
    ...upright,
    ...turnSize(upright),
    boxes: new Map([...upright.boxes].map(([node, box]) => [node, { ...turnedBox(box), inColumn: true }])),
    arrows: upright.arrows.map(({ link, points }) => ({ link, points: points.map(turned) })),
  };
}

module.exports = { layers, sidewaysLayers };
