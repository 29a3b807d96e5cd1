'use strict';
const { folderTree } = require('./folders');
const { printable } = require('./text');

/** @typedef {import('../../types/render').GraphNode} GraphNode */

/** What DOT and Mermaid paint with. */
const COLOURS = { line: '#64748b', frame: '#cbd5e1', folder: '#f8fafc', entry: '#dbeafe', cycle: '#dc2626' };

/**
 * The lines that declare a diagram's nodes, nested by folder.
 * @param {GraphNode[]} nodes
 * @param {object} syntax
 * @param {(node: GraphNode, label: string) => string} syntax.node
 * @param {(id: number, label: string) => string} syntax.open
 * @param {string} syntax.close
 */
function nodeLines(nodes, syntax) {
  let folders = 0;
  /**
   * @param {import('./folders').Branch<GraphNode>} branch
   * @returns {string[]}
   */
  function linesOf({ name, item, children }) {
    const label = printable(item?.files ? `${name} (${item.files})` : name);
    if (item) return [syntax.node(item, label)];
    return [syntax.open(folders++, label), ...children.flatMap(linesOf).map(indent), syntax.close];
  }
  return folderTree(nodes).children.flatMap(linesOf);
}

/** @param {string} line */
const indent = (line) => `  ${line}`;

module.exports = { COLOURS, indent, nodeLines };
