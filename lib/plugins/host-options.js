'use strict';
// The options that the bundler plugins share.
const { invalid, show } = require('../base/errors');
const { formatOf } = require('../render');

/** @typedef {import('../options').Kind} Kind */

/** @type {Kind} */
const PATTERN = ['a RegExp', (value) => typeof value.test === 'function'];
/** @type {Kind} */
const CALLBACK = ['a function', (value) => typeof value === 'function'];
/** @type {Kind} A switch, or what is checked where it is used. */
const ANY = ['', () => true];

/** @type {Record<string, Kind>} */
const SHARED_OPTIONS = {
  exclude: PATTERN,
  include: PATTERN,
  failOnError: ANY,
  breaking: ANY,
  rules: ANY,
  baseline: ANY,
  cwd: ['a path', (value) => typeof value === 'string'],
  onTrace: CALLBACK,
  config: ANY,
  emit: [
    'a file name that ends in .json, .dot, .mmd or .html',
    (value) => typeof value === 'string' && formatOf(value) !== undefined,
  ],
};

const NO_ENTRY =
  'no entry of this build leads to a file, so nothing was checked. Name the files to start from in `entries`.';

/**
 * The trace options among them are checked with the config file.
 * @type {(name: string, options: object, kinds: Record<string, Kind>) => void}
 */
function checkOwnOptions(name, options, kinds) {
  for (const [key, value] of Object.entries(options)) {
    const [expected, holds] = Object.hasOwn(kinds, key) ? kinds[key] : ANY;
    if (value && !holds(value)) throw invalid(`${name}: ${key} must be ${expected}, not ${show(value)}`);
  }
}

/**
 * Whether to report on a file.
 * @type {(options: { include?: RegExp, exclude?: RegExp }, file: string) => boolean}
 */
function covers({ include, exclude }, file) {
  const matches = (/** @type {RegExp} */ pattern) => (pattern.global ? file.search(pattern) >= 0 : pattern.test(file));
  return (!include || matches(include)) && !(exclude && matches(exclude));
}

module.exports = { ANY, CALLBACK, NO_ENTRY, SHARED_OPTIONS, checkOwnOptions, covers };
