'use strict';
const { levelsOf } = require('./folders');
const { mergeLinks } = require('./links');
const { relativeTo } = require('./text');

/** @typedef {import('../../types/render').Graph} Graph */
/** @typedef {import('../../types/render').GraphNode} GraphNode */

/**
 * A trace as the plain data that every format is written from.
 * @param {import('../../index').Trace} trace
 * @param {string} cwd
 * @param {number} [depth]
 * @returns {Graph}
 */
function describeGraph(trace, cwd, depth) {
  const relative = relativeTo(cwd);
  // Asked before the edges, since it can find that an import is only a type.
  const cycles = trace
    .cycles({ cut: false })
    .map(({ files, example }) => ({ files: files.map(relative), example: example.map(relative) }));
  const cycleOf = new Map(cycles.flatMap((cycle) => cycle.files.map((file) => [file, cycle])));
  const entries = new Set(trace.entries());

  const nodes = trace.getFiles().map((file) => ({
    path: relative(file),
    format: trace.getFile(file).format,
    entry: entries.has(file),
    cycle: cycleOf.has(relative(file)),
    edges: trace.edgesOf(file).map((edge) => ({ ...edge, path: edge.path && relative(edge.path) })),
  }));
  nodes.sort((a, b) => (a.path < b.path ? -1 : 1));

  const paths = new Set(nodes.map(({ path }) => path));
  const imports = nodes.flatMap(({ path: from, cycle: isOnCycle, edges }) =>
    edges.flatMap(({ state, path: to, when }) => {
      if (state !== 'resolved' || to === null || !paths.has(to)) return [];
      return { from, to, when, count: 1, cycle: isOnCycle && when === 'load' && cycleOf.get(from) === cycleOf.get(to) };
    }),
  );
  const links = mergeLinks(imports).map((link) => ({ ...link, count: 1 }));
  const diagnostics = trace.diagnostics.map((diagnostic) => ({ ...diagnostic, path: relative(diagnostic.path) }));

  const graph = { nodes, links, cycles, diagnostics };
  return depth === undefined ? graph : fold(graph, depth);
}

/**
 * Puts a folder `depth` levels down in the place of all the files inside it.
 * @param {Graph} graph
 * @param {number} depth
 * @returns {Graph}
 */
function fold(graph, depth) {
  /** @param {string} file */
  const holderOf = (file) => levelsOf(file).slice(0, depth).join('');

  /** @type {Map<string, GraphNode>} */
  const nodes = new Map();
  for (const node of graph.nodes) {
    const path = holderOf(node.path);
    const { entry = false, cycle = false, files = 0 } = nodes.get(path) ?? {};
    const folder = { path, entry: entry || node.entry, cycle: cycle || node.cycle, files: files + 1 };
    nodes.set(path, path === node.path ? node : folder);
  }

  const links = graph.links
    .map((link) => ({ ...link, from: holderOf(link.from), to: holderOf(link.to) }))
    .filter(({ from, to }) => from !== to || !from.endsWith('/'));
  return { ...graph, nodes: [...nodes.values()], links: mergeLinks(links) };
}

module.exports = { describeGraph };
