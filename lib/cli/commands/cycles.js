'use strict';
const { WHENS } = require('../../base/whens.js');
const { readsByGroup } = require('../../trace/cycles.js');
const { cutJson, importJson, importsAlong, readJson } = require('../imports.js');
const { counted, isInPackage, relative } = require('../wording.js');
const { reportOnTrace } = require('../tracing.js');

/**
 * @typedef {import('../../../index').Trace} Trace
 * @typedef {import('../../../index').EarlyRead} EarlyRead
 * @typedef {import('../../../index').Cycle & { reads: EarlyRead[], imports: import('../imports').Import[] }} Group
 */

/** @type {import('../types').Command} */
module.exports = {
  flags: {
    when: { value: 'a,b', list: 'commas', choices: WHENS, about: 'The imports that count (default load)' },
    breaking: { about: 'Report, and fail on, only the cycles that are sure to cause an early read' },
    all: { about: 'List every file, early read and import to remove' },
  },
  traces: true,
  run: (call) => reportOnTrace(call, (trace) => answer(trace, call.flags)),
};

/** @param {Group} group */
const breaks = ({ reads }) => reads.some(({ certain }) => certain);
/** @param {Group} group */
const gravity = (group) => (breaks(group) ? 2 : Math.min(group.reads.length, 1));

/** @type {(trace: Trace, flags: import('../types').Call['flags']) => import('../types').Answer} */
function answer(trace, flags) {
  const all = groupsOf(trace, flags.when ?? ['load']);
  const own = all.filter(({ files }) => flags['node-modules'] || !files.every(isInPackage));
  const groups = own.filter((group) => !flags.breaking || breaks(group)).sort((a, b) => gravity(b) - gravity(a));
  const hidden = all.length - own.length;
  const rest = hidden > 0 ? `, apart from ${hidden} inside node_modules (--node-modules shows them)` : '';
  const found = `${own.length > 0 ? counted(own.length, 'cycle') : 'No cycles'} in ${counted(trace.size(), 'file')}`;
  const result = flags.json
    ? { json: groups.map(groupJson) }
    : { lines: require('../cycles-text.js').describe(groups, flags) };
  return { ...result, note: `${found}${rest}${verdictOn(own)}.`, failed: groups.length > 0 };
}

/** @type {(trace: Trace, when: import('../../../index').When[]) => Group[]} */
function groupsOf(trace, when) {
  const cycles = trace.cycles({ when });
  const reads = when.includes('load') ? trace.earlyReads({ distinct: true }) : [];
  const lists = readsByGroup(cycles, reads);
  const grouped = new Set(lists.flat());
  return [
    ...cycles.map((cycle, at) => ({ ...cycle, reads: lists[at], imports: importsAlong(trace, cycle.example, when) })),
    ...calledAtLoad(
      trace,
      reads.filter((read) => read.certain && !grouped.has(read)),
    ),
  ];
}

/**
 * A `require` in a function is lazy, and so closes no load cycle. But if that function is called at load, the cycle can break.
 * @type {(trace: Trace, reads: EarlyRead[]) => Group[]}
 */
function calledAtLoad(trace, reads) {
  if (reads.length === 0) return [];
  const cycles = trace.cycles({ when: ['load', 'lazy'] });
  return readsByGroup(cycles, reads).flatMap((reads, at) =>
    reads.length > 0
      ? { ...cycles[at], reads, imports: importsAlong(trace, cycles[at].example, ['load', 'lazy']) }
      : [],
  );
}

/** @param {Group[]} groups */
function verdictOn(groups) {
  if (groups.length === 0) return '';
  const [doubtful, breaking] = [1, 2].map((level) => groups.filter((group) => gravity(group) === level).length);
  const sure =
    breaking === 0
      ? `none ${doubtful > 0 ? 'is sure to break' : 'breaks'}`
      : `${breaking} ${breaking === 1 ? 'breaks' : 'break'}`;
  return `: ${sure}${doubtful > 0 ? `, ${doubtful} may` : ''}`;
}

/** @param {Group} group */
const groupJson = (group) => ({
  files: group.files.map(relative),
  example: group.example.map(relative),
  imports: group.imports.map(importJson),
  breaks: breaks(group),
  earlyReads: group.reads.map(readJson),
  cut: group.cut.map(cutJson),
});
