'use strict';
const { printable, printableJson } = require('../render/text');
const { stderr, stdout } = require('./streams');
const { asOperand, counted, isInPackage, relative, shown } = require('./wording');

/** @param {string[]} lines */
const joined = (lines) => lines.map((line) => `${line}\n`).join('');

/**
 * Prints diagnostics on stderr, and then the result on stdout, so that it stays in sight.
 * @param {import('./types').Call} call
 * @param {import('./types').Answer} answer
 * @returns {number} The exit code.
 */
function report({ flags }, answer) {
  const { diagnostics = [], note, failed } = answer;
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  const listed = flags.quiet ? errors : diagnostics;
  if (listed.length > 0) stderr.write(joined(require('./diagnostics').describeAll(listed, flags)));
  stdout.write(resultOf(answer, flags));
  if (note && !flags.quiet) stderr.write(`${note}\n`);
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
  if (files && flags.null) return files.map((file) => `${asOperand(file)}\0`).join('');
  return joined(files?.map((file) => shown(file)) ?? lines ?? []);
}

/**
 * An error without a code is a bug, so its stack is worth showing.
 * @param {unknown} error
 */
function printError(error) {
  const { code, message, stack } = Object(error);
  const lines = String((code ? message : stack) ?? error).split('\n');
  stderr.write(`${stderr.paint('red', 'deptree-native:')} ${lines.map(printable).join('\n  ')}\n`);
}

/** @type {import('./types').Flags} */
const FILE_LIST_FLAGS = { null: { short: '0', about: 'End each path with NUL and escape nothing, for xargs -0' } };

module.exports = { FILE_LIST_FLAGS, counted, isInPackage, printError, relative, report, shown };
