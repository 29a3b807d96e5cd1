'use strict';

/**
 * Each kind of finding, in the order of a report: its heading there, and what it means.
 * @type {Record<import('../../types/check').Kind, { title: string, about: string }>}
 */
const ABOUT_KINDS = {
  diagnostic: { title: 'Problems in files', about: 'A file cannot be read, or names something that cannot be found' },
  'early-read': { title: 'Early reads', about: 'A cycle makes code read a name before its module has set it' },
  cycle: { title: 'Cycles', about: 'Files import each other in a circle while they load' },
  rule: { title: 'Broken rules', about: 'A file or an import breaks a rule of the project' },
  'unlisted-package': { title: 'Unlisted packages', about: 'A package is imported, but no package.json lists it' },
  'unused-package': { title: 'Unused packages', about: 'A package.json lists a package that nothing uses' },
  'unused-file': { title: 'Unused files', about: 'No entry of the project leads to a file' },
  'unused-export': { title: 'Unused exports', about: 'No file imports an exported name' },
};

const KINDS = /** @type {import('../../types/check').Kind[]} */ (Object.keys(ABOUT_KINDS));

/** @type {import('../../types/check').Severity[]} Gravest first. */
const SEVERITIES = ['error', 'warning', 'info'];

module.exports = { ABOUT_KINDS, KINDS, SEVERITIES };
