'use strict';
// Diagnostics for hosts whose error channel takes plain text.
const { failure } = require('../base/errors');
const { relativeName } = require('../base/file-names');

/** @typedef {import('../../index').Diagnostic} Diagnostic */

/** @type {(problem: Pick<Diagnostic, 'path' | 'line' | 'column' | 'message'>, cwd: string) => string} */
const describeProblem = ({ path, line, column, message }, cwd) =>
  `${[relativeName(cwd, path), line, column].filter(Boolean).join(':')}: ${message}`;

/** @type {(diagnostics: Diagnostic[], cwd: string) => Error} */
const problemsFailure = (diagnostics, cwd) =>
  failure(diagnostics[0].code, diagnostics.map((problem) => describeProblem(problem, cwd)).join('\n'), { diagnostics });

module.exports = { describeProblem, problemsFailure };
