'use strict';
const { printable, printableJson, relativeTo } = require('../render/text');
const { stderr, stdout } = require('./streams');

/** A path as `--json` gives it: relative to the working directory. */
const relative = relativeTo(process.cwd());

/**
 * A path as a line of text shows it, with a position if there is one.
 * @param {string} file
 * @param {{ line?: number, column?: number }} [position]
 */
const shown = (file, { line, column } = {}) => [printable(relative(file)), line, column].filter(Boolean).join(':');

/**
 * @param {number} count
 * @param {string} noun
 */
const counted = (count, noun) => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** @param {string[]} lines */
const joined = (lines) => lines.map((line) => `${line}\n`).join('');

/**
 * Prints an answer: the result on stdout, then diagnostics on stderr.
 * @param {import('./types').Call} call
 * @param {import('./types').Answer} answer
 * @returns {number} The exit code.
 */
function report({ flags }, answer) {
  const { diagnostics = [], note, failed } = answer;
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  stdout.write(resultOf(answer, flags));

  const remarks = (flags.quiet ? errors : diagnostics).map(describe);
  if (note && !flags.quiet) remarks.push(note);
  stderr.write(joined(remarks));
  return failed || errors.length > 0 ? 1 : 0;
}

/**
 * @param {import('./types').Answer} answer
 * @param {import('./types').Call['flags']} flags
 */
function resultOf({ text, files, json = files?.map(relative), lines }, flags) {
  if (text !== undefined) return text;
  // A watcher prints many answers, and a reader tells them apart by line.
  if (flags.json) return `${printableJson(json ?? null, flags.watch ? 0 : 2)}\n`;
  if (files && flags.null) return files.map((file) => `${relative(file)}\0`).join('');
  return joined(files?.map((file) => shown(file)) ?? lines ?? []);
}

/** @param {import('../../index').Diagnostic} diagnostic */
function describe(diagnostic) {
  const { path, severity, message, code } = diagnostic;
  const place = stderr.paint('bold', `${shown(path, diagnostic)}:`);
  const label = stderr.paint(severity === 'error' ? 'red' : 'yellow', `${severity}:`);
  return `${place} ${label} ${printable(message)} ${stderr.paint('dim', `[${code}]`)}`;
}

/** @type {import('./types').Flags} */
const FILE_LIST_FLAGS = { null: { short: '0', about: 'End each path with NUL and escape nothing, for xargs -0' } };

module.exports = { FILE_LIST_FLAGS, counted, relative, report, shown };
