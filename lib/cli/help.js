'use strict';
const { COMMON_FLAGS } = require('./arguments');
const { COMMANDS } = require('./catalog');
const { TRACE_FLAGS } = require('./settings');
const { stdout } = require('./streams');

/** @typedef {import('./types').Command & { name: string }} NamedCommand */

const INTRODUCTION = `Tells which files an entry needs, in what order they load, and what a change affects.
An entry is a file, a folder or a quoted glob. With none here or in the config file, the whole project is traced.`;

const CLOSING = `deptree-native <command> --help lists a command's own flags.
Exit code 0: fine. 1: errors in the traced code, or findings of \`cycles\`, \`check\` or \`unused --fail\`. 2: a wrong call.`;

/**
 * The text of `--help`.
 * @param {NamedCommand} [command] Or nothing, for the whole program.
 */
function help(command) {
  const sections = command ? commandHelp(command) : programHelp();
  return `${sections.filter(Boolean).join('\n\n')}\n`;
}

function programHelp() {
  const commands = Object.entries(COMMANDS).map(([name, { about }]) => [name, about]);
  return [
    usage('[command] [entry…]'),
    INTRODUCTION,
    table('Commands', commands),
    flagTable('Tracing', TRACE_FLAGS),
    flagTable('Every command', COMMON_FLAGS),
    CLOSING,
  ];
}

/** @param {NamedCommand} command */
function commandHelp({ name, flags, traces }) {
  return [
    usage(`${name} ${COMMANDS[name].usage}`.trim()),
    `${COMMANDS[name].about}.`,
    flags && flagTable('Flags', flags),
    traces && flagTable('Tracing', TRACE_FLAGS),
    flagTable('Every command', COMMON_FLAGS),
  ];
}

/** @param {string} words */
const usage = (words) => `${stdout.paint('bold', 'Usage:')} deptree-native ${words} [flags]`;

/**
 * @param {string} title
 * @param {import('./types').Flags} flags
 */
function flagTable(title, flags) {
  const rows = Object.entries(flags).map(([name, { about, value, list, short, choices }]) => {
    const takes = value ? ` <${value}${list === 'rest' ? '…' : ''}>` : '';
    const details = `${choices ? `: ${choices.join(', ')}` : ''}${list === 'repeat' || list === 'globs' ? ' (repeatable)' : ''}`;
    return [`${short ? `-${short},` : '   '} --${name}${takes}`, `${about}${details}`];
  });
  return table(title, rows);
}

/**
 * @param {string} title
 * @param {string[][]} rows
 */
function table(title, rows) {
  const width = Math.max(...rows.map(([term]) => term.length));
  const lines = rows.map(([term, about]) => `  ${stdout.paint('cyan', term.padEnd(width))}  ${about}`);
  return [stdout.paint('bold', `${title}:`), ...lines].join('\n');
}

module.exports = { help };
