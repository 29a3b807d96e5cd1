'use strict';
const { inspect } = require('node:util');
const { printable } = require('../../render/text');
const { invalid } = require('../../base/errors.js');
const { report, shown } = require('../report');
const { loadSettings } = require('../settings');

/** @type {import('../types').Command} */
module.exports = {
  traces: true,
  async run(call) {
    if (call.flags.watch) throw invalid('config traces nothing, so it cannot --watch.');
    const { file, entries, options } = await loadSettings(call, call.operands);
    const settings = { entries, ...options };
    const whole = { depth: null, maxArrayLength: null, maxStringLength: null };
    return report(call, {
      json: JSON.parse(JSON.stringify(settings, spellOutCode)),
      lines: inspect(settings, whole).split('\n').map(printable),
      note: file ? `Read from ${shown(file)}.` : 'There is no config file.',
    });
  },
};

/**
 * JSON would drop a function and empty a RegExp.
 * @param {string} _key
 * @param {unknown} value
 */
const spellOutCode = (_key, value) => (typeof value === 'function' || value instanceof RegExp ? String(value) : value);
