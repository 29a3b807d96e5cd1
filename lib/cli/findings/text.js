'use strict';
// Findings for a person to read: grouped by kind or by rule, the gravest group last, where the eye lands.
const { ABOUT_KINDS } = require('../../check/kinds.js');
const { printable } = require('../../render/text.js');
const { shown } = require('../wording.js');
const { stdout } = require('../streams.js');

/** @typedef {import('../../../types/check').Finding} Finding */

/** More warnings of one kind would scroll the others out of sight. */
const MOST_ON_A_TERMINAL = 15;
const WIDEST_PLACE = 60;
const COLOURS = /** @type {const} */ ({ error: 'red', warning: 'yellow', info: 'cyan' });

/** @type {(result: import('../../../types/check').CheckResult, flags: import('../types').Call['flags']) => { lines: string[] }} */
function print({ findings }, { quiet, only }) {
  /** @type {Map<string, Finding[]>} */
  const groups = new Map();
  for (const finding of findings.filter(({ severity }) => !quiet || severity === 'error')) {
    const title = finding.rule === undefined ? ABOUT_KINDS[finding.kind].title : `Rule ${printable(finding.rule)}`;
    if (!groups.get(title)?.push(finding)) groups.set(title, [finding]);
  }
  const most = stdout.isTerminal && !only ? MOST_ON_A_TERMINAL : Infinity;
  return { lines: [...groups].reverse().flatMap(([title, group]) => describeGroup(title, group, most)) };
}

/** @type {(title: string, group: Finding[], most: number) => string[]} */
function describeGroup(title, group, most) {
  const [{ kind, comment }] = group;
  const listed = group.filter(({ severity }, at) => severity === 'error' || at < most);
  const places = listed.map((finding) => shown(finding.path, finding));
  const width = places.reduce((widest, { length }) => (length > WIDEST_PLACE ? widest : Math.max(widest, length)), 0);
  const remarks = [
    ...(listed.length < group.length ? [`and ${group.length - listed.length} more, which --only ${kind} lists`] : []),
    ...(kind === 'cycle' ? ['The command `cycles` shows which of them break, and the imports to remove.'] : []),
  ];
  return [
    stdout.paint('bold', `${title} (${group.length})`),
    ...(comment ? [stdout.paint('dim', `  ${printable(comment.replace(/\s+/g, ' ').trim())}`)] : []),
    ...listed.map(({ severity, message, code }, at) => {
      const tail = code ? stdout.paint('dim', ` [${code}]`) : '';
      return `  ${places[at].padEnd(width)}  ${stdout.paint(COLOURS[severity], severity)}  ${printable(message)}${tail}`;
    }),
    ...remarks.map((remark) => stdout.paint('dim', `  ${remark}`)),
    '',
  ];
}

module.exports = { print };
