'use strict';
// `check`, as the plugins use it.
const path = require('node:path');
const { check } = require('../check');
const { loadLeniently } = require('../check/lenient-settings');
const { BASELINE_NAME } = require('../check/settings');
const { printable } = require('../render/text');
const { describeProblem } = require('./problems');

/**
 * @typedef {import('../../types/check').CheckOptions} CheckOptions
 * @typedef {import('../../types/check').Finding} Finding
 */

/**
 * The config file's `check`, with a plugin's own options laid over it.
 * @param {import('../config').Config} config
 * @param {{ root: string, options: Pick<CheckOptions, 'rules' | 'baseline' | 'breaking'>, onRead?: (file: string) => void }} plugin
 * @returns {Promise<{ checks: CheckOptions, remark?: string }>}
 */
async function loadChecks(config, { root, options: { rules, baseline, breaking }, onRead }) {
  const own = Object.entries({ rules, baseline, breaking })
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => [key, key !== 'breaking' && typeof value === 'string' ? path.resolve(root, value) : value]);
  /** @type {CheckOptions} */
  const given = { ...config.check, ...Object.fromEntries(own) };
  const where = { cwd: config.options.cwd, onRead };
  if (given.baseline === undefined) onRead?.(path.join(where.cwd, BASELINE_NAME));
  return loadLeniently(given, where);
}

/**
 * The findings of some kinds, unless the settings leave a kind out.
 * @type {(trace: import('../../index').Trace, checks: CheckOptions, kinds: import('../../types/check').Kind[]) => Finding[]}
 */
function findingsOf(trace, checks, kinds) {
  const only = kinds.filter((kind) => checks.only?.includes(kind) !== false);
  if (only.length === 0) return [];
  return check(trace, { ...checks, only }).findings.filter(({ read }) => !(checks.breaking && read?.certain === false));
}

/** @type {(finding: Finding, cwd: string) => string} */
function describeFinding(finding, cwd) {
  const { rule, message } = finding;
  return printable(describeProblem(finding, cwd) + (rule && !message.includes(rule) ? ` (${rule})` : ''));
}

module.exports = { describeFinding, findingsOf, loadChecks };
