'use strict';
// A small graph of only what is in focus, for when its arrows would be lost in the whole.
const { folderTree } = require('../folders');
const { columns } = require('./columns');
const { Graph, numbered } = require('./graph');

/** @typedef {import('./types').Link} Link */
/** @typedef {import('./types').Node} Node */

/** Each side's folders are opened while it has at most this many boxes. */
const MOST_ROWS = 19;

/**
 * @param {import('./types').Focus} focus
 * @param {import('./types').Problem[]} problems
 * @returns {{ graph: Graph, focus: import('./types').Focus }} The focus is in the new graph's nodes.
 */
function excerpt({ subject, links = [] }, problems) {
  const graph = subject ? between(subject, links, problems) : ofLinks(links, problems);
  return { graph, focus: { subject: subject && graph.files[0], links: graph.allLinks } };
}

/**
 * The files at the ends of some links, in their folders.
 * @type {(links: Link[], problems: import('./types').Problem[]) => Graph}
 */
function ofLinks(links, problems) {
  const files = [...new Set(links.flatMap(({ from, to }) => [from, to]))].sort(byPath);
  const rows = links.map((link) => rowOf(link, files.indexOf(link.from), files.indexOf(link.to)));
  const graph = new Graph(dataOf(files, rows, problems));
  for (const folder of graph.folders) folder.open = true;
  return graph;
}

/**
 * A file between what needs it and what it needs. A neighbour that is both stands on both sides.
 * @type {(subject: Node, links: Link[], problems: import('./types').Problem[]) => Graph}
 */
function between(subject, links, problems) {
  /** @param {Link} link */
  const neighbourOf = ({ from, to }) => (from === subject ? to : from);
  const sorted = links.toSorted((a, b) => byPath(neighbourOf(a), neighbourOf(b)));
  const files = [subject, ...sorted.map(neighbourOf)];
  const rows = sorted.map((link, at) => (link.from === subject ? rowOf(link, 0, at + 1) : rowOf(link, at + 1, 0)));

  const [middle, ...neighbours] = numbered(files);
  /** @type {(name: string, end: 'from' | 'to') => import('./graph').Branch} */
  const side = (name, end) => {
    return { ...folderTree(neighbours.filter((_, at) => sorted[at][end] === subject)), name, path: name };
  };
  const children = [
    side('Needed by', 'to'),
    { name: subject.name, path: subject.path, children: [], item: middle },
    side('Needs', 'from'),
  ].filter(({ item, children: inside }) => item || inside.length > 0);

  const graph = new Graph(dataOf(files, rows, problems), { name: '', path: '', children });
  graph.arrange = columns;
  graph.root.open = true;
  for (const child of graph.root.children) if (!child.data) unfold(child);
  return graph;
}

/**
 * Opens a side's folders from the outside in, while it stays about a screen tall.
 * @param {Node} side
 */
function unfold(side) {
  let rows = 0;
  const folders = [side];
  for (const folder of folders) {
    // The side and its only folder would say nothing while folded.
    folder.open = rows <= 1 || rows + folder.children.length <= MOST_ROWS;
    if (!folder.open) continue;
    rows += folder.children.length;
    folders.push(...folder.children.filter(({ data }) => !data));
  }
}

/** @type {(a: Node, b: Node) => number} */
const byPath = (a, b) => (a.path < b.path ? -1 : 1);

/** @type {(link: Link, from: number, to: number) => import('./types').Data['links'][number]} */
const rowOf = ({ when, cycle, line = 0 }, from, to) => [from, to, when, cycle ? 1 : 0, line];

/**
 * @param {Node[]} files
 * @param {import('./types').Data['links']} links
 * @param {import('./types').Problem[]} problems
 * @returns {import('./types').Data}
 */
function dataOf(files, links, problems) {
  const onCycle = files.flatMap(({ cycle }, number) => (cycle ? number : []));
  return { files: files.flatMap(({ data }) => data ?? []), links, cycles: [{ files: onCycle, example: [] }], problems };
}

module.exports = { excerpt };
