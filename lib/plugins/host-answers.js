'use strict';
// A bundler can be told to resolve in more ways than we could copy, so where it disagrees with us, we take its word.
const { isInstalled } = require('./host-strays');

/**
 * @typedef {import('../../index').Edge} Edge
 * @typedef {string | null | undefined} Answer A file; `null` for an external or virtual module; or no opinion.
 * @typedef {(file: string, edge: Edge) => Answer | Promise<Answer>} Ask
 */

class Answers {
  /** @type {Map<string, Map<string, { edge: Edge, answer: string | null }>>} By importer, then by specifier. */
  #known = new Map();

  /** As the option `resolve.answers`. */
  get option() {
    const answersIn = (/** @type {Map<string, { answer: string | null }>} */ own) =>
      Object.fromEntries([...own].map(([specifier, { answer }]) => [specifier, answer]));
    return Object.fromEntries([...this.#known].map(([file, own]) => [file, answersIn(own)]));
  }

  /**
   * Forgets the answers that the host no longer gives.
   * @param {Ask} ask
   */
  async review(ask) {
    for (const [file, own] of this.#known) {
      for (const [specifier, { edge, answer }] of own) if ((await ask(file, edge)) !== answer) own.delete(specifier);
      if (own.size === 0) this.#known.delete(file);
    }
  }

  /**
   * @param {{ file: string, edge: Edge }[]} imports
   * @param {Ask} ask
   * @returns {Promise<boolean>} Whether the host corrected any of them.
   */
  async learn(imports, ask) {
    const open = imports.filter(({ file, edge }) => isOpen(edge) && !this.#known.get(file)?.has(edge.specifier));
    const answers = await Promise.all(open.map(({ file, edge }) => ask(file, edge)));
    let isCorrected = false;
    for (const [at, { file, edge }] of open.entries()) {
      const answer = answers[at];
      if (answer === undefined || !corrects(answer, edge)) continue;
      this.#known.set(file, (this.#known.get(file) ?? new Map()).set(edge.specifier, { edge, answer }));
      isCorrected = true;
    }
    return isCorrected;
  }
}

/**
 * Types may lie elsewhere than code, and what the user's settings leave out stays out.
 * @param {Edge} edge
 */
const isOpen = ({ path, state, when }) =>
  state === 'missing' || !(when === 'type' || state === 'computed' || (state === 'excluded' && path === null));

/** @type {(answer: string | null, edge: Edge) => boolean} */
function corrects(answer, { path, state }) {
  if (answer === null) return state === 'missing' || state === 'resolved';
  return answer !== path && !(state === 'excluded' && isInstalled(answer));
}

module.exports = { Answers };
