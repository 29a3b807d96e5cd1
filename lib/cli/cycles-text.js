'use strict';
// Cycles for a person to read: what breaks and why, then what to remove.
const path = require('node:path');
const { SCRIPT, relativeName } = require('../base/file-names.js');
const { chainOf, describeRead, hintFor } = require('../check/wording.js');
const { printable } = require('../render/text.js');
const { EASES } = require('../trace/cycles.js');
const { excerpt } = require('./excerpt.js');
const { importLines } = require('./imports.js');
const { counted, relative, shown } = require('./wording.js');
const { stdout } = require('./streams.js');

/**
 * @typedef {import('./commands/cycles').Group} Group
 * @typedef {import('../../index').EarlyRead} EarlyRead
 * @typedef {import('../../index').CutImport} CutImport
 * @typedef {{ steps: number, reads: number, cut: number, files: number }} Room How many of each are listed.
 */

/** @type {Record<string, Room>} */
const ROOM = {
  breaking: { steps: 0, reads: 5, cut: 20, files: 0 },
  doubtful: { steps: 0, reads: 2, cut: 4, files: 0 },
  harmless: { steps: 4, reads: 0, cut: 4, files: 0 },
  all: { steps: Infinity, reads: Infinity, cut: Infinity, files: Infinity },
};

/** @param {string} text */
const dim = (text) => stdout.paint('dim', text);
/** @param {string[]} lines */
const indented = (lines) => lines.map((line) => line && `  ${line}`);

/**
 * As many as there is room for, and a line for the rest. That line would be no shorter than one more item.
 * @type {<Item>(items: Item[], room: number, list: (items: Item[]) => string[]) => string[]}
 */
function some(items, room, list) {
  if (items.length <= room + 1) return list(items);
  return [...list(items.slice(0, room)), dim(`and ${items.length - room} more, which --all lists`)];
}

/** @type {(groups: Group[], flags: import('./types').Call['flags']) => string[]} */
const describe = (groups, { all }) => groups.flatMap((group) => [...describeGroup(group, all), '']).slice(0, -1);

/** @type {(group: Group, isWhole: boolean) => string[]} */
function describeGroup({ files, example, imports, reads, cut }, isWhole) {
  const [certain, uncertain] = [true, false].map((wanted) => reads.filter((read) => read.certain === wanted));
  const room = ROOM[isWhole ? 'all' : certain.length > 0 ? 'breaking' : reads.length > 0 ? 'doubtful' : 'harmless'];
  const onChain = new Set(example);
  const others = room.files > 0 ? files.filter((file) => !onChain.has(file)) : [];
  const told = [...certain, ...uncertain];
  const body = [
    ...(room.steps > 0 ? some(imports, room.steps, importLines) : []),
    ...(others.length > 0 ? [dim('Also in this group:'), ...indented(others.map((file) => shown(file)))] : []),
    ...(told.length > 0 ? ['', ...some(told, room.reads, (reads) => reads.flatMap(readLines))] : []),
    ...(told.length > room.reads + 1 ? [''] : []),
    ...cutLines(cut, reads, room.cut),
  ];
  return [
    `${stdout.paint('bold', `Cycle of ${counted(files.length, 'file')}:`)} ${verdict(certain, uncertain)}`,
    ...indented(body),
  ];
}

/** @type {(certain: EarlyRead[], uncertain: EarlyRead[]) => string} */
function verdict({ length: certain }, { length: uncertain }) {
  if (certain > 0) {
    const more = uncertain > 0 ? `, and perhaps ${uncertain} more` : '';
    return `${stdout.paint('red', 'breaks')}, with ${counted(certain, 'early read')}${more}`;
  }
  if (uncertain > 0) return `${stdout.paint('yellow', 'may break')}, with ${counted(uncertain, 'possible early read')}`;
  return dim('harmless for now, as nothing is read early');
}

/** @param {EarlyRead} read */
function readLines(read) {
  const { name, declaredIn, declaredAt, calls, chain, entries = 1, certain } = read;
  const colour = certain ? 'red' : 'yellow';
  const callers = calls.filter(
    (call) => call.path !== read.path || call.line !== read.line || call.column !== read.column,
  );
  const otherEntries = entries > 1 ? dim(` (and from ${entries - 1} more ${entries > 2 ? 'entries' : 'entry'})`) : '';
  /** @type {(label: string, text: string) => string} */
  const fact = (label, text) => `${dim(label.padEnd(9))} ${text}`;
  return [
    `${stdout.paint('bold', shown(read.path, read))}  ${stdout.paint(colour, printable(describeRead(read, relative)))}`,
    ...indented([
      ...excerpt(read, name, colour),
      ...(declaredAt ? [fact('set at', shown(declaredIn, declaredAt))] : []),
      ...(callers.length > 0 ? [fact('called at', chainOf(callers.map((call) => shown(call.path, call))))] : []),
      fact('entry', `${chainOf(chain.map((file) => shown(file)))}${otherEntries}`),
    ]),
    '',
  ];
}

/** @type {(cut: CutImport[], reads: EarlyRead[], room: number) => string[]} */
function cutLines(cut, reads, room) {
  /** @param {CutImport} step */
  const isReadEarly = ({ from, to }) => reads.some((read) => read.path === from && read.declaredIn === to);
  /** @param {CutImport} step */
  const rank = (step) => (isReadEarly(step) ? -1 : EASES.indexOf(step.ease));
  // A function that turns out to run at load is no place to move an import to.
  const ranked = cut
    .map((step) => (step.ease === 'deferrable' && isReadEarly(step) ? { ...step, ease: undefined } : step))
    .sort((a, b) => rank(a) - rank(b));
  /** @param {CutImport[]} imports */
  const list = (imports) =>
    importLines(imports).map((line, at) => {
      const hint = hintFor(imports[at], (file) => specifierFor(imports[at], file));
      return hint ? `${line}  ${dim(printable(hint))}` : line;
    });
  return [
    `To end it, remove ${cut.length > 1 ? `these ${cut.length} imports` : 'this import'}:`,
    ...indented(some(ranked, room, list)),
  ];
}

/**
 * How an import would name another file: with an extension only if it has one now.
 * @type {(step: CutImport, file: string) => string}
 */
function specifierFor({ from, specifier }, file) {
  const name = relativeName(path.dirname(from), file).replace(/^(?!\.\.\/)/, './');
  if (!SCRIPT.test(specifier)) return name.replace(SCRIPT, '');
  return specifier.endsWith('js') ? name.replace(/\.([cm]?)tsx?$/, '.$1js') : name;
}

module.exports = { describe };
