'use strict';
const { direct, middleOf, pathOf } = require('./curves');
const { classes, counted, svg } = require('./dom');
const { betweenHolders, holderOf, lineage } = require('./graph');
const { BOX_HEIGHT, layOut } = require('./layout');
const { BADGES, arrow, arrowHeads, badge, scissors } = require('./symbols');

/** @typedef {import('./types').Box} Box */
/** @typedef {import('./types').Link} Link */
/** @typedef {import('./types').Node} Node */
/**
 * @typedef {object} Listeners
 * @property {(node: Node, withShift: boolean) => void} press
 * @property {(node?: Node) => void} point
 * @property {(node: Node) => void} reach The keyboard has come to it.
 * @property {(link: Link) => void} pressArrow
 */

const LONGEST_LABEL = 42;
const MARGIN = 10;
const ICON = 16;
const BADGE_PITCH = 17;

/** The boxes and arrows. */
class Picture {
  #arrows = svg('g', { class: 'arrows' });
  #frames = svg('g');
  #focused = svg('g', { class: 'focused' });
  #boxes = svg('g');
  /** @type {Map<Node, SVGElement>} */
  #elements = new Map();
  /** @type {Map<Node, Map<Node, import('./types').Point[]>>} The arrows that the layout has led round its boxes. */
  #routes = new Map();
  #ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement('canvas').getContext('2d'));
  /** @type {WeakMap<Node, number>} */
  #widths = new WeakMap();
  #isLeadingKeyboard = false;
  #font;
  #listeners;
  scene = svg('g', { id: 'scene' }, this.#frames, this.#arrows, this.#focused, this.#boxes);
  /** @type {import('./types').Layout} */
  layout = { width: 0, height: 0, boxes: new Map(), arrows: [], thinned: false };

  /**
   * @param {Element} canvas
   * @param {Listeners} listeners
   */
  constructor(canvas, listeners) {
    this.#listeners = listeners;
    this.#font = getComputedStyle(canvas).fontFamily;
    canvas.append(svg('defs', {}, arrowHeads()), this.scene);
  }

  /** @param {import('./graph').Graph} graph */
  plan(graph) {
    return layOut(graph, (node) => this.#widths.get(node) ?? this.#measure(node));
  }

  /** @param {import('./types').Layout} layout */
  draw(layout) {
    const [held] = [...this.#elements].find(([, element]) => element.contains(document.activeElement)) ?? [];
    this.layout = layout;
    for (const layer of [this.#frames, this.#boxes, this.#arrows]) layer.replaceChildren();
    this.#elements.clear();
    this.#routes.clear();
    for (const [node, box] of this.layout.boxes) {
      const element = this.#box(node, box);
      this.#elements.set(node, element);
      (node.open ? this.#frames : this.#boxes).append(element);
    }
    for (const { link, points } of this.layout.arrows) {
      this.#routes.set(link.from, (this.#routes.get(link.from) ?? new Map()).set(link.to, points));
      const path = pathOf(points);
      const hint = svg('title', {}, `${link.from.path} → ${link.to.path}\n${counted(link.count, 'link')}`);
      const target = svg('path', { class: 'target', d: path, click: () => this.#listeners.pressArrow(link) }, hint);
      this.#arrows.append(svg('g', {}, arrow(link, path), target));
    }
    if (held) this.#giveKeyboardTo(held);
  }

  /**
   * Brings some files and links forward, and fades the rest.
   * @param {import('./types').Focus} [focus]
   */
  highlight(focus) {
    const subject = focus?.subject && holderOf(focus.subject);
    // Merged apart, since two folders may be joined on the way in and on the way out.
    const links = [true, false].flatMap((side) =>
      betweenHolders(focus?.links?.filter(({ inward }) => !inward === side) ?? []),
    );
    const needs = new Set(links.filter(({ inward }) => subject && !inward).map(({ to }) => to));
    const neededBy = new Set(links.filter(({ inward }) => inward).map(({ from }) => from));
    const lit = new Set([
      subject,
      ...links.flatMap(({ from, to }) => [from, to]),
      ...(focus?.files ?? []).map(holderOf),
    ]);

    this.scene.classList.toggle('focusing', focus !== undefined);
    for (const [node, { classList }] of this.#elements) {
      classList.toggle('lit', lit.has(node));
      classList.toggle('subject', node === subject);
      classList.toggle('needs', needs.has(node) && node !== subject);
      classList.toggle('needed-by', neededBy.has(node) && node !== subject);
    }
    this.#focused.replaceChildren();
    for (const link of links) {
      const routed = this.#routes.get(link.from)?.get(link.to) ?? direct(this.boxOf(link.from), this.boxOf(link.to));
      const isCut = focus?.showsCut && link.cut;
      this.#focused.append(arrow(link, pathOf(routed), isCut ? 'cut' : link.inward ? 'needed-by' : 'needs'));
      if (isCut) this.#focused.append(scissors(middleOf(routed)));
    }
  }

  /** @param {Node} node */
  boxOf(node) {
    return /** @type {Box} */ (this.layout.boxes.get(holderOf(node)));
  }

  /**
   * Redrawing makes new elements, and an excerpt new nodes, so the keyboard has to be led back.
   * @param {Node} held
   */
  #giveKeyboardTo(held) {
    const nodes = [...this.#elements.keys()];
    const heir = this.#elements.has(held)
      ? held
      : nodes.findLast(({ path }) => held.path === path || (path.endsWith('/') && held.path.startsWith(path)));
    this.#isLeadingKeyboard = true;
    this.#elements
      .get(heir ?? nodes[0])
      ?.querySelector('g')
      ?.focus({ preventScroll: true });
    this.#isLeadingKeyboard = false;
  }

  /** @param {Node} node */
  #measure(node) {
    this.#ruler.font = `${node.data ? 400 : 600} 13px ${this.#font}`;
    const text = this.#ruler.measureText(labelOf(node) + tailOf(node)).width;
    const width = Math.ceil(text + 2 * MARGIN + (node.data ? 0 : ICON + 3));
    this.#widths.set(node, width);
    return width;
  }

  /**
   * @param {Node} node
   * @param {Box} box
   */
  #box(node, { x, y, width, height }) {
    const { press, point, reach } = this.#listeners;
    const kind = node.data ? 'file' : node.open ? 'frame' : 'folder';
    const rx = node.data?.entry ? BOX_HEIGHT / 2 : node.open ? 10 : 6;
    const middle = BOX_HEIGHT / 2;
    const button = svg(
      'g',
      {
        role: 'button',
        tabindex: 0,
        'aria-label': node.path,
        'aria-expanded': node.data ? undefined : node.open,
        click: ({ shiftKey }) => press(node, shiftKey),
        keydown: ({ key, shiftKey }) => ['Enter', ' '].includes(key) && press(node, shiftKey),
        focus: ({ target }) => !this.#isLeadingKeyboard && target.matches(':focus-visible') && reach(node),
        pointerenter: () => !node.open && point(node),
        pointerleave: () => point(),
      },
      svg('title', {}, node.data ? node.path : `${node.path}\n${counted(node.files.length, 'file')}`),
      svg('rect', { class: 'face', width, height: BOX_HEIGHT, rx }),
      !node.data && svg('path', { class: 'chevron', d: node.open ? 'M10,12l4,4 4,-4' : 'M12,10l4,4 -4,4' }),
      svg(
        'text',
        { x: MARGIN + (node.data ? 0 : ICON), y: middle },
        labelOf(node),
        tailOf(node) && svg('tspan', { dx: 6 }, tailOf(node)),
      ),
      BADGES.filter((mark) => !node.open && node[mark]).map((mark, at) => badge(mark, width - 4 - at * BADGE_PITCH)),
    );
    const marks = classes(
      'box',
      kind,
      lineage(node).length % 2 === 1 && 'inner',
      node.entry && 'entry',
      node.cycle && 'on-cycle',
      node.files.every(({ unused }) => unused) && 'idle',
    );
    const backdrop = node.open ? svg('rect', { class: 'backdrop', width, height, rx }) : undefined;
    return svg('g', { class: marks, transform: `translate(${x} ${y})` }, backdrop, button);
  }
}

/** @param {Node} node */
function labelOf({ name }) {
  const letters = [...name.replace(/\/$/, '')];
  if (letters.length > LONGEST_LABEL) letters.splice(14, letters.length - LONGEST_LABEL, '…');
  return letters.join('');
}

/** @param {Node} node */
const tailOf = ({ data, files }) => (data ? '' : files.length.toLocaleString('en'));

module.exports = { Picture };
