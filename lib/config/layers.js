'use strict';
// Unrolls `derive` chains into the order in which their configs apply.
const { failure, invalid, show } = require('../base/errors');

/**
 * One config, without its `derive`.
 * @typedef {object} Layer
 * @property {Record<string, any>} settings
 * @property {string} source What errors call it.
 * @property {string} folder Where the paths in it start.
 * @property {unknown} [derive] Its parents, as written.
 *
 * @typedef {Pick<Layer, 'source' | 'folder'>} Place
 *
 * Where parents that are given by name come from: files, or Grunt targets.
 * @typedef {object} Library
 * @property {(name: string, from: Place) => Place} find Equal sources mean the same config.
 * @property {(source: string) => unknown} load
 */

const MAX_CHAIN = 200;

/**
 * Yields each source to load and takes its config back, so that one walk serves callers that can wait and that cannot.
 * @param {unknown} configs Child first.
 * @param {Place} start
 * @param {Library['find']} find
 * @returns {Generator<string, Layer[], unknown>} Weakest first, each config once.
 */
function* walk(configs, start, find) {
  /** @type {Layer[]} */
  const layers = [];
  const done = new Set();

  /** @type {(list: unknown, from: Place, chain: Map<unknown, string>) => Generator<string, void, unknown>} */
  function* visit(list, from, chain) {
    const key = chain.size > 0 ? `${from.source}: derive` : from.source;
    for (const item of [list].flat(2).filter(Boolean).reverse()) {
      const named = typeof item === 'string';
      const place = named ? find(item, { source: key, folder: from.folder }) : from;
      const identity = named ? place.source : item;
      if (chain.has(identity) || chain.size > MAX_CHAIN) {
        const sources = [...new Set(chain.values()), place.source];
        throw failure('derive-cycle', `${key}: a config derives from itself: ${sources.join(' -> ')}`);
      }
      if (done.has(identity)) continue;
      const config = named ? yield place.source : item;
      if (Object.prototype.toString.call(config) !== '[object Object]') {
        throw invalid(`${named ? place.source : key}: a config must be an object, not ${show(config)}`);
      }
      const { derive, ...settings } = /** @type {Record<string, unknown>} */ (config);
      yield* visit(derive, place, new Map(chain).set(identity, place.source));
      layers.push({ ...place, settings, derive });
      done.add(identity);
    }
  }

  yield* visit(configs, start, new Map());
  return layers;
}

/**
 * @param {unknown} configs
 * @param {Place} start
 * @param {Library} library
 */
function layersOfSync(configs, start, { find, load }) {
  const steps = walk(configs, start, find);
  let step = steps.next();
  while (!step.done) step = steps.next(load(step.value));
  return step.value;
}

/**
 * @param {unknown} configs
 * @param {Place} start
 * @param {Library} library Its `load` may give a promise.
 */
async function layersOf(configs, start, { find, load }) {
  const steps = walk(configs, start, find);
  let step = steps.next();
  while (!step.done) step = steps.next(await load(step.value));
  return step.value;
}

module.exports = { layersOf, layersOfSync };
