'use strict';
// Guesses what a wrong call meant.
const { closest } = require('../base/suggest');
const { COMMANDS } = require('./catalog');

/** @typedef {import('./types').LoadCommand} LoadCommand */

/** @type {(error: any, loadCommand: LoadCommand, firstWord?: string) => unknown} */
function withHint(error, loadCommand, firstWord) {
  if (error?.code === 'no-project') {
    const remedy =
      'Name a file, folder or glob, as in `deptree-native src/index.js`, or set `entries` in a config file.';
    return Object.assign(error, { message: `No entry to trace, and ${error.message}. ${remedy} See --help.` });
  }
  if (!error?.flag) return withCommandHint(error, firstWord);
  return Object.assign(error, { message: unknownFlag(error.flag, error.known, loadCommand) });
}

/** @type {(typed: string, known: string[], loadCommand: LoadCommand) => string} */
function unknownFlag(typed, known, loadCommand) {
  const name = typed.replace(/^-+/, '');
  const owners = Object.keys(COMMANDS).filter((command) => Object.hasOwn(loadCommand(command).flags ?? {}, name));
  if (owners.length > 0) return `${typed} goes with the command ${owners.join(' or ')}.`;
  const meant = closest(name, known);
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

module.exports = { withHint };
