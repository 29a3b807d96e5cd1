'use strict';
// Checks the arguments of a trace, and spells them for the addon.
const path = require('node:path');
const { invalid, show } = require('../base/errors.js');

/**
 * @typedef {import('../../index').TraceOptions} TraceOptions
 * @typedef {import('./filespecs').Callback} Callback
 * @typedef {object} Request What to trace. Without its callbacks, it is plain data.
 * @property {string[]} entries
 * @property {{ cwd: string, [option: string]: unknown }} options As src/analysis/context.rs reads them.
 * @property {Record<string, Callback[]>} callbacks The functions in `files` and in `packages`.
 * @typedef {[description: string, holds: (value: any) => boolean]} Kind
 */

/** @param {unknown} value */
const isObject = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);
/** @param {unknown} value */
const isText = (value) => typeof value === 'string' && value !== '';
/** @param {unknown} value */
const isTextList = (value) => Array.isArray(value) && value.every((item) => typeof item === 'string');

/** @type {Kind} */
const BOOLEAN = ['true or false', (value) => typeof value === 'boolean'];
/** @type {Kind} */
const LIST = ['an array of strings', isTextList];
/** @type {Kind} */
const SETTINGS = ['an object or the path of a file', (value) => isObject(value) || isText(value)];
/** @type {Kind} They are checked as they are compiled. */
const FILESPECS = ['filespecs', () => true];

/** @type {Record<string, Kind>} */
const OPTIONS = {
  cwd: ['the path of a folder', isText],
  files: FILESPECS,
  packages: FILESPECS,
  types: BOOLEAN,
  thorough: BOOLEAN,
  resolve: ['an object', isObject],
  amd: SETTINGS,
  qooxdoo: SETTINGS,
  uize: SETTINGS,
  signal: ['an AbortSignal', (value) => typeof value?.addEventListener === 'function' && 'aborted' in value],
  onProgress: ['a function', (value) => typeof value === 'function'],
};

/** @type {Record<string, Kind>} */
const RESOLVE_OPTIONS = {
  alias: [
    'an object whose values are strings, arrays of strings or false',
    (value) => isObject(value) && Object.values(value).every((to) => to === false || isText(to) || isTextList(to)),
  ],
  extensions: [
    'an array of extensions, each with its dot',
    (value) => isTextList(value) && value.every((/** @type {string} */ item) => item === '' || item.includes('.')),
  ],
  conditions: LIST,
  mainFields: LIST,
  modules: LIST,
  answers: [
    'an object that maps each importer to its specifiers and their files',
    (value) =>
      isObject(value) &&
      Object.values(value).every((own) => isObject(own) && Object.values(own).every((to) => to === null || isText(to))),
  ],
  tsconfig: ['true, false or the path of a file', (value) => typeof value === 'boolean' || isText(value)],
};

/** @type {(key: string, known: readonly string[]) => string} */
function unknownKey(key, known) {
  const closest = require('../base/suggest.js').closest(key, known);
  return `Unknown option ${show(key)}. ${closest ? `Did you mean '${closest}'?` : `The options are ${known.join(', ')}.`}`;
}

/** @type {(given: object, kinds: Record<string, Kind>, prefix: string) => void} */
function checkKinds(given, kinds, prefix) {
  for (const [key, value] of Object.entries(given)) {
    if (!Object.hasOwn(kinds, key)) {
      const known = Object.keys(kinds).map((name) => prefix + name);
      throw invalid(unknownKey(prefix + key, known));
    }
    const [description, holds] = kinds[key];
    if (value !== undefined && !holds(value)) {
      throw invalid(`Option ${prefix}${key} must be ${description}, not ${show(value)}`);
    }
  }
}

/**
 * @param {TraceOptions} [given]
 * @param {{ packages?: boolean }} [defaults]
 * @param {Record<string, Kind>} [others] The caller's own options, which are only checked.
 * @returns {Omit<Request, 'entries'>}
 */
function readOptions(given = {}, defaults = {}, others = undefined) {
  if (!isObject(given)) throw invalid(`Options must be an object, not ${show(given)}`);
  checkKinds(given, others ? { ...OPTIONS, ...others } : OPTIONS, '');
  const { cwd = '.', types = true, thorough = false, resolve = {} } = given;
  checkKinds(resolve, RESOLVE_OPTIONS, 'resolve.');
  const alias = Object.entries(resolve.alias ?? {}).map(([name, to]) => [name, to === false ? [] : [to].flat()]);

  /** @type {Request['options']} */
  const options = { cwd: path.resolve(cwd), types, thorough };
  for (const [format, settings] of Object.entries(given).filter(([key]) => OPTIONS[key] === SETTINGS)) {
    options[format] = isObject(settings) ? require('./plain.js').plain(settings, `Option ${format}`) : settings;
  }
  options.resolve = { ...resolve, alias: Object.fromEntries(alias) };
  /** @type {Request['callbacks']} */
  const callbacks = {};
  for (const key of /** @type {const} */ (['files', 'packages'])) {
    const asked = key === 'packages' ? (given.packages ?? defaults.packages) : given.files;
    const specs = asked === false && key === 'packages' ? [] : asked;
    if (specs === undefined || (specs === true && key === 'packages')) continue;
    const style = { dot: true, fromEverything: true, label: `Option ${key}` };
    const compiled = require('./filespecs.js').compileFilespecs(specs, style);
    options[key] = compiled.rule;
    if (compiled.callbacks.length > 0) callbacks[key] = compiled.callbacks;
  }
  return { options, callbacks };
}

/**
 * One path or several, as a list.
 * @type {(given: unknown, what: string) => string[]}
 */
function readPaths(given, what) {
  const paths = Array.isArray(given) ? given : [given];
  const wrong = paths.findIndex((item) => !isText(item));
  if (wrong >= 0) throw invalid(`${what} must be a path or an array of paths; ${show(paths[wrong])} is not a path`);
  return [...paths];
}

/** @type {(entries: unknown, options?: TraceOptions) => Request} */
function readRequest(entries, options) {
  const request = { entries: readPaths(entries, 'The entries'), ...readOptions(options) };
  if (request.entries.length === 0) throw invalid('The entries are an empty array; name a file, a folder or a glob');
  return request;
}

const OPTION_KEYS = Object.keys(OPTIONS);
const RESOLVE_KEYS = Object.keys(RESOLVE_OPTIONS);

module.exports = {
  OPTION_KEYS,
  RESOLVE_KEYS,
  checkKinds,
  isObject,
  isText,
  isTextList,
  readOptions,
  readPaths,
  readRequest,
  unknownKey,
};
