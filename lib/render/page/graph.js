'use strict';
const { folderTree, levelsOf } = require('../folders');
const { WHENS } = require('../../base/whens');
const { marksIn, mergeLinks } = require('../links');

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
  constructor({ files, links, cycles, problems, violations = [], depth }, tree = folderTree(numbered(files))) {
    const onCycle = new Set(cycles.flatMap((cycle) => cycle.files));
    const troubled = new Set(problems.map(({ path }) => path));

    /** @type {(branch: Branch) => Node} */
    const grow = ({ name, path, item, children: branches }) => {
      const children = branches.map(grow);
      const data = item && files[item.number];
      /** @param {'entry' | 'unused' | 'early' | 'broken'} mark */
      const has = (mark) => (data ? data[mark] === true : children.some((child) => child[mark]));
      /** @type {Node} */
      const node = {
        ...{ name, path, children, data, open: false },
        files: children.flatMap((child) => child.files),
        ...{ entry: has('entry'), unused: has('unused'), early: has('early'), broken: has('broken') },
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
    this.entries = this.files.filter(({ entry }) => entry);
    this.unused = this.files.filter(({ unused }) => unused);
    this.depth = depth;
    this.problems = problems;
    /** @type {Link[]} */
    this.allLinks = links.map(([from, to, when, marks, line]) => {
      return { from: this.files[from], to: this.files[to], when, ...marksIn(marks), count: 1, line };
    });
    /** @type {Map<Node, Link[]>} */
    this.linksFrom = new Map(this.files.map((file) => [file, []]));
    for (const link of this.allLinks) this.linksFrom.get(link.from)?.push(link);
    this.cycles = cycles.map((cycle) => this.#cycleFrom(cycle));
    /** @param {import('./types').Cycle} cycle */
    const harm = ({ reads }) => Number(reads.length > 0) + Number(reads.some(({ certain }) => certain));
    this.cycles.sort((a, b) => harm(b) - harm(a) || b.files.length - a.files.length);
    /** @type {import('./types').Violation[]} */
    this.violations = violations.map(({ from, to, ...violation }) => {
      return { ...violation, from: this.files[from], link: this.#linksAlong([from, to ?? -1])[0] };
    });
  }

  /** @type {(cycle: import('./types').Data['cycles'][number]) => import('./types').Cycle} */
  #cycleFrom({ files, example, cut = [], isRead = false, reads = [] }) {
    return {
      isRead,
      files: files.map((number) => this.files[number]),
      chain: this.#linksAlong(example),
      cut: cut.flatMap(({ from, to, ...part }) => {
        return this.#linksAlong([from, to]).map((link) => ({ ...part, link: Object.assign(link, { cut: true }) }));
      }),
      reads: reads
        .toSorted((a, b) => Number(b.certain) - Number(a.certain))
        .map((read) => ({
          ...{ ...read, file: this.files[read.file], declaredIn: this.files[read.declaredIn] },
          chain: this.#linksAlong(read.chain),
          calls: read.calls.map(({ file, line }) => ({ file: this.files[file], line })),
        })),
    };
  }

  /** @param {number[]} numbers */
  #linksAlong(numbers) {
    const files = numbers.map((number) => this.files[number]);
    return files.flatMap((from, at) => this.linksFrom.get(from)?.find(({ to }) => to === files[at + 1]) ?? []);
  }

  /** @param {Node} file */
  cycleOf(file) {
    return this.cycles.find(({ files }) => files.includes(file));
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
