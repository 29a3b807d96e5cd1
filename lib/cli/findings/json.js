'use strict';
// Findings as JSON: what the API gives, with relative paths.
const path = require('node:path');
const { cutJson, readJson } = require('../imports.js');
const { relative } = require('../wording.js');

/** @param {import('../../../types/check').Finding} finding */
function findingJson({ kind, severity, to, files, cut, read, ...rest }) {
  return {
    kind,
    severity,
    ...rest,
    path: relative(rest.path),
    to: to && path.isAbsolute(to) ? relative(to) : to,
    files: files?.map(relative),
    cut: cut?.map(cutJson),
    read: read && readJson(read),
  };
}

/** @param {import('../../../types/check').CheckResult} result */
const print = (result) => ({ json: { ...result, findings: result.findings.map(findingJson) } });

module.exports = { print };
