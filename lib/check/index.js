'use strict';
// deptree-native/check. types/check.d.ts describes each function.
const path = require('node:path');
const { invalid, show } = require('../base/errors.js');
const { KINDS, SEVERITIES } = require('./kinds.js');
const { BASELINE_NAME, loadSettings, traceOptionsFor } = require('./settings.js');
const { survey } = require('./survey.js');

/** @typedef {import('../../types/check').Finding} Finding */

/** @type {typeof import('../../types/check').check} */
function check(trace, options = {}) {
  const found = survey(trace, options);
  const { findings, forgiven, stale } = options.baseline
    ? require('./baseline.js').forgive(found, options.baseline)
    : { findings: found.findings, forgiven: 0, stale: [] };
  const left = new Set(found.repeats.size > 0 ? findings : []);
  return {
    findings: findings
      .filter((finding) => !left.has(/** @type {Finding} */ (found.repeats.get(finding))))
      .sort(compare),
    forgiven,
    stale,
    unchecked: found.unchecked,
  };
}

/** @type {typeof import('../../types/check').updateBaseline} */
function updateBaseline(trace, options = {}) {
  const found = survey(trace, options);
  const { baseline = BASELINE_NAME } = options;
  if (typeof baseline !== 'string') throw invalid(`To be updated, baseline must be a path, not ${show(baseline)}`);
  const file = path.resolve(found.cwd, baseline);
  require('./baseline.js').record(found, file);
  return { path: file, count: found.findings.filter((finding) => !found.repeats.has(finding)).length };
}

/** @type {(a: Finding, b: Finding) => number} */
const compare = (a, b) =>
  SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) ||
  KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind) ||
  (a.path === b.path ? 0 : a.path < b.path ? -1 : 1) ||
  (a.line ?? 0) - (b.line ?? 0) ||
  (a.column ?? 0) - (b.column ?? 0);

module.exports = { check, loadSettings, traceOptionsFor, updateBaseline };
