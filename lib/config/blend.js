'use strict';
// Checks and blends the product's own configs, on uRequire's machinery.
const path = require('node:path');
const { failure, invalid, show } = require('../base/errors');
const { relativeName } = require('../base/file-names');
const { declareFilespecs, reasonOf } = require('../options/filespecs');
const { OPTION_KEYS, RESOLVE_KEYS, readOptions, unknownKey } = require('../options');
const { arraysConcatOrOverwrite, isPlainObject, settingsOf, withoutReset } = require('./behaviours');
const { configFiles } = require('./config-files');
const { layersOf } = require('./layers');
const { mergeLayer } = require('./merge');

/** @typedef {import('./layers').Layer} Layer */

const FILESPECS_KEYS = ['files', 'packages'];
const POLICY = { behaviours: new Map(FILESPECS_KEYS.map((key) => [key, deriveFilespecs])) };

/**
 * @param {import('./index').Request & { cwd: string }} request
 * @returns {Promise<import('./index').Config>}
 */
async function blendConfig({ cwd, file, overrides, source = 'options', ownKeys = [], layers = [], onRead }) {
  if (file && typeof file !== 'string') throw invalid(`${source}: config must be a path or false, not ${show(file)}`);
  const load = (/** @type {string} */ name) => {
    onRead?.(name);
    return configFiles.load(name);
  };
  const library = { ...configFiles, load };
  const fileLayers = await layersOf(file, { source: 'config', folder: cwd }, library);
  const childLayers = [...layers, ...(await layersOf(overrides, { source, folder: cwd }, library))];
  const main = fileLayers.at(-1);

  /** @type {Record<string, any>} */
  let blended = { cwd: file && path.dirname(path.resolve(cwd, file)) !== cwd ? main?.folder : cwd };
  for (const layer of fileLayers) blended = applyLayer(blended, layer, []);
  for (const layer of childLayers) blended = applyLayer(blended, layer, ownKeys);

  const { entries = [], check, production, ...options } = blended;
  // Entries from the caller start at its folder, even when a config file elsewhere sets the trace's.
  const moved = options.cwd !== cwd && childLayers.some(({ settings }) => settings.entries && !settings.cwd);
  return {
    file: main?.source,
    entries: moved ? entries.map((/** @type {string} */ entry) => rebase(entry, cwd, options.cwd)) : entries,
    options: /** @type {import('./index').Config['options']} */ (options),
    ...(check && { check }),
    ...(production !== undefined && { production }),
  };
}

/** @type {(inherited: Record<string, any>, layer: Layer, ownKeys: string[]) => Record<string, any>} */
function applyLayer(inherited, layer, ownKeys) {
  const { source } = layer;
  checkKeys(layer.settings, ['entries', 'derive', 'check', 'production', ...OPTION_KEYS, ...ownKeys], source);
  const settings = Object.fromEntries(settingsOf(layer.settings).filter(([key]) => !ownKeys.includes(key)));
  if (isPlainObject(settings.resolve)) checkKeys(settings.resolve, [...RESOLVE_KEYS], `${source}: resolve`);
  if ('entries' in settings) settings.entries = checkedEntries(settings.entries, source);
  if ('check' in settings) settings.check = withAbsolutePaths(settings.check, layer);
  if ('cwd' in settings) {
    if (typeof settings.cwd !== 'string') throw invalid(`${source}: cwd must be a path, not ${show(settings.cwd)}`);
    settings.cwd = path.resolve(layer.folder, settings.cwd);
  }

  const blended = mergeLayer(inherited, { ...layer, settings }, POLICY);
  for (const key of FILESPECS_KEYS) {
    if (blended[key] === null) delete blended[key];
    if (key === 'packages' && typeof blended[key] === 'boolean') continue;
    // What is inherited has passed already, but what a function returned has not.
    const written = typeof settings[key] === 'function' ? blended[key] : settings[key];
    declareFilespecs(written, `${source}: ${key}`);
  }
  checkValues(blended, source);
  return blended;
}

/**
 * A trace would refuse the same values, but could not say which file they came from.
 * @type {(blended: Record<string, any>, source: string) => void}
 */
function checkValues({ entries, check, production = false, files, packages, ...options }, source) {
  try {
    if (typeof production !== 'boolean') throw invalid(`production must be true or false, not ${show(production)}`);
    readOptions(options);
  } catch (error) {
    throw invalid(`${source}: ${reasonOf(error)}`);
  }
}

/** @type {(settings: object, known: string[], place: string) => void} */
function checkKeys(settings, known, place) {
  const key = Object.keys(settings).find((name) => !known.includes(name));
  if (key !== undefined) throw failure('unknown-key', `${place}: ${unknownKey(key, known)}`, { key });
}

/** @type {(entries: unknown, source: string) => string[]} */
function checkedEntries(entries, source) {
  const list = Array.isArray(entries) ? withoutReset(entries) : [entries];
  if (list.every((/** @type {unknown} */ entry) => typeof entry === 'string')) return list;
  throw invalid(`${source}: entries must be a path or a list of paths, not ${show(entries)}`);
}

/** @type {(check: unknown, layer: Layer) => Record<string, unknown>} */
function withAbsolutePaths(check, { source, folder }) {
  if (!isPlainObject(check)) throw invalid(`${source}: check must be an object, not ${show(check)}`);
  const paths = ['rules', 'baseline'].filter((key) => typeof check[key] === 'string');
  return { ...check, ...Object.fromEntries(paths.map((key) => [key, path.resolve(folder, check[key])])) };
}

/** @type {(entry: string, from: string, to: string) => string} */
function rebase(entry, from, to) {
  if (entry.startsWith('!')) return `!${rebase(entry.slice(1), from, to)}`;
  return relativeName(to, path.resolve(from, entry)) || '.';
}

/**
 * arraysConcatOrOverwrite, made safe from a test of file names that was meant to be in a list.
 * @type {import('./behaviours').Behaviour}
 */
function deriveFilespecs(parent, child) {
  if (typeof child !== 'function') return arraysConcatOrOverwrite(parent, child);
  const hint = 'A bare function takes the inherited list and returns a list. Put a test of names in a list: [test]';
  const inherited = typeof parent === 'boolean' ? [parent ? '**' : '!**'] : parent;
  let result;
  try {
    result = arraysConcatOrOverwrite(inherited, child);
  } catch (cause) {
    throw cause instanceof TypeError ? new TypeError(`${cause.message}. ${hint}`, { cause }) : cause;
  }
  if (!Array.isArray(result)) throw new TypeError(`it returned ${show(result)}. ${hint}`);
  return result;
}

module.exports = { blendConfig, deriveFilespecs };
