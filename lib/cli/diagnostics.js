'use strict';
// Words diagnostics briefly: those with one cause are grouped.
const { printable } = require('../render/text');
const { counted, isInPackage, shown } = require('./wording');
const { stderr } = require('./streams');

/** @typedef {import('../../index').Diagnostic} Diagnostic */

/** So many of one cause are listed, and then they are only counted. */
const MOST_PLACES = 3;
/** So many causes of one kind are told. */
const MOST_CAUSES = { error: 10, warning: 4 };

/**
 * @param {readonly Diagnostic[]} diagnostics
 * @param {import('./types').Call['flags']} flags
 * @returns {string[]}
 */
function describeAll(diagnostics, { 'node-modules': withPackages, verbose }) {
  // Packages can have hundreds of warnings that their users cannot mend.
  const listed = diagnostics.filter(({ severity, path }) => withPackages || severity === 'error' || !isInPackage(path));
  const hidden = diagnostics.length - listed.length;
  const count = `${counted(hidden, 'warning')} inside node_modules; --node-modules lists them.`;
  return [...(verbose ? listed.map(describe) : summarise(listed)), ...(hidden > 0 ? [stderr.paint('dim', count)] : [])];
}

/** @param {Diagnostic[]} diagnostics */
function summarise(diagnostics) {
  const kinds = groupsOf(diagnostics, ({ severity, code }) => `${severity} ${code}`);
  const isLong = (/** @type {Diagnostic[]} */ kind) => kind.length > MOST_PLACES;
  const lines = diagnostics.filter((one) => !isLong(kinds.get(`${one.severity} ${one.code}`) ?? [])).map(describe);
  for (const kind of [...kinds.values()].filter(isLong)) {
    const [{ severity, code }] = kind;
    const causes = [...groupsOf(kind, causeOf).values()].sort((one, other) => other.length - one.length);
    const untold = causes.splice(MOST_CAUSES[severity]).flat().length;
    lines.push(...causes.flatMap(describeCause));
    if (untold > 0)
      lines.push(
        stderr.paint('dim', `  and ${counted(untold, `other ${severity}`)} of the kind [${code}]; --verbose lists all`),
      );
  }
  return lines;
}

/** @param {Diagnostic[]} alike */
function describeCause(alike) {
  const rest = alike.length - MOST_PLACES;
  const count = `  and ${rest} more like these, ${alike.length} in all; --verbose lists them`;
  return [...alike.slice(0, MOST_PLACES).map(describe), ...(rest > 0 ? [stderr.paint('dim', count)] : [])];
}

/**
 * The files of one package, or those behind one alias, are missing for one reason.
 * @param {Diagnostic} diagnostic
 */
function causeOf({ code, message }) {
  if (code === 'computed') return code;
  const head = code === 'missing' && /^Cannot find '(@[^/']+\/[^/']+|[^./'][^/']*)/.exec(message);
  return head ? head[1] : message;
}

/** @type {(items: Diagnostic[], keyOf: (item: Diagnostic) => string) => Map<string, Diagnostic[]>} */
function groupsOf(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}

/** @param {Diagnostic} diagnostic */
function describe(diagnostic) {
  const { path, severity, message, code } = diagnostic;
  const place = stderr.paint('bold', `${shown(path, diagnostic)}:`);
  const label = stderr.paint(severity === 'error' ? 'red' : 'yellow', `${severity}:`);
  return `${place} ${label} ${printable(message)} ${stderr.paint('dim', `[${code}]`)}`;
}

module.exports = { describeAll };
