'use strict';

/** @typedef {import('./types').Box} Box */
/** @typedef {{ x: number, y: number, scale: number }} View */

const MARGIN = { x: 24, top: 36, bottom: 30 };
const SCALES = { least: 0.02, legible: 0.4, readable: 0.8, fitted: 1.25, most: 3 };
const GLIDE_MS = 220;

/** Pans and zooms the scene, by pointer, wheel and request. */
class Camera {
  /** @type {View} */
  #view = { x: 0, y: 0, scale: 1 };
  #glide = 0;
  #canvas;
  #scene;

  /**
   * @param {HTMLElement} canvas
   * @param {Element} scene
   */
  constructor(canvas, scene) {
    this.#canvas = canvas;
    this.#scene = scene;
    this.#panOnDrag();
    canvas.addEventListener('wheel', (event) => {
      event.preventDefault();
      const { left, top } = canvas.getBoundingClientRect();
      // A pinch on a touchpad arrives as small steps with ctrlKey.
      const step = event.deltaY * (event.deltaMode ? 16 : 1) * (event.ctrlKey ? 0.01 : 0.002);
      this.zoom(Math.exp(-step), { x: event.clientX - left, y: event.clientY - top });
    });
  }

  #panOnDrag() {
    let travelled = 0;
    let last = { x: 0, y: 0 };
    this.#canvas.addEventListener('pointerdown', ({ x, y }) => {
      [travelled, last] = [0, { x, y }];
    });
    this.#canvas.addEventListener('pointermove', ({ x, y, buttons, isPrimary }) => {
      if (buttons !== 1 || !isPrimary) return;
      travelled += Math.hypot(x - last.x, y - last.y);
      this.pan(x - last.x, y - last.y);
      last = { x, y };
    });
    // Letting go after a drag is no click.
    this.#canvas.addEventListener('click', (event) => travelled > 4 && event.stopImmediatePropagation(), true);
  }

  /**
   * @param {number} factor
   * @param {import('./types').Point} [fixed] The point of the canvas that stays put.
   */
  zoom(factor, fixed = { x: this.#canvas.clientWidth / 2, y: this.#canvas.clientHeight / 2 }) {
    const { x, y, scale } = this.#view;
    const ratio = Math.min(SCALES.most, Math.max(SCALES.least, scale * factor)) / scale;
    this.#jump({ x: fixed.x - (fixed.x - x) * ratio, y: fixed.y - (fixed.y - y) * ratio, scale: scale * ratio });
  }

  /** @type {(x: number, y: number) => void} */
  pan(x, y) {
    this.#jump({ ...this.#view, x: this.#view.x + x, y: this.#view.y + y });
  }

  /**
   * Moves just far enough to show the start of a box.
   * @param {Box} box
   */
  keepInSight(box) {
    const { x, y, scale } = this.#view;
    /** @type {(start: number, size: number, room: number) => number} */
    const shift = (start, size, room) => Math.max(-start, Math.min(0, room - start - size * scale));
    const { width, height } = this.#room;
    const [left, top] = [x + box.x * scale - MARGIN.x, y + box.y * scale - MARGIN.top];
    const moves = [shift(left, box.width, width), shift(top, box.height, height)];
    if (moves.some(Boolean)) this.pan(moves[0], moves[1]);
  }

  /**
   * Keeps a box where it is on the screen, now that a new layout has moved it.
   * @param {Box} before
   * @param {Box} after
   */
  follow(before, after) {
    const { x, y, scale } = this.#view;
    const sideways = before.x + before.width / 2 - after.x - after.width / 2;
    this.#jump({ x: x + sideways * scale, y: y + (before.y - after.y) * scale, scale });
  }

  /**
   * Shows the whole of a box.
   * @param {Box} box
   * @param {{ atOnce?: boolean }} [options]
   */
  fit(box, { atOnce = false } = {}) {
    const view = this.#showing(box, box, Math.min(SCALES.fitted, this.#scaleFor(box)));
    if (atOnce) this.#jump(view);
    else this.#glideTo(view);
  }

  /**
   * Shows the whole of `subject`, and as much of `surroundings` as leaves the text readable.
   * @param {Box} subject
   * @param {Box} surroundings
   */
  show(subject, surroundings) {
    const wanted = Math.max(SCALES.readable, Math.min(SCALES.fitted, this.#scaleFor(surroundings)));
    this.#glideTo(this.#showing(subject, surroundings, Math.min(wanted, this.#scaleFor(subject))));
  }

  /** @param {{ width: number, height: number }} size */
  fitsReadably(size) {
    return this.#scaleFor(size) >= SCALES.readable;
  }

  /** @param {{ width: number, height: number }} size */
  fitsLegibly(size) {
    return this.#scaleFor(size) >= SCALES.legible;
  }

  get #room() {
    const { clientWidth, clientHeight } = this.#canvas;
    const tools = this.#canvas.parentElement?.querySelector('footer')?.offsetHeight ?? 0;
    return { width: clientWidth - 2 * MARGIN.x, height: clientHeight - MARGIN.top - MARGIN.bottom - tools };
  }

  /** @param {{ width: number, height: number }} size */
  #scaleFor({ width, height }) {
    return Math.max(SCALES.least, Math.min(this.#room.width / width, this.#room.height / height));
  }

  /**
   * The view centred on the subject, but moved so as to waste no room outside the surroundings.
   * @param {Box} subject
   * @param {Box} surroundings
   * @param {number} scale
   * @returns {View}
   */
  #showing(subject, surroundings, scale) {
    /** @type {(start: 'x' | 'y', size: 'width' | 'height') => number} */
    const offset = (start, size) => {
      const half = this.#room[size] / scale / 2;
      const [least, most] = [surroundings[start] + half, surroundings[start] + surroundings[size] - half];
      const middle =
        least > most ? (least + most) / 2 : Math.min(most, Math.max(least, subject[start] + subject[size] / 2));
      return (half - middle) * scale;
    };
    return { x: MARGIN.x + offset('x', 'width'), y: MARGIN.top + offset('y', 'height'), scale };
  }

  /** @param {View} view */
  #jump(view) {
    cancelAnimationFrame(this.#glide);
    this.#view = view;
    this.#scene.setAttribute('transform', `translate(${view.x} ${view.y}) scale(${view.scale})`);
  }

  /** @param {View} to */
  #glideTo(to) {
    const from = this.#view;
    const began = performance.now();
    const isInstant = matchMedia('(prefers-reduced-motion: reduce)').matches;
    const step = () => {
      const left = isInstant ? 0 : Math.max(0, 1 - (performance.now() - began) / GLIDE_MS) ** 3;
      /** @param {keyof View} key */
      const between = (key) => to[key] + (from[key] - to[key]) * left;
      this.#jump({ x: between('x'), y: between('y'), scale: between('scale') });
      if (left > 0) this.#glide = requestAnimationFrame(step);
    };
    step();
  }
}

module.exports = { Camera };
