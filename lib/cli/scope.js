'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { matcher } = require('../options/filespecs');
const { relative } = require('./report');

/** @param {string} pattern */
const isExclusion = (pattern) => pattern.startsWith('!');

/**
 * The `--in` patterns that add files, which are written as entries are.
 * @param {string[]} patterns
 */
function inclusions(patterns) {
  const included = patterns.filter((pattern) => !isExclusion(pattern));
  return included.length > 0 ? included : ['.'];
}

/**
 * Gives the test of whether an absolute path is among the files, folders and globs of `--in`. The last match decides.
 * @param {string[]} patterns
 * @returns {(file: string) => boolean}
 */
function scopeOf(patterns) {
  const rules = patterns.map((pattern) => ({
    includes: !isExclusion(pattern),
    matches: testOf(isExclusion(pattern) ? pattern.slice(1) : pattern),
  }));
  return (file) => rules.findLast(({ matches }) => matches(file))?.includes ?? !rules[0].includes;
}

/**
 * A path that exists is no glob, whatever brackets it holds.
 * @param {string} pattern
 * @returns {(file: string) => boolean}
 */
function testOf(pattern) {
  if (fs.existsSync(pattern)) return within(pattern);
  const matches = matcher([relative(path.resolve(pattern))], { dot: true });
  return (file) => matches(relative(file));
}

/**
 * Gives the test of whether an absolute real path is `place`, or lies inside it.
 * @param {string} place A file or folder that exists.
 * @returns {(file: string) => boolean}
 */
function within(place) {
  const real = fs.realpathSync.native(place);
  const prefix = path.join(real, path.sep);
  return (file) => file === real || file.startsWith(prefix);
}

module.exports = { inclusions, scopeOf, within };
