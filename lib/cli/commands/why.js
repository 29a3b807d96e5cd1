'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { printable } = require('../../render/text');
const { wrongCall } = require('../arguments');
const { importJson, importLines, importsAlong } = require('../imports');
const { relative, shown } = require('../report');
const { within } = require('../scope');
const { stdout } = require('../streams');
const { reportOnTrace } = require('../tracing');

/** @typedef {import('../../../index').Trace} Trace */

/** @type {import('../types').Command} */
module.exports = {
  flags: { from: { value: 'file', about: 'Start the chain at this file, not at an entry' } },
  traces: true,
  run(call) {
    const [target, ...entries] = call.operands;
    if (!target) throw wrongCall('why needs a file, a folder or a package to explain.');
    const { from } = call.flags;
    return reportOnTrace(call, (trace) => answer(trace, target, from), { entries, fallback: from && [from] });
  },
};

/**
 * @param {Trace} trace
 * @param {string} target
 * @param {string} [start]
 * @returns {import('../types').Answer}
 */
function answer(trace, target, start) {
  const from = start && realPath(start);
  if (start && !(from && trace.hasFile(from))) throw wrongCall(`--from ${start} is not among the traced files.`);

  const chains = filesOf(trace, target).map((file) => trace.why(file, { from }));
  const [chain] = chains.filter((found) => found !== null).sort((a, b) => a.length - b.length);
  if (!chain)
    return { json: null, note: `${from ? `${shown(from)} does not need` : 'No entry needs'} ${printable(target)}.` };

  const imports = importsAlong(trace, chain);
  return {
    json: { chain: chain.map(relative), imports: imports.map(importJson) },
    lines: [...importLines(imports), stdout.paint('bold', shown(chain[chain.length - 1]))],
  };
}

/**
 * The traced files that a path or a package's name stands for.
 * @param {Trace} trace
 * @param {string} target
 */
function filesOf(trace, target) {
  const real = realPath(target);
  if (real && trace.hasFile(real)) return [real];

  // A workspace's package is a link, so its files' real paths do not hold its name.
  const place = real ?? installedPackage(target);
  const isInside = place ? within(place) : () => false;
  const inPackage = path.join(path.sep, 'node_modules', target, path.sep);
  const files = trace.getFiles().filter((file) => isInside(file) || (!real && file.includes(inPackage)));
  if (!place && files.length === 0) throw wrongCall(`There is no file, folder or package ${target}.`);
  return files;
}

/** @param {string} name */
function installedPackage(name) {
  if (name.startsWith('.')) return undefined;
  for (let folder = process.cwd(); ; folder = path.dirname(folder)) {
    const found = realPath(path.join(folder, 'node_modules', name));
    if (found || folder === path.dirname(folder)) return found;
  }
}

/** @param {string} file */
const realPath = (file) => (fs.existsSync(file) ? fs.realpathSync.native(file) : undefined);
