'use strict';
const { isRegExp } = require('node:util').types;
const { invalid } = require('../base/errors');

/**
 * A format's settings as plain data. A regular expression is spelt out, and a function is left out.
 * @type {(config: unknown, label: string) => Record<string, unknown>}
 */
function plain(config, label) {
  const spell = (/** @type {string} */ _key, /** @type {unknown} */ value) =>
    isRegExp(value) ? { source: value.source, flags: value.flags } : value;
  try {
    return JSON.parse(JSON.stringify(config, spell));
  } catch (cause) {
    throw invalid(`${label} must be plain data: ${/** @type {Error} */ (cause).message.split('\n')[0]}`);
  }
}

module.exports = { plain };
