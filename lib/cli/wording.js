'use strict';
// How the command line writes paths and counts.
const { printable, relativeTo } = require('../render/text');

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
 * The next command in a pipe must not take a path for a flag.
 * @param {string} file
 */
const asOperand = (file) => relative(file).replace(/^-/, './-');

/**
 * A path as a line of text shows it, with a position if there is one.
 * @param {string} file
 * @param {{ line?: number, column?: number }} [position]
 */
const shown = (file, { line, column } = {}) => [printable(asOperand(file)), line, column].filter(Boolean).join(':');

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

module.exports = { asOperand, counted, isInPackage, relative, shown };
