'use strict';
// Blends uRequire configs over the master defaults.
const { isDeepStrictEqual } = require('node:util');
const { invalid, show } = require('../../base/errors');
const { declareFilespecs } = require('../../options/filespecs');
const { arrayize, isPlainObject, settingsOf } = require('../../config/behaviours');
const { configFilesSync } = require('../../config/config-files');
const { MASTER_DEFAULTS } = require('./defaults');
const { BEHAVIOURS, KEYS_WITH_FILESPECS } = require('./keys');
const { amongTargets } = require('./targets');
const { layersOfSync } = require('../../config/layers');
const { mergeLayer } = require('../../config/merge');

/**
 * @typedef {import('../../config/layers').Layer} Layer
 * @typedef {import('../../../types/urequire').BlendedConfig} BlendedConfig
 */

const POLICY = { behaviours: BEHAVIOURS, byIndex: true };
const SECTIONS = /** @type {const} */ (['bundle', 'build']);

/** @type {typeof import('../../../types/urequire').blendConfigs} */
function blendConfigs(configs, options = {}) {
  return blendLayers(layersOfSync(...amongTargets(configs, options, configFilesSync)));
}

/** @param {Layer[]} layers Weakest first. */
function blendLayers(layers) {
  let blended = mergeLayer({}, { settings: MASTER_DEFAULTS, source: 'defaults', folder: '' }, POLICY);
  layers.forEach((layer, index) => {
    const repeats = (/** @type {Layer} */ { settings, derive }) =>
      isDeepStrictEqual([settings, derive], [layer.settings, layer.derive]);
    if (layers.slice(0, index).some(repeats)) return;
    const settings = sortIntoSections(layer);
    checkFilespecs(settings, layer.source);
    blended = mergeLayer(blended, { ...layer, settings: { ...settings, bundle: foldIgnore(settings.bundle) } }, POLICY);
  });
  return /** @type {BlendedConfig} */ (blended);
}

/**
 * Moves top-level keys to the section that they belong in.
 * @param {Layer} layer
 */
function sortIntoSections({ settings, source }) {
  /** @type {Record<string, any>} */
  const sorted = { bundle: Object.create(null), build: Object.create(null) };
  for (const [key, value] of settingsOf(settings)) {
    if (key === 'bundle' || key === 'build') {
      if (value !== null && !isPlainObject(value))
        throw invalid(`${source}: ${key} must be an object, not ${show(value)}`);
      for (const [name, nested] of settingsOf(value ?? {}))
        sorted[key][name] = laterWins(sorted[key][name], nested, true);
      continue;
    }
    const section = SECTIONS.find((name) => Object.hasOwn(MASTER_DEFAULTS[name], key));
    if (section) sorted[section][key] = laterWins(sorted[section][key], value, false);
    else sorted[key] = value;
  }
  return sorted;
}

/**
 * The value of a key that one config writes both at its top level and in a section.
 * @type {(earlier: unknown, later: unknown, byIndex: boolean) => unknown}
 */
function laterWins(earlier, later, byIndex) {
  if (isPlainObject(earlier) && isPlainObject(later)) return { ...earlier, ...later };
  return byIndex && Array.isArray(earlier) && Array.isArray(later) ? [...later, ...earlier.slice(later.length)] : later;
}

/** @type {(settings: Record<string, any>, source: string) => void} */
function checkFilespecs(settings, source) {
  for (const key of [...KEYS_WITH_FILESPECS, 'bundle.ignore']) {
    const value = key.split('.').reduce((object, name) => object?.[name], settings);
    const isSwitch = typeof value === 'boolean' && key !== 'bundle.filez' && key !== 'bundle.ignore';
    if (!isSwitch) declareFilespecs(value, `${source}: ${key}`);
  }
}

/**
 * Turns `ignore` into exclusions at the end of `filez`.
 * @param {Record<string, any>} bundle
 */
function foldIgnore({ ignore, ...bundle }) {
  const exclusions = arrayize(ignore).flatMap((spec) => ['!', spec]);
  if (exclusions.length === 0) return bundle;
  const exclude = (/** @type {unknown} */ filez) => [...arrayize(filez ?? '**/*'), ...exclusions];
  if (typeof bundle.filez !== 'function') return { ...bundle, filez: exclude(bundle.filez) };
  return { ...bundle, filez: (/** @type {unknown[]} */ ...given) => exclude(bundle.filez(...given)) };
}

module.exports = { blendConfigs, blendLayers };
