'use strict';
// Each open folder is arranged apart, and is one box to its parent. So the work never grows with the whole project.
const { mergeLinks } = require('../links');
const { arrange } = require('./arrange');
const { lineage } = require('./graph');

/** @typedef {import('./types').Layout} Layout */
/** @typedef {import('./types').Link} Link */
/** @typedef {import('./types').Node} Node */

const BOX_HEIGHT = 28;
const PADDING = 14;
const HEADING = 34;

/**
 * @param {import('./graph').Graph} graph
 * @param {(node: Node) => number} widthOf The width of a node's label.
 * @returns {Layout}
 */
function layOut(graph, widthOf) {
  const linksIn = siblingLinks(graph.links);

  /**
   * @param {Node} folder
   * @returns {Layout}
   */
  function contentsOf(folder) {
    const inner = new Map(folder.children.filter(({ open }) => open).map((child) => [child, contentsOf(child)]));
    const sizes = folder.children.map((child) => {
      const contents = inner.get(child);
      const width = Math.max(widthOf(child), contents ? contents.width + 2 * PADDING : 0);
      return /** @type {const} */ ([
        child,
        { width, height: contents ? contents.height + HEADING + PADDING : BOX_HEIGHT },
      ]);
    });
    const layout = (graph.arrange ?? arrange)(folder, new Map(sizes), mergeLinks(linksIn.get(folder) ?? []));

    for (const [child, contents] of inner) {
      const frame = /** @type {import('./types').Box} */ (layout.boxes.get(child));
      const slack = frame.width - 2 * PADDING - contents.width;
      const stretch = contents.stretches ? slack : 0;
      /** @type {<Placed extends import('./types').Point>(point: Placed) => Placed} */
      const moved = (point) => ({
        ...point,
        x: point.x + frame.x + PADDING + (slack - stretch) / 2,
        y: point.y + frame.y + HEADING,
      });
      for (const [node, box] of contents.boxes) layout.boxes.set(node, { ...moved(box), width: box.width + stretch });
      for (const { link, points } of contents.arrows) layout.arrows.push({ link, points: points.map(moved) });
      layout.thinned ||= contents.thinned;
    }
    return layout;
  }
  return contentsOf(graph.root);
}

/**
 * Each link as one between two children of the innermost folder that holds both its ends.
 * @param {Link[]} links
 */
function siblingLinks(links) {
  /** @type {Map<Node, Link[]>} */
  const byFolder = new Map();
  for (const link of links) {
    const [from, to] = [lineage(link.from), lineage(link.to)];
    const fork = from.findIndex((node, level) => node !== to[level]);
    if (fork < 0 || !from[fork - 1].open) continue;
    const siblings = byFolder.get(from[fork - 1]) ?? [];
    siblings.push({ ...link, from: from[fork], to: to[fork] });
    byFolder.set(from[fork - 1], siblings);
  }
  return byFolder;
}

module.exports = { BOX_HEIGHT, layOut };
