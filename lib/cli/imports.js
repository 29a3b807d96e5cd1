'use strict';
const { WHENS } = require('../base/whens');
const { printable } = require('../render/text');
const { relative, shown } = require('./wording.js');
const { stdout } = require('./streams');

/** @typedef {import('../../index').Edge & { from: string }} Import */

/**
 * The import behind each step of a chain of files. Of several, the one needed earliest.
 * @param {import('../../index').Trace} trace
 * @param {string[]} chain
 * @param {readonly string[]} [whens] The kinds of edge that the chain may use.
 * @returns {Import[]}
 */
function importsAlong(trace, chain, whens = WHENS) {
  return chain.slice(1).map((path, step) => {
    const from = chain[step];
    const edges = trace.edgesOf(from).filter((edge) => edge.path === path);
    edges.sort((a, b) => WHENS.indexOf(a.when) - WHENS.indexOf(b.when));
    return { from, ...(edges.find(({ when }) => whens.includes(when)) ?? edges[0]), path };
  });
}

/**
 * One line for each import: where it is, and what it names.
 * @param {(Pick<Import, 'from' | 'specifier'> & Partial<Import>)[]} imports
 */
function importLines(imports) {
  const places = imports.map((step) => shown(step.from, step));
  const width = places.reduce((widest, place) => Math.max(widest, place.length), 0);
  return imports.map(({ specifier, when = 'load' }, step) => {
    const timing = when === 'load' ? '' : stdout.paint('dim', ` (${when})`);
    return `${places[step].padEnd(width)}  → ${stdout.paint('cyan', printable(specifier))}${timing}`;
  });
}

/** @param {Import} step */
const importJson = ({ from, path, specifier, kind, when, line, column }) => ({
  from: relative(from),
  to: path && relative(path),
  specifier,
  kind,
  when,
  line,
  column,
});

/** @param {import('../../index').CutImport} cut */
const cutJson = (cut) => ({
  ...cut,
  from: relative(cut.from),
  to: relative(cut.to),
  instead: cut.instead?.map(relative),
});

/** @param {import('../../index').EarlyRead} read */
const readJson = (read) => ({
  ...read,
  path: relative(read.path),
  declaredIn: relative(read.declaredIn),
  entry: relative(read.entry),
  chain: read.chain.map(relative),
  calls: read.calls.map((call) => ({ ...call, path: relative(call.path) })),
});

module.exports = { cutJson, readJson, importJson, importLines, importsAlong };
