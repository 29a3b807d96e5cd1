'use strict';
// Checks the options of `check`, and finds the files that a project keeps them in.
const fs = require('node:fs');
const path = require('node:path');
const { invalid, show } = require('../base/errors.js');
const { checkKinds, isObject, isText, unknownKey } = require('../options/index.js');
const { KINDS, SEVERITIES } = require('./kinds.js');

/** @typedef {import('../../types/check').CheckOptions} CheckOptions */

const BASELINE_NAME = 'deptree.baseline.json';
const RULES_NAMES = ['json', 'js', 'cjs', 'mjs'].map((extension) => `.dependency-cruiser.${extension}`);
const LEVELS = [...SEVERITIES, 'off'];

/** @type {import('../options').Kind} */
const SOURCE = ['a path, an object or false', (value) => value === false || isText(value) || isObject(value)];
/** @type {import('../options').Kind} */
const BOOLEAN = ['true or false', (value) => typeof value === 'boolean'];

/** @type {Record<string, import('../options').Kind>} */
const OPTIONS = {
  rules: SOURCE,
  baseline: SOURCE,
  only: [
    `a list of some of ${KINDS.join(', ')}`,
    (value) => Array.isArray(value) && value.length > 0 && value.every((kind) => KINDS.includes(kind)),
  ],
  severity: ['an object', isObject],
  breaking: BOOLEAN,
  nodeModules: BOOLEAN,
};

/** @param {CheckOptions} options */
function checkOptions(options) {
  if (!isObject(options)) throw invalid(`The options of check must be an object, not ${show(options)}`);
  checkKinds(options, OPTIONS, '');
  for (const [key, level] of Object.entries(options.severity ?? {})) {
    const known = KINDS.map((kind) => `severity.${kind}`);
    if (!known.includes(`severity.${key}`) && !/^(?:diagnostic|rule)\/./.test(key)) {
      throw invalid(unknownKey(`severity.${key}`, known));
    }
    if (level !== undefined && !LEVELS.includes(level)) {
      throw invalid(`Option severity.${key} must be one of ${LEVELS.join(', ')}, not ${show(level)}`);
    }
  }
}

/** @type {typeof import('../../types/check').loadSettings} */
async function loadSettings(options = {}, { cwd = '.', onRead } = {}) {
  checkOptions(options);
  const folder = path.resolve(cwd);
  const isThere = (/** @type {string} */ name) => fs.existsSync(path.join(folder, name));
  let { rules = RULES_NAMES.find(isThere), baseline = [BASELINE_NAME].find(isThere) } = options;
  if (typeof baseline === 'string') {
    baseline = path.resolve(folder, baseline);
    onRead?.(baseline);
  }
  if (rules) rules = await require('./rules/index.js').loadRules(rules, folder, onRead);
  return { ...options, rules, baseline };
}

/** @type {typeof import('../../types/check').traceOptionsFor} */
function traceOptionsFor({ rules }, options) {
  const asked = /** @type {import('./rules').Rules | undefined} */ (rules || undefined)?.traceOptions;
  if (!asked) return options;
  const alias = { ...asked.resolve?.alias, ...options.resolve?.alias };
  return { ...asked, ...options, resolve: { ...asked.resolve, ...options.resolve, alias } };
}

module.exports = { BASELINE_NAME, checkOptions, loadSettings, traceOptionsFor };
