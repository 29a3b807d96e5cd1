'use strict';
const { reasonOf } = require('../options/filespecs.js');
const { loadSettings } = require('./settings.js');

/** @typedef {import('../../types/check').CheckOptions} CheckOptions */

/**
 * `loadSettings`, for a caller whose main job is another: a rules file that was found, and not named, may be meant for
 * dependency-cruiser alone, and must not stop a build or a drawing.
 * @param {CheckOptions} given
 * @param {Parameters<typeof loadSettings>[1]} where
 * @returns {Promise<{ checks: CheckOptions, remark?: string }>}
 */
async function loadLeniently(given, where) {
  try {
    return { checks: await loadSettings(given, where) };
  } catch (error) {
    if (given.rules !== undefined) throw error;
    const checks = await loadSettings({ ...given, rules: false }, where);
    return { checks, remark: `No rules are checked. ${reasonOf(error)}` };
  }
}

module.exports = { loadLeniently };
