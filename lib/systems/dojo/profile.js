'use strict';
// Runs a build profile, and completes what it says of its packages.
const path = require('node:path');
const vm = require('node:vm');
const { failure, invalid, show } = require('../../base/errors');
const { isObject } = require('../../options');
const { readText } = require('../../base/read-text');
const { isFile, isFolder } = require('../../base/stat');

/**
 * @typedef {import('../../../types/dojo').Profile} Profile
 * @typedef {import('../../../types/dojo').ResourceTags} ResourceTags
 * @typedef {{ name: string, location: string, main?: string, resourceTags?: ResourceTags }} Package
 * @typedef {object} Loaded
 * @property {Profile & { basePath: string }} profile
 * @property {(cause: string) => Error} wrong Makes the error for a fault in the profile.
 */

/** The variables that a profile may be left in, the last being that of Dojo 1.6. */
const VARIABLES = ['profile', 'dojoConfig', 'dependencies'];

/** @type {(file: string, cause: string, error?: unknown) => Error} */
const broken = (file, cause, error) => failure('bad-config', `${file}: ${cause}`, { cause: error, path: file });

/** @type {(file: string) => any} */
function run(file) {
  let found;
  try {
    const text = readText(file);
    if (path.extname(file) === '.json') found = JSON.parse(text);
    else {
      const module = { exports: undefined };
      const require = (/** @type {string} */ id) => createRequire(file)(id);
      const context = vm.createContext({ module, require, process, console, selfPath: path.dirname(file) });
      vm.runInContext(text, context, { filename: file });
      const values = VARIABLES.map((name) => `typeof ${name} != 'undefined' && ${name}`);
      found = vm.runInContext(values.join(' || '), context) || module.exports;
    }
  } catch (error) {
    const { message = error, stack = '' } = Object(error);
    const line = stack.split(`${file}:`)[1]?.match(/^\d+/);
    throw broken(file, `cannot be loaded: ${message}${line ? ` (line ${line[0]})` : ''}`, error);
  }
  if (!isObject(found)) throw broken(file, 'it sets no profile; write `var profile = {…}`');
  return found;
}

/** @param {string} file */
const createRequire = (file) => require('node:module').createRequire(file);

/** @type {(given: Profile | string) => Loaded} */
function loadProfile(given) {
  if (isObject(given)) return completed(/** @type {Profile} */ (given), '.', (cause) => invalid(`Profile: ${cause}`));
  if (typeof given !== 'string' || given === '') {
    throw invalid(`A profile is an object or the path of a file, not ${show(given)}`);
  }
  const file = [given, `${given}.profile.js`].map((name) => path.resolve(name)).find(isFile);
  if (!file)
    throw failure('missing-config', `There is no profile ${path.resolve(given)}`, { path: path.resolve(given) });
  return completed(run(file), path.dirname(file), (cause) => broken(file, cause));
}

/** @type {(profile: Profile, folder: string, wrong: Loaded['wrong']) => Loaded} */
function completed(profile, folder, wrong) {
  const written = profile.basePath ?? profile.baseUrl ?? '.';
  if (typeof written !== 'string') throw wrong(`basePath must be a path, not ${show(written)}`);
  const basePath = path.resolve(folder, written);
  if (!isFolder(basePath)) throw wrong(`basePath: there is no folder ${basePath}`);
  return { profile: { ...profile, basePath }, wrong };
}

/**
 * The packages, each with an absolute location.
 * @type {(loaded: Loaded) => Package[]}
 */
function packagesOf(loaded) {
  const { profile, wrong } = loaded;
  const listed = profile.packages ?? [];
  if (!Array.isArray(listed)) throw wrong(`packages must be an array, not ${show(listed)}`);
  const packages = [...fromPrefixes(loaded), ...listed].map((item) => {
    const given = typeof item === 'string' ? { name: item } : item;
    const { name, location = name } = Object(given);
    if (!name || typeof name !== 'string' || typeof location !== 'string') {
      throw wrong(`packages: ${show(item)} is neither a name nor an object with a name and a location`);
    }
    const places = [location, ...(given.location ? [] : [`node_modules/${name}`])];
    const candidates = places.map((place) => path.resolve(profile.basePath, place));
    return { ...given, location: candidates.find(isFolder) ?? candidates[0] };
  });
  return [...new Map(packages.map((item) => [item.name, item])).values()];
}

/**
 * Dojo 1.6 lists `[name, location]` pairs, whose locations start from the folder of `dojo`.
 * @type {(loaded: Loaded) => Package[]}
 */
function fromPrefixes({ profile: { prefixes, basePath }, wrong }) {
  if (!prefixes) return [];
  if (!Array.isArray(prefixes) || !prefixes.every((pair) => Array.isArray(pair) && typeof pair[1] === 'string')) {
    throw wrong(`prefixes must be an array of [name, location] pairs, not ${show(prefixes)}`);
  }
  // Profiles were kept in util/buildscripts/profiles, or in an application beside dojo.
  const usual = ['dojo', '../dojo', '../../dojo', '../../../dojo'].map((place) => path.resolve(basePath, place));
  const given = prefixes.find(([name]) => name === 'dojo');
  const dojo = given ? path.resolve(basePath, given[1]) : usual.find(isFolder);
  const others = prefixes.map(([name, place]) => ({
    name: `${name}`.replaceAll('.', '/'),
    location: path.resolve(dojo ?? basePath, place),
  }));
  return dojo ? [...others, { name: 'dojo', location: dojo }] : others;
}

/**
 * A package's tags: its own, over those of the profile that its package.json names, over the profile's.
 * @type {(item: Package, profile: Profile) => ResourceTags | undefined}
 */
function tagsOf({ location, resourceTags }, profile) {
  const manifest = path.join(location, 'package.json');
  const { dojoBuild } = isFile(manifest) ? run(manifest) : { dojoBuild: undefined };
  const file = typeof dojoBuild === 'string' && path.join(location, dojoBuild);
  const layers = [profile.resourceTags, file && isFile(file) && run(file).resourceTags, resourceTags].filter(Boolean);
  return layers.length > 0 ? Object.assign({}, ...layers) : undefined;
}

module.exports = { loadProfile, packagesOf, tagsOf };
