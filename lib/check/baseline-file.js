'use strict';
// Reads and writes a baseline. docs/check.md has the format.
const fs = require('node:fs');
const { failure, show } = require('../base/errors.js');
const { isObject } = require('../options/index.js');
const { KINDS } = require('./kinds.js');

/** @typedef {import('../../types/check').BaselineEntry} Entry */

const VERSION = 1;

/** @param {unknown} value */
const isString = (value) => typeof value === 'string';
/** @type {Record<keyof Entry, (value: any) => boolean>} In the order in which they are written and sorted. */
const FIELDS = {
  kind: (value) => KINDS.includes(value),
  path: isString,
  rule: isString,
  code: isString,
  to: isString,
  name: isString,
  uncertain: (value) => value === true,
  count: (value) => Number.isSafeInteger(value) && value > 0,
};
const KEYS = Object.keys(FIELDS);
const IDENTITY = KEYS.filter((key) => key !== 'count');

/**
 * The same for entries that forgive the same finding.
 * @param {Entry} entry
 */
const keyOf = (entry) => JSON.stringify(entry, IDENTITY);

/** @type {(source: string, problem: string, cause?: unknown) => Error} */
const bad = (source, problem, cause) =>
  failure('bad-baseline', `${source} is no baseline: ${problem}. Mend it, or delete it and make it anew`, { cause });

/** @type {(baseline: any, source: string) => Entry[]} */
function entriesIn(baseline, source) {
  if (!isObject(baseline) || !Number.isInteger(baseline.version) || baseline.version < 1) {
    throw bad(source, 'it has no version');
  }
  if (baseline.version > VERSION) {
    const problem = `${source} is a baseline in format ${baseline.version}, and this release reads up to ${VERSION}`;
    throw failure('newer-format', `${problem}; upgrade deptree-native`);
  }
  if (!Array.isArray(baseline.findings)) throw bad(source, '`findings` is not a list');
  for (const [at, entry] of baseline.findings.entries()) {
    if (!isObject(entry)) throw bad(source, `findings[${at}] is ${show(entry)}`);
    const isRight = (/** @type {string} */ key) =>
      KEYS.includes(key) && FIELDS[/** @type {keyof Entry} */ (key)](entry[key]);
    const wrong = ['kind', 'path', ...Object.keys(entry)].find((key) => !isRight(key));
    if (wrong !== undefined) throw bad(source, `findings[${at}].${wrong} is ${show(entry[wrong])}`);
  }
  return baseline.findings;
}

/** @param {string} file */
function readBaseline(file) {
  if (!fs.existsSync(file))
    throw failure('missing-baseline', `There is no baseline ${file}; --update-baseline makes one`);
  const text = require('../base/read-text.js').readText(file);
  let baseline;
  try {
    baseline = JSON.parse(text);
  } catch (cause) {
    throw bad(file, /** @type {Error} */ (cause).message, cause);
  }
  return entriesIn(baseline, file);
}

/**
 * Each distinct entry once, with its count.
 * @param {Entry[]} entries
 */
function tally(entries) {
  /** @type {Map<string, Entry & { count: number }>} */
  const counted = new Map();
  for (const entry of entries) {
    const key = keyOf(entry);
    const count = (counted.get(key)?.count ?? 0) + (entry.count ?? 1);
    counted.set(key, { ...entry, count: Math.min(count, Number.MAX_SAFE_INTEGER) });
  }
  return counted;
}

/**
 * One entry a line, so that a change to the file is easy to review and to merge.
 * @type {(file: string, entries: Entry[]) => void}
 */
function writeBaseline(file, entries) {
  const sorted = [...tally(entries)].sort(([a], [b]) => (a < b ? -1 : 1));
  const lines = sorted.map(([, entry]) => `\n    ${JSON.stringify(entry, entry.count > 1 ? KEYS : IDENTITY)}`);
  const text = `{\n  "version": ${VERSION},\n  "findings": [${lines.join(',')}${lines.length > 0 ? '\n  ' : ''}]\n}\n`;
  require('../base/write-file.js').writeFileWhole(file, text);
}

module.exports = { entriesIn, keyOf, readBaseline, tally, writeBaseline };
