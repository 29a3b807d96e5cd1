'use strict';
const { Camera } = require('./camera');
const { direct, meets } = require('./curves');
const { byId } = require('./dom');
const { excerpt } = require('./excerpt');
const { betweenHolders, holderOf, holds, reveal } = require('./graph');
const { Picture } = require('./picture');
const { around } = require('./routes');

/** @typedef {import('./graph').Graph} Graph */
/** @typedef {import('./types').Focus} Focus */
/** @typedef {import('./types').Link} Link */
/** @typedef {import('./types').Node} Node */

/** Decides what is drawn, the whole graph or an excerpt round the focus, and where the camera looks. */
class Stage {
  /** @type {Focus | undefined} In the whole graph's nodes. */
  focus;
  #whole;
  /** @type {ReturnType<typeof excerpt> | undefined} What is drawn in place of the whole. */
  #excerpt;
  #picture;
  #listeners;

  /**
   * @param {HTMLElement} canvas
   * @param {Graph} graph
   * @param {{ selectFile(file: Node, isSecond: boolean): void, selectArrow(arrow: Link, links: Link[]): void }} listeners
   */
  constructor(canvas, graph, listeners) {
    this.#whole = graph;
    this.#listeners = listeners;
    this.#picture = new Picture(canvas, {
      press: (node, withShift) =>
        node.data ? listeners.selectFile(this.#inWhole(node), withShift) : this.#toggle(node),
      reach: (node) => this.camera.keepInSight(this.#picture.boxOf(node)),
      point: (node) => this.focus || this.#picture.highlight(node && around(node, graph)),
      pressArrow: (arrow) => this.#selectArrow(arrow),
    });
    this.camera = new Camera(canvas, this.#picture.scene);
  }

  /**
   * Brings something forward. An excerpt follows the focus, and ends with it.
   * @param {Focus} [focus]
   */
  bringForward(focus) {
    this.focus = focus;
    if (!this.#excerpt) this.#highlight();
    else if (focus?.subject || focus?.links?.length) this.isolate();
    else this.showAll();
  }

  /** Unfolds and goes to the focus, or isolates it if its arrows would run off the screen or be hard to follow. */
  travel() {
    if (this.#excerpt || !this.focus) return;
    const wasFolded = this.#whole.folders.filter(({ open }) => !open);
    for (const file of mainFilesOf(this.focus)) reveal(file);
    const layout = this.#picture.plan(this.#whole);
    const bounds = boundsOf(
      [...mainFilesOf(this.focus), ...(this.focus.links ?? []).flatMap(({ from, to }) => [from, to])],
      layout,
    );
    if (this.camera.fitsReadably(bounds) && (this.focus.subject || isPlain(this.focus.links ?? [], layout))) {
      this.#draw(layout);
      this.camera.show(bounds, this.#everything);
    } else {
      for (const folder of wasFolded) folder.open = false;
      this.isolate();
    }
  }

  isolate() {
    if (!this.focus) return;
    this.#excerpt = excerpt(this.focus, this.#whole.problems);
    this.#draw();
    const { subject } = this.#excerpt.focus;
    if (!subject) return this.fit();
    // With all the columns, if they can be read together.
    const box = this.#picture.boxOf(subject);
    const band = { ...box, x: 0, width: this.size.width };
    this.camera.show(this.camera.fitsLegibly(band) ? band : box, this.#everything);
  }

  showAll() {
    // A search may match any number of files.
    const files = this.focus?.links ? mainFilesOf(this.focus) : [];
    this.#excerpt = undefined;
    for (const file of files) reveal(file);
    this.#draw();
    if (files.length > 0) this.camera.show(boundsOf(files, this.#picture.layout), this.#everything);
    else this.fit();
  }

  /** @param {{ atOnce?: boolean }} [options] */
  refold(options) {
    if (this.#excerpt) return this.isolate();
    this.#whole.refold(() => this.camera.fitsReadably(this.#picture.plan(this.#whole)));
    this.#draw();
    // A folder that had to be opened may be readable alone, though the whole is not.
    const { root, depth } = this.#whole;
    const [only, ...others] = root.children.filter(({ open }) => open);
    const isCramped = depth === undefined && only && others.length === 0 && !this.camera.fitsReadably(this.size);
    this.camera.fit(isCramped ? this.#picture.boxOf(only) : this.#everything, options);
  }

  redraw() {
    this.#draw();
    this.fit();
  }

  fit() {
    this.camera.fit(this.#everything);
  }

  /** @returns {{ width: number, height: number }} Of all that is drawn. */
  get size() {
    return this.#picture.layout;
  }

  get #shown() {
    return this.#excerpt?.graph ?? this.#whole;
  }

  get #everything() {
    const { width, height } = this.#picture.layout;
    return { x: 0, y: 0, width, height };
  }

  #draw(layout = this.#picture.plan(this.#shown)) {
    this.#picture.draw(layout);
    this.#highlight();
    byId('thinned').hidden = !!this.#excerpt || !layout.thinned;
    this.#picture.scene.classList.toggle('excerpt', !!this.#excerpt);
    byId('isolated').hidden = !this.#excerpt;
  }

  #highlight() {
    this.#picture.highlight(this.#excerpt?.focus ?? this.focus);
    byId('isolate').hidden = !!this.#excerpt || !(this.focus?.links?.length || this.focus?.files?.length);
  }

  /** @param {Node} folder */
  #toggle(folder) {
    const before = this.#picture.boxOf(folder);
    folder.open = !folder.open;
    this.#draw();
    this.camera.follow(before, this.#picture.boxOf(folder));
    this.camera.show(this.#picture.boxOf(folder), this.#everything);
  }

  /** @param {Link} arrow */
  #selectArrow(arrow) {
    const links = this.#shown.allLinks.filter(({ from, to }) => holds(arrow.from, from) && holds(arrow.to, to));
    this.#listeners.selectArrow(
      arrow,
      links.map((link) => ({ ...link, from: this.#inWhole(link.from), to: this.#inWhole(link.to) })),
    );
  }

  /** @param {Node} file Of the whole graph or of an excerpt. */
  #inWhole(file) {
    return this.#whole.byPath.get(file.path) ?? file;
  }
}

/**
 * The files that must not be folded away: the selected one, or those along a cycle or a path.
 * @param {Focus} focus
 */
function mainFilesOf({ subject, files = [], links = [], showsCut }) {
  if (subject) return [subject];
  if (showsCut) return links.flatMap(({ from, to }) => [from, to]);
  return files;
}

/**
 * Whether some links can be drawn without passing behind a box, where they would seem to end.
 * @type {(links: Link[], layout: import('./types').Layout) => boolean}
 */
function isPlain(links, { boxes, arrows }) {
  return betweenHolders(links).every(({ from, to }) => {
    const [start, end] = [boxes.get(from), boxes.get(to)];
    if (!start || !end || arrows.some(({ link }) => link.from === from && link.to === to)) return true;
    const others = [...boxes].flatMap(([node, box]) => (node.open || node === from || node === to ? [] : box));
    return !meets(direct(start, end), others);
  });
}

/**
 * @param {Node[]} files
 * @param {import('./types').Layout} layout
 */
function boundsOf(files, layout) {
  const boxes = [...new Set(files.map(holderOf))].flatMap((holder) => layout.boxes.get(holder) ?? []);
  const [x, y] = [Math.min(...boxes.map((box) => box.x)), Math.min(...boxes.map((box) => box.y))];
  const width = Math.max(...boxes.map((box) => box.x + box.width)) - x;
  const height = Math.max(...boxes.map((box) => box.y + box.height)) - y;
  return { x, y, width, height };
}

module.exports = { Stage };
