'use strict';
// Guesses what a wrong call meant.
const { closest } = require('../suggest');
const { COMMANDS, loadCommand } = require('./commands/index');

/**
 * @param {string} typed
 * @param {import('./types').Flags} known
 */
function unknownFlag(typed, known) {
  const name = typed.replace(/^-+/, '');
  const owners = Object.keys(COMMANDS).filter((command) => Object.hasOwn(loadCommand(command).flags ?? {}, name));
  if (owners.length > 0) return `${typed} goes with the command ${owners.join(' or ')}.`;
  const meant = closest(name, Object.keys(known));
  return `Unknown flag ${typed}. ${meant ? `Did you mean --${meant}?` : '--help lists the flags.'}`;
}

/**
 * A misspelt command is taken for an entry, and so fails as one.
 * @param {unknown} error
 * @param {string} [firstWord]
 */
function withCommandHint(error, firstWord = '') {
  const isMissingEntry = error instanceof Error && Object(error).code === 'no-entry';
  if (!isMissingEntry || !error.message.includes(`'${firstWord}'`)) return error;
  const meant = closest(firstWord, Object.keys(COMMANDS));
  return meant ? Object.assign(error, { message: `${error.message}. Did you mean the command ${meant}?` }) : error;
}

module.exports = { unknownFlag, withCommandHint };
