'use strict';
const { WHENS } = require('../../base/whens');
const { direct, pathOf } = require('./curves');
const { classes, counted, svg } = require('./dom');
const { betweenHolders, holderOf, lineage } = require('./graph');
const { BOX_HEIGHT, layOut } = require('./layout');

/** @typedef {import('./types').Box} Box */
/** @typedef {import('./types').Link} Link */
/** @typedef {import('./types').Node} Node */
/** @typedef {{ press(node: Node): void, point(node?: Node): void, pressArrow(link: Link): void }} Listeners */

const LONGEST_LABEL = 42;
const MARGIN = 10;
const ICON = 16;
const HEADS = { load: 'M0,0 9,4.5 0,9z', lazy: 'M1,0.8 8,4.5 1,8.2', type: 'M1,4.5a3.4,3.4 0 1 0 0,-0.01z' };
const TONES = ['plain', 'cycle', 'needs', 'needed-by'];

/** The boxes and arrows. */
class Picture {
  #arrows = svg('g', { class: 'arrows' });
  #frames = svg('g');
  #focused = svg('g', { class: 'focused' });
  #boxes = svg('g');
  /** @type {Map<Node, SVGElement>} */
  #elements = new Map();
  #ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement('canvas').getContext('2d'));
  /** @type {WeakMap<Node, number>} */
  #widths = new WeakMap();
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
    this.layout = layout;
    for (const layer of [this.#frames, this.#boxes, this.#arrows]) layer.replaceChildren();
    this.#elements.clear();
    for (const [node, box] of this.layout.boxes) {
      const element = this.#box(node, box);
      this.#elements.set(node, element);
      (node.open ? this.#frames : this.#boxes).append(element);
    }
    for (const { link, points } of this.layout.arrows) {
      const path = pathOf(points);
      const hint = svg('title', {}, `${link.from.path} → ${link.to.path}\n${counted(link.count, 'link')}`);
      const target = svg('path', { class: 'target', d: path, click: () => this.#listeners.pressArrow(link) }, hint);
      this.#arrows.append(svg('g', {}, arrow(link, path), target));
    }
  }

  /**
   * Brings some files and links forward, and fades the rest.
   * @param {import('./types').Focus} [focus]
   */
  highlight(focus) {
    const subject = focus?.subject && holderOf(focus.subject);
    const links = betweenHolders(focus?.links ?? []);
    const needs = new Set(links.filter(({ from }) => from === subject).map(({ to }) => to));
    const neededBy = new Set(links.filter(({ to }) => to === subject).map(({ from }) => from));
    const lit = new Set([
      subject,
      ...links.flatMap(({ from, to }) => [from, to]),
      ...(focus?.files ?? []).map(holderOf),
    ]);

    this.scene.classList.toggle('focusing', focus !== undefined);
    for (const [node, { classList }] of this.#elements) {
      classList.toggle('lit', lit.has(node));
      classList.toggle('subject', node === subject);
      classList.toggle('needs', needs.has(node));
      classList.toggle('needed-by', neededBy.has(node));
    }
    this.#focused.replaceChildren();
    for (const link of links) {
      const tone = link.to === subject ? 'needed-by' : 'needs';
      this.#focused.append(arrow(link, pathOf(direct(this.boxOf(link.from), this.boxOf(link.to))), tone));
    }
  }

  /** @param {Node} node */
  boxOf(node) {
    return /** @type {Box} */ (this.layout.boxes.get(holderOf(node)));
  }

  /**
   * Redrawing makes new elements, so the keyboard has to be led back.
   * @param {Node} node
   */
  giveKeyboardTo(node) {
    this.#elements.get(node)?.querySelector('g')?.focus({ preventScroll: true });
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
    const { press, point } = this.#listeners;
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
        click: () => press(node),
        keydown: (event) => ['Enter', ' '].includes(event.key) && press(node),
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
      !node.open && node.cycle && badge('cycle', width - 4),
      !node.open && node.problem && badge('problem', width - (node.cycle ? 22 : 4)),
    );
    const marks = classes(
      'box',
      kind,
      lineage(node).length % 2 === 1 && 'inner',
      node.entry && 'entry',
      node.cycle && 'on-cycle',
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

/**
 * @param {Link} link
 * @param {string} path
 * @param {string} [plainTone] Its tone unless it is on a cycle.
 */
function arrow({ when, cycle, count }, path, plainTone = 'plain') {
  const tone = cycle ? 'cycle' : plainTone;
  const width = Math.min(4, (cycle ? 2 : 1.2) + Math.log10(count) * 0.8);
  return svg('path', {
    class: `arrow ${when} ${tone}`,
    d: path,
    'stroke-width': width,
    'marker-end': `url(#${when}-${tone})`,
  });
}

function arrowHeads() {
  const size = { viewBox: '0 0 9 9', markerWidth: 9, markerHeight: 9, markerUnits: 'userSpaceOnUse' };
  return WHENS.flatMap((when) =>
    TONES.map((tone) => {
      const head = svg('path', { class: `head ${when} ${tone}`, d: HEADS[when] });
      return svg('marker', { id: `${when}-${tone}`, ...size, refX: 8, refY: 4.5, orient: 'auto' }, head);
    }),
  );
}

const GLYPHS = { cycle: 'M3.2,1.6a3.6,3.6 0 1 1 -0.4,-3.8M3.4,-4.2v2.4h-2.4', problem: 'M0,-3.8v4.4M0,3.4v0.2' };

/**
 * @param {keyof typeof GLYPHS} kind
 * @param {number} x
 */
function badge(kind, x) {
  const glyph = [svg('circle', { r: 7.5 }), svg('path', { d: GLYPHS[kind] })];
  return svg('g', { class: `badge ${kind}`, transform: `translate(${x} 1)` }, glyph);
}

module.exports = { Picture, arrow, badge };
