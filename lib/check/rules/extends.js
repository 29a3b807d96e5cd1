'use strict';
// Lays a rules file over those that it extends.
const fs = require('node:fs');
const path = require('node:path');
const { failure, show } = require('../../base/errors.js');
const { isFile } = require('../../base/stat.js');
const { isObject, isText } = require('../../options/index.js');

/**
 * @typedef {Record<string, any>} Config
 * @typedef {{ config: Config, source: string }} Flattened `source` is what errors call it.
 */

const EXTENSIONS = ['', '.js', '.json', '.cjs', '.mjs'];
const MOST_FILES = 200;

/** @type {(source: string, problem: string) => Error} */
const badRules = (source, problem) => failure('bad-rules', `${source}: ${problem}`);

/**
 * Packages are searched by hand too, since dependency-cruiser does not export the configs that it ships.
 * @type {(name: string, folder: string, source: string) => string}
 */
function find(name, folder, source) {
  const packages = require('node:module').createRequire(path.join(folder, 'rules'));
  const places = [folder, ...(packages.resolve.paths(name) ?? [])].map((root) => path.resolve(root, name));
  const file = places.flatMap((place) => EXTENSIONS.map((extension) => place + extension)).find(isFile);
  try {
    return fs.realpathSync(file ?? packages.resolve(name));
  } catch (cause) {
    throw failure('missing-config', `${source}: there is no rules file ${places[0]}`, { cause, path: places[0] });
  }
}

/**
 * A rule changes the base's rule of the same name key by key.
 * @type {(own: any[], base: any[]) => unknown[]}
 */
function mergeRules(own, base) {
  const isSame = (/** @type {any} */ one, /** @type {any} */ other) => one?.name && one.name === other?.name;
  const merged = own.map((rule) => (isObject(rule) ? { ...base.find((other) => isSame(rule, other)), ...rule } : rule));
  const { isDeepStrictEqual } = require('node:util');
  return [
    ...merged,
    ...base.filter((rule) => !own.some((other) => isSame(rule, other) || isDeepStrictEqual(rule, other))),
  ];
}

/** @type {(own: Config, base: Config) => Config} */
function merge(own, base) {
  /** @type {Config} */
  const merged = { ...base, ...own };
  for (const key of ['forbidden', 'allowed', 'required']) {
    if (Array.isArray(own[key]) && Array.isArray(base[key])) merged[key] = mergeRules(own[key], base[key]);
  }
  if (isObject(own.options)) merged.options = { ...base.options, ...own.options };
  return merged;
}

/**
 * Yields each file to load and takes its contents back, so that one walk serves callers that can wait and that cannot.
 * @param {string | object} given
 * @param {string} cwd
 * @returns {Generator<string, Flattened, unknown>}
 */
function* flatten(given, cwd) {
  let fileCount = 0;

  /** @type {(item: unknown, folder: string, chain: string[]) => Generator<string, Flattened, unknown>} */
  function* visit(item, folder, chain) {
    const from = chain.at(-1) ?? 'rules';
    const file = typeof item === 'string' ? find(item, folder, from) : undefined;
    const source = file ?? from;
    if (file && chain.includes(file)) throw badRules(from, `it extends itself: ${[...chain, file].join(' -> ')}`);
    if (++fileCount > MOST_FILES) throw badRules(from, `it extends more than ${MOST_FILES} files`);
    const contents = file ? yield file : item;
    if (!isObject(contents)) throw badRules(source, `rules must be an object, not ${show(contents)}`);

    let { extends: bases = [], ...config } = /** @type {Config} */ (contents);
    for (const base of [bases].flat()) {
      if (!isText(base)) throw badRules(source, `extends must be a path or a list of paths, not ${show(bases)}`);
      config = merge(config, (yield* visit(base, file ? path.dirname(file) : folder, [...chain, source])).config);
    }
    return { config, source };
  }

  return yield* visit(given, cwd, []);
}

module.exports = { badRules, flatten };
