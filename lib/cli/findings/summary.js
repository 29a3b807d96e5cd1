'use strict';
// What `check` says after its findings, in every format.
const { printable } = require('../../render/text.js');
const { counted } = require('../wording.js');

/** @typedef {import('../../../types/check').CheckResult} CheckResult */

const MOST_STALE = 5;

/** @type {(result: CheckResult, fileCount: number) => string} */
function summaryOf({ findings, forgiven }, fileCount) {
  const counts = Object.entries({ error: 'error', warning: 'warning', info: 'note' })
    .map(([severity, noun]) => ({ noun, count: findings.filter((finding) => finding.severity === severity).length }))
    .flatMap(({ noun, count }) => (count > 0 ? counted(count, noun) : []));
  const found = counts.join(', ') || `No ${forgiven > 0 ? 'new ' : ''}findings`;
  return `${found} in ${counted(fileCount, 'file')}${forgiven > 0 ? `; the baseline forgives ${forgiven}` : ''}.`;
}

/** @param {CheckResult} result */
function notesOn({ stale }) {
  if (stale.length === 0) return [];
  const subject =
    stale.length === 1
      ? '1 entry of the baseline no longer applies'
      : `${stale.length} entries of the baseline no longer apply`;
  const listed = stale.slice(0, MOST_STALE).map(({ kind, rule, path, to, name }) => {
    return printable(`  ${rule ?? kind}: ${[path, name, to && `→ ${to}`].filter(Boolean).join(' ')}`);
  });
  const rest = stale.length > MOST_STALE ? [`  and ${stale.length - MOST_STALE} more`] : [];
  return [`${subject}; --update-baseline drops ${stale.length === 1 ? 'it' : 'them'}:`, ...listed, ...rest];
}

module.exports = { notesOn, summaryOf };
