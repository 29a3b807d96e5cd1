'use strict';
const { printable, printableJson, relativeTo } = require('../render/text');
const { stderr, stdout } = require('./streams');

/** @type {((file: string) => string) | undefined} Made on first use, since a deleted working directory throws. */
let fromCwd;

/**
 * A path as `--json` gives it: relative to the working directory.
 * @param {string} file
 */
function relative(file) {
  fromCwd ??= relativeTo(process.cwd());
  return fromCwd(file);
}

/**
 * A path as a line of text shows it, with a position if there is one.
 * @param {string} file
 * @param {{ line?: number, column?: number }} [position]
 */
const shown = (file, { line, column } = {}) => [printable(relative(file)), line, column].filter(Boolean).join(':');

/**
 * Judged from the working directory, so that a project that itself lies in a node_modules folder is no package.
 * @param {string} file
 */
const isInPackage = (file) => relative(file).split('/').includes('node_modules');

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

  const remarks = flags.quiet ? errors.map(describe) : [...describeAll(diagnostics, flags), ...(note ? [note] : [])];
  stderr.write(joined(remarks));
  return failed || errors.length > 0 ? 1 : 0;
}

/**
 * Packages can have hundreds of warnings that their users cannot mend, so those are only counted.
 * @param {readonly import('../../index').Diagnostic[]} diagnostics
 * @param {import('./types').Call['flags']} flags
 */
function describeAll(diagnostics, { 'node-modules': withPackages }) {
  const listed = diagnostics.filter(({ severity, path }) => withPackages || severity === 'error' || !isInPackage(path));
  const hidden = diagnostics.length - listed.length;
  const count = `${counted(hidden, 'warning')} inside node_modules; --node-modules lists them.`;
  return [...listed.map(describe), ...(hidden > 0 ? [stderr.paint('dim', count)] : [])];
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
