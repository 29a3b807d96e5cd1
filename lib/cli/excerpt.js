'use strict';
const { readText } = require('../base/read-text.js');
const { printable } = require('../render/text.js');
const { stdout } = require('./streams.js');

/** A minified file may be one line. */
const MOST_BEFORE = 50;
const MOST_IN_ALL = 100;

/**
 * A line of code, with a mark under the name at a place in it. Nothing, if the file no longer has that line.
 * @param {import('../../index').Place} place
 * @param {string} name
 * @param {'red' | 'yellow'} colour
 */
function excerpt({ path, line, column }, name, colour) {
  const text = linesOf(path)[line - 1];
  if (text === undefined) return [];
  const head = text.slice(0, column - 1).trimStart();
  const before = tidy(head.length > MOST_BEFORE ? `…${head.slice(-MOST_BEFORE)}` : head);
  const tail = text.slice(column - 1, column + MOST_IN_ALL).trimEnd();
  const room = Math.max(MOST_IN_ALL - before.length, name.length);
  const after = tidy(tail.length > room ? `${tail.slice(0, room)}…` : tail);
  // The name may stand there as a member, or under another one that its import gave it.
  const [members = ''] = /^[\p{ID_Continue}$.]*/u.exec(after) ?? [];
  const parts = members.split('.');
  const width = parts.slice(0, Math.max(parts.indexOf(name), 0) + 1).join('.').length;
  return [
    `${stdout.paint('dim', `${line} │`)} ${before}${after}`,
    `${stdout.paint('dim', `${' '.repeat(`${line}`.length)} │`)} ${' '.repeat(before.length)}${stdout.paint(colour, '^'.repeat(width || 1))}`,
  ];
}

/** @param {string} code */
const tidy = (code) => printable(code.replaceAll('\t', ' '));

/** @param {string} file */
function linesOf(file) {
  try {
    return readText(file).split(/\r\n?|\n/);
  } catch {
    return [];
  }
}

module.exports = { excerpt };
