'use strict';
const { WHENS } = require('../../render/links');
const { importJson, importLines, importsAlong } = require('../imports');
const { counted, relative, shown } = require('../report');
const { stdout } = require('../streams');
const { reportOnTrace } = require('../tracing');

/** @typedef {{ files: string[], example: string[], imports: import('../imports').Import[] }} Cycle */

/** @type {import('../types').Command} */
module.exports = {
  flags: {
    when: { value: 'a,b', list: 'commas', choices: WHENS, about: 'The imports that count (default load)' },
    'node-modules': { about: 'Also report the cycles wholly inside node_modules' },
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
    .map((group) => ({ ...group, imports: importsAlong(trace, closed(group.example), when) }));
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

/**
 * Judged from the working directory, so that a project that itself lies in a node_modules folder still has cycles.
 * @param {string} file
 */
const isInPackage = (file) => relative(file).split('/').includes('node_modules');

/** @param {string[]} chain */
const closed = (chain) => (chain.length > 1 && chain[0] === chain.at(-1) ? chain : [...chain, chain[0]]);

/** @param {Cycle} cycle */
function describe({ files, example, imports }) {
  const onChain = new Set(example);
  const others = files.filter((file) => !onChain.has(file));
  return [
    stdout.paint('bold', `Cycle of ${counted(files.length, 'file')}:`),
    ...importLines(imports).map((line) => `  ${line}`),
    ...(others.length > 0 ? [stdout.paint('dim', '  Also in this group:')] : []),
    ...others.map((file) => `    ${shown(file)}`),
    '',
  ];
}
