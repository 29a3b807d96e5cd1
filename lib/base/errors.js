'use strict';

/**
 * An error with a stable `code`.
 * @param {string} code
 * @param {string} message
 * @param {{ cause?: unknown, [property: string]: unknown }} [details]
 * @returns {Error & { code: string }}
 */
function failure(code, message, { cause, ...properties } = {}) {
  return Object.assign(new Error(message, cause === undefined ? {} : { cause }), { code }, properties);
}

/**
 * The error for an argument or option of the wrong kind.
 * @param {string} message
 */
function invalid(message) {
  return Object.assign(new TypeError(message), { code: 'invalid-argument' });
}

/**
 * A value as an error message shows it.
 * @param {unknown} value
 */
function show(value) {
  return require('node:util').inspect(value, { depth: 0, breakLength: Infinity, maxStringLength: 200 });
}

module.exports = { failure, invalid, show };
