'use strict';
// Checks a trace, and words the findings as the logs that Vite, Rollup and Rolldown take.
const { formatOf, render } = require('../render');
const { describeFinding, findingsOf } = require('./host-findings');
const { covers } = require('./host-options');

/**
 * @typedef {import('../../types/check').Finding} Finding
 * @typedef {{ message: string, pluginCode?: string, meta?: unknown }} Log
 * @typedef {object} Review
 * @property {{ severity: Finding['severity'], log: Log }[]} reports
 * @property {Log} [failure] All the errors in one, since a host stops at its first.
 * @property {() => string} graph The text of the `emit` file.
 */

/**
 * @param {import('../../index').Trace} trace
 * @param {import('./host-trace').HostTrace} tracer
 * @param {import('../../types/vite').Options} options
 * @returns {Promise<Review>}
 */
async function review(trace, { root, checks, remark }, options) {
  const all = findingsOf(trace, checks, ['diagnostic', 'cycle', 'early-read', 'rule']);
  const findings = all
    .filter(({ kind, severity }) => kind !== 'diagnostic' || severity === 'error')
    .filter(({ path, files = [path] }) => files.some((file) => covers(options, file)));
  /** @type {Review['reports']} */
  const reports = findings.map((finding) => {
    // The host has the last word on what it can build, and stops at what it cannot.
    const fails = options.failOnError && finding.kind !== 'diagnostic';
    const log = { message: describeFinding(finding, root), pluginCode: finding.kind, meta: { finding } };
    return { severity: finding.severity === 'error' && !fails ? 'warning' : finding.severity, log };
  });
  if (remark) reports.unshift({ severity: 'warning', log: { message: remark } });
  await options.onTrace?.(trace, findings);

  const errors = reports.filter(({ severity }) => severity === 'error').map(({ log }) => log.message);
  return {
    reports,
    failure: errors.length > 0 ? { message: errors.join('\n') } : undefined,
    graph: () => render(trace, { format: formatOf(options.emit || ''), cwd: root, findings: all }),
  };
}

module.exports = { review };
