'use strict';
// Findings as SARIF 2.1.0.
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { name, version } = require('../../../package.json');
const { ABOUT_KINDS } = require('../../check/kinds.js');
const { printableJson, relativeTo } = require('../../render/text.js');
const { hostRoot, sortOf } = require('./hosted.js');

/** @typedef {import('../../../types/check').Finding} Finding */

const LEVELS = { error: 'error', warning: 'warning', info: 'note' };
const ROOT = '%SRCROOT%';

/**
 * Even in plain text, SARIF reads `[a](b)` as a link and `{0}` as a placeholder.
 * @param {string} text
 */
const message = (text) => ({
  text: (text.includes('](') ? text.replace(/[\\[\]]/g, '\\$&') : text).replace(/\{\d+\}/g, '{$&}'),
});

/** @param {import('../../../types/check').CheckResult} result */
function print({ findings }) {
  const root = hostRoot();
  const nameOf = relativeTo(root);
  /** @type {(file: string, position: { line?: number, column?: number }) => object} */
  const location = (file, { line, column }) => ({
    physicalLocation: {
      artifactLocation: {
        uri: nameOf(file).toWellFormed().split('/').map(encodeURIComponent).join('/'),
        uriBaseId: ROOT,
      },
      region: { startLine: line ?? 1, startColumn: column },
    },
  });
  /** @param {Finding} finding */
  const related = ({ cut, read }) =>
    (
      cut?.slice(1).map((other) => ({ ...location(other.from, other), message: message('Remove this import too') })) ??
      read?.calls.map((call) => ({ ...location(call.path, call), message: message('A call on the way to the read') }))
    )?.map((place, id) => ({ id, ...place }));

  const rules = [...new Map(findings.map((finding) => [sortOf(finding), finding]))].map(([id, { kind, comment }]) => ({
    id,
    shortDescription: message(ABOUT_KINDS[kind].about),
    ...(comment && { fullDescription: message(comment) }),
  }));
  const run = {
    tool: { driver: { name, version, rules } },
    originalUriBaseIds: {
      [ROOT]: { uri: pathToFileURL(path.join(root, path.sep)).href.replace(/[[\]|^]/g, encodeURIComponent) },
    },
    columnKind: 'utf16CodeUnits',
    results: findings.map((finding) => ({
      ruleId: sortOf(finding),
      level: LEVELS[finding.severity],
      message: message(finding.message),
      locations: [location(finding.path, finding)],
      relatedLocations: related(finding),
    })),
  };
  const log = { $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] };
  return { text: `${printableJson(log, 2)}\n` };
}

module.exports = { print };
