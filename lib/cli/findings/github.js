'use strict';
// Findings as the workflow commands that GitHub Actions turns into annotations.
const { printable, relativeTo } = require('../../render/text.js');
const { hostRoot, sortOf } = require('./hosted.js');

const COMMANDS = { error: 'error', warning: 'warning', info: 'notice' };

/** @type {(text: string, marks: RegExp) => string} */
const escaped = (text, marks) => printable(text.replace(marks, encodeURIComponent));

/** @param {import('../../../types/check').CheckResult} result */
function print({ findings }) {
  const nameOf = relativeTo(hostRoot());
  const lines = findings.map((finding) => {
    const { severity, message, comment, path, line, column } = finding;
    const properties = Object.entries({ file: nameOf(path), line, col: column, title: sortOf(finding) })
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => `${key}=${escaped(`${value}`, /[%\r\n:,]/g)}`);
    return `::${COMMANDS[severity]} ${properties.join(',')}::${escaped(comment ? `${message}\n${comment}` : message, /[%\r\n]/g)}`;
  });
  return { lines };
}

module.exports = { print };
