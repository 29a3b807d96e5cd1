'use strict';
const { WHENS } = require('../../base/whens');
const { importJson, importLines, importsAlong } = require('../imports');
const { counted, isInPackage, relative, shown } = require('../report');
const { stdout } = require('../streams');
const { reportOnTrace } = require('../tracing');

/** @typedef {{ files: string[], example: string[], imports: import('../imports').Import[] }} Cycle */

/** A longer list of a group's files would scroll its chain out of sight. */
const MOST_ON_A_TERMINAL = 12;

/** @type {import('../types').Command} */
module.exports = {
  flags: {
    when: { value: 'a,b', list: 'commas', choices: WHENS, about: 'The imports that count (default load)' },
  },
  traces: true,
  run: (call) => reportOnTrace(call, (trace) => answer(trace, call.flags)),
};

/**
 * @param {import('../../../index').Trace} trace
 * @param {import('../types').Call['flags']} flags
 * @returns {import('../types').Answer}
 */
function answer(trace, { when = ['load'], 'node-modules': withPackages }) {
  const groups = trace.cycles({ when });
  const cycles = groups
    .filter(({ files }) => withPackages || !files.every(isInPackage))
    .map((group) => ({ ...group, imports: importsAlong(trace, group.example, when) }));
  const hidden = groups.length - cycles.length;
  const found = `${cycles.length > 0 ? counted(cycles.length, 'cycle') : 'No cycles'} in ${counted(trace.size(), 'file')}`;
  return {
    json: cycles.map(({ files, example, imports }) => ({
      files: files.map(relative),
      example: example.map(relative),
      imports: imports.map(importJson),
    })),
    lines: cycles.flatMap(describe).slice(0, -1),
    note: hidden > 0 ? `${found}, apart from ${hidden} inside node_modules (--node-modules shows them).` : `${found}.`,
    failed: cycles.length > 0,
  };
}

/** @param {Cycle} cycle */
function describe({ files, example, imports }) {
  const onChain = new Set(example);
  const others = files.filter((file) => !onChain.has(file));
  const listed = stdout.isTerminal ? others.slice(0, MOST_ON_A_TERMINAL) : others;
  const left = others.length - listed.length;
  return [
    stdout.paint('bold', `Cycle of ${counted(files.length, 'file')}:`),
    ...importLines(imports).map((line) => `  ${line}`),
    ...(others.length > 0 ? [stdout.paint('dim', '  Also in this group:')] : []),
    ...listed.map((file) => `    ${shown(file)}`),
    ...(left > 0 ? [stdout.paint('dim', `    and ${left} more, which --json lists`)] : []),
    '',
  ];
}
