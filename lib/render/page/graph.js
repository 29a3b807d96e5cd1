'use strict';
const { folderTree, levelsOf } = require('../folders');
const { WHENS } = require('../../base/whens');
const { mergeLinks } = require('../links');

/** @typedef {import('../folders').Branch<{ number: number }>} Branch */
/** @typedef {import('./types').Node} Node */
/** @typedef {import('./types').Link} Link */

const IN_PACKAGE = /(^|\/)node_modules\/./;
const SMALL_PROJECT = 60;
const MOST_TRIES = 10;

/** @param {{ path: string }[]} files */
const numbered = (files) => files.map(({ path }, number) => ({ path, number }));

/** The files in their folders, which folders are open, and which kinds of link are shown. */
class Graph {
  whens = new Set(WHENS);
  /** @type {import('./types').Arranger | undefined} Places a folder's contents, if not in the usual way. */
  arrange;
  /** @type {Node[]} */
  files = [];
  /** @type {Node[]} */
  folders = [];

  /**
   * @param {import('./types').Data} data
   * @param {Branch} [tree] How the files are grouped, if not by their folders.
   */
  constructor({ files, links, cycles, problems, depth }, tree = folderTree(numbered(files))) {
    const onCycle = new Set(cycles.flatMap((cycle) => cycle.files));
    const troubled = new Set(problems.map(({ path }) => path));

    /** @type {(branch: Branch) => Node} */
    const grow = ({ name, path, item, children: branches }) => {
      const children = branches.map(grow);
      const data = item && files[item.number];
      /** @type {Node} */
      const node = {
        ...{ name, path, children, data, open: false },
        files: children.flatMap((child) => child.files),
        entry: data ? data.entry : children.some((child) => child.entry),
        cycle: item ? onCycle.has(item.number) : children.some((child) => child.cycle),
        problem: data ? troubled.has(path) : children.some((child) => child.problem),
      };
      for (const child of children) child.parent = node;
      if (item) [this.files[item.number], node.files] = [node, [node]];
      else this.folders.push(node);
      return node;
    };

    this.root = grow(tree);
    this.byPath = new Map(this.files.map((file) => [file.path, file]));
    this.depth = depth;
    this.problems = problems;
    /** @type {Link[]} */
    this.allLinks = links.map(([from, to, when, cycle, line]) => {
      return { from: this.files[from], to: this.files[to], when, cycle: cycle === 1, count: 1, line };
    });
    /** @type {Map<Node, Link[]>} */
    this.linksFrom = new Map(this.files.map((file) => [file, []]));
    for (const link of this.allLinks) this.linksFrom.get(link.from)?.push(link);
    /** @type {import('./types').Cycle[]} */
    this.cycles = cycles.map((cycle) => ({
      files: cycle.files.map((number) => this.files[number]),
      chain: this.#linksAround([...new Set(cycle.example)].map((number) => this.files[number])),
    }));
    this.cycles.sort((a, b) => b.files.length - a.files.length);
  }

  /** @param {Node[]} ring */
  #linksAround(ring) {
    return ring.flatMap((from, at) => {
      return this.linksFrom.get(from)?.filter(({ to }) => to === ring[(at + 1) % ring.length]) ?? [];
    });
  }

  /** The links between files, of the kinds that are shown. */
  get links() {
    return this.allLinks.filter(({ when }) => this.whens.has(when));
  }

  /**
   * Opens the folders down to the depth asked for. With none, opens the largest ones while the picture stays readable.
   * @param {() => boolean} isReadable
   */
  refold(isReadable) {
    const { root, depth } = this;
    for (const folder of this.folders) folder.open = depth !== undefined && levelsOf(folder.path).length < depth;
    root.open = true;
    if (depth !== undefined) return;

    const isSmall = this.files.length <= SMALL_PROJECT;
    const largest = this.folders
      .filter(({ path, entry, files }) => (entry || !IN_PACKAGE.test(path)) && (isSmall || files.length > 4))
      .sort((a, b) => b.files.length - a.files.length || a.path.length - b.path.length);
    let tries = 0;
    for (const folder of largest) {
      if (folder.open || !folder.parent?.open) continue;
      folder.open = true;
      // A folder that holds most of the files says nothing while it is folded.
      if (folder.files.length > this.files.length * 0.75 && !folder.path.endsWith('node_modules/')) continue;
      folder.open = tries++ < MOST_TRIES && isReadable();
    }
  }

  /**
   * A shortest chain of links from an entry, by the kinds that are shown.
   * @param {Node} file
   */
  why(file) {
    /** @type {Map<Node, Link | undefined>} */
    const reachedBy = new Map(this.files.filter(({ entry }) => entry).map((entry) => [entry, undefined]));
    for (const from of reachedBy.keys()) {
      for (const link of this.linksFrom.get(from) ?? []) {
        if (this.whens.has(link.when) && !reachedBy.has(link.to)) reachedBy.set(link.to, link);
      }
    }
    const chain = [];
    for (let link = reachedBy.get(file); link; link = reachedBy.get(link.from)) chain.unshift(link);
    return chain;
  }

  /**
   * The files whose paths hold every word, those with the closest names first.
   * @param {string} query
   */
  search(query) {
    const words = query.toLowerCase().split(/\s+/).filter(Boolean);
    const last = words.at(-1) ?? '';
    /** @param {Node} file */
    const distance = ({ name }) => (name.toLowerCase().includes(last) ? name.length : Number.MAX_SAFE_INTEGER);
    return this.files
      .filter(({ path }) => words.every((word) => path.toLowerCase().includes(word)))
      .sort((a, b) => distance(a) - distance(b));
  }
}

/** @type {WeakMap<Node, Node[]>} */
const lineages = new WeakMap();

/**
 * The folders above a node from the root down, then the node.
 * @param {Node} node
 * @returns {Node[]}
 */
function lineage(node) {
  const known = lineages.get(node);
  if (known) return known;
  const line = node.parent ? [...lineage(node.parent), node] : [node];
  lineages.set(node, line);
  return line;
}

/**
 * The box that stands for a node: itself, or the outermost folded folder around it.
 * @param {Node} node
 */
const holderOf = (node) => lineage(node).find(({ open }) => !open) ?? node;

/** @param {Node} node */
function reveal(node) {
  for (const folder of lineage(node).slice(0, -1)) folder.open = true;
}

/**
 * Links between files as links between the boxes that stand for them.
 * @param {Link[]} links
 */
function betweenHolders(links) {
  const lifted = links.map((link) => ({ ...link, from: holderOf(link.from), to: holderOf(link.to) }));
  return mergeLinks(lifted.filter(({ from, to }) => from !== to));
}

/**
 * @param {Node} holder
 * @param {Node} node
 */
const holds = (holder, node) => lineage(node).includes(holder);

module.exports = { Graph, betweenHolders, holderOf, holds, lineage, numbered, reveal };
