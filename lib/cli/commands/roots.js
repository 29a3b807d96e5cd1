'use strict';
const { printable } = require('../../render/text');
const { loadSettings } = require('../settings');
const { stdout } = require('../streams');
const { reportOnTrace } = require('../tracing');
const { counted, relative, shown } = require('../wording');

/** A longer path pushes only its own reason aside. */
const WIDEST_COLUMN = 60;

/** @type {import('../types').Command} */
module.exports = {
  traces: true,
  async run(call) {
    const settings = await loadSettings(call, call.operands);
    const ask = (/** @type {any} */ project) => answer(project);
    return reportOnTrace(call, ask, { settings, entries: [], wantsProject: true });
  },
};

/**
 * @param {import('../../../index').Project} project
 * @returns {import('../types').Answer}
 */
function answer(project) {
  const roots = project.roots();
  const width = roots.reduce((most, { path }) => Math.min(Math.max(most, shown(path).length), WIDEST_COLUMN), 0);
  /** @param {import('../../../index').Root} root */
  const describe = ({ path, reason, namedIn }) =>
    `${shown(path).padEnd(width)}  ${stdout.paint('dim', `${printable(reason)}${namedIn ? ` (${shown(namedIn)})` : ''}`)}`;
  return {
    json: roots.map(({ path, reason, namedIn }) => ({
      path: relative(path),
      reason,
      namedIn: namedIn && relative(namedIn),
    })),
    lines: roots.map(describe),
    note: `${counted(roots.length, 'root')} in ${counted(project.size(), 'file')}.`,
  };
}
