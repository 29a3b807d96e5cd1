'use strict';
// A small graph of only what is in focus, for when its arrows would be lost in the whole.
const { folderTree } = require('../folders');
const { bitsOf } = require('../links');
const { columns } = require('./columns');
const { Graph, numbered } = require('./graph');

/** @typedef {import('./types').Link} Link */
/** @typedef {import('./types').Node} Node */

/** Each side's folders are opened while it has at most this many boxes. */
const MOST_ROWS = 19;
/** This few files stand without their folders, so that every arrow can be led round the boxes. */
const MOST_LOOSE_FILES = 30;
const LONGEST_WITH_FOLDER = 36;

/**
 * @param {import('./types').Focus} focus
 * @param {import('./types').Problem[]} problems
 * @returns {{ graph: Graph, focus: import('./types').Focus }} The focus is in the new graph's nodes.
 */
function excerpt({ subject, steps, files = [], links = [], showsCut }, problems) {
  // Of a large group or a long list, only the files that have something to show.
  const loose = showsCut ? files.filter(({ early }) => early) : files;
  const graph = subject && steps ? between(subject, steps, problems) : ofLinks(links, loose, problems);
  return { graph, focus: { subject: subject && graph.files[0], files: graph.files, links: graph.allLinks, showsCut } };
}

/**
 * Some files, and those at the ends of some links.
 * @type {(links: Link[], loose: Node[], problems: import('./types').Problem[]) => Graph}
 */
function ofLinks(links, loose, problems) {
  const files = [...new Set([...loose, ...links.flatMap(({ from, to }) => [from, to])])].sort(byPath);
  const numbers = new Map(files.map((file, number) => [file, number]));
  const rows = links.map((link) => rowOf(link, numbers.get(link.from), numbers.get(link.to)));
  const children = numbered(files).map((item) => ({
    name: nameWithFolder(item.path),
    path: item.path,
    children: [],
    item,
  }));
  const isFlat = links.length > 0 && files.length <= MOST_LOOSE_FILES;
  const graph = new Graph(dataOf(files, rows, problems), isFlat ? { name: '', path: '', children } : undefined);
  for (const folder of graph.folders) folder.open = true;
  return graph;
}

/**
 * A file between what needs it and what it needs, with a column for each step. A file may stand on both sides.
 * @type {(subject: Node, steps: import('./types').Steps, problems: import('./types').Problem[]) => Graph}
 */
function between(subject, { needs, neededBy }, problems) {
  const files = [subject];
  /** @type {import('./types').Data['links']} */
  const rows = [];
  /** @type {(title: string, steps: Link[][], far: 'from' | 'to') => import('./graph').Branch[]} */
  function side(title, steps, far) {
    const numbers = new Map([[subject, 0]]);
    return steps.map((links, at) => {
      const reached = [...new Set(links.map((link) => link[far]))].sort(byPath);
      for (const file of reached) numbers.set(file, files.push(file) - 1);
      for (const link of links) rows.push(rowOf(link, numbers.get(link.from), numbers.get(link.to)));
      const name = at === 0 ? title : `${title}, step ${at + 1}`;
      return { ...folderTree(numbered(files).slice(-reached.length)), name, path: name };
    });
  }
  const children = [
    ...side('Needed by', neededBy, 'from').reverse(),
    { name: subject.name, path: subject.path, children: [], item: { number: 0 } },
    ...side('Needs', needs, 'to'),
  ];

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

/**
 * A short name such as `index.js` says little without its folder.
 * @param {string} path
 */
function nameWithFolder(path) {
  const levels = path.split('/').slice(-2);
  return levels.join('/').length > LONGEST_WITH_FOLDER ? levels[levels.length - 1] : levels.join('/');
}

/** @type {(a: Node, b: Node) => number} */
const byPath = (a, b) => (a.path < b.path ? -1 : 1);

/** @type {(link: Link, from?: number, to?: number) => import('./types').Data['links'][number]} */
const rowOf = (link, from = 0, to = 0) => [from, to, link.when, bitsOf(link), link.line ?? 0];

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
