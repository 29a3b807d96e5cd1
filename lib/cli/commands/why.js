'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { printable } = require('../../render/text');
const { invalid } = require('../../base/errors.js');
const { importJson, importLines, importsAlong } = require('../imports');
const { relative, shown } = require('../report');
const { within } = require('../scope');
const { stdout } = require('../streams');
const { reportOnTrace } = require('../tracing');

/**
 * @typedef {import('../../../index').Root} Root
 * @typedef {import('../../../index').Trace} Trace
 */

const MOST_HINTS = 3;

/** @type {import('../types').Command} */
module.exports = {
  flags: {
    from: { value: 'file', about: 'Start the chain at this file, not at an entry' },
    'by-name': { about: 'Show the names by which a change to the file would reach an entry' },
  },
  traces: true,
  run(call) {
    const [target, ...entries] = call.operands;
    if (!target) throw invalid('why needs a file, a folder or a package to explain.');
    const { from } = call.flags;
    return reportOnTrace(call, (trace) => answer(trace, target, call.flags), { entries, fallback: from && [from] });
  },
};

/**
 * @param {Trace} trace
 * @param {string} target
 * @param {{ from?: string, 'by-name'?: boolean }} flags
 * @returns {import('../types').Answer}
 */
function answer(trace, target, { from: start, 'by-name': byName }) {
  const from = start && realPath(start);
  if (start && !(from && trace.hasFile(from))) throw invalid(`--from ${start} is not among the traced files.`);

  const files = filesOf(trace, target);
  const outside = files?.length ? [] : importsNaming(trace, target);
  if (!files && outside.length === 0) throw invalid(unknownTarget(trace, target));

  const goals = [...(files ?? []), ...outside.map((step) => step.from)];
  const steps = byName ? trace.whyAffected(goals, { from }) : undefined;
  const chain = byName ? steps?.map((step) => step.path) : shortestChain(trace, new Set(goals), from);
  if (!chain) {
    const subject = from ? `${shown(from)} does not` : 'No entry';
    const verb = byName ? `${from ? 'use' : 'uses'} a name from` : from ? 'need' : 'needs';
    return { json: null, note: `${subject} ${verb} ${printable(target)}.` };
  }

  const end = chain[chain.length - 1];
  const beyond = outside.find((step) => step.from === end);
  const imports = [...importsAlong(trace, chain), ...(beyond ? [beyond] : [])];
  const names = steps?.slice(1).map((step) => step.name);
  const root = from ? undefined : rootAt(trace, chain[0]);
  return {
    json: {
      chain: chain.map(relative),
      imports: imports.map((step, at) => ({ ...importJson(step), name: names?.[at] })),
      root: root && { path: relative(root.path), reason: root.reason, namedIn: root.namedIn && relative(root.namedIn) },
    },
    lines: [
      ...importLines(imports).map((line, at) => (names && at < names.length ? `${line}  ${nameOf(names[at])}` : line)),
      stdout.paint('bold', beyond ? `${printable(target)} (${beyond.state})` : shown(end)),
      ...(root ? [reasonOf(root)] : []),
    ],
  };
}

/** @param {string | null} name */
const nameOf = (name) =>
  name === null || name === '*' ? stdout.paint('dim', name ? 'any name' : 'on loading') : `{ ${printable(name)} }`;

/** @type {(trace: Trace | import('../../../index').Project, file: string) => Root | undefined} */
const rootAt = (trace, file) => ('roots' in trace ? trace.roots().find((root) => root.path === file) : undefined);

/** @param {Root} root */
const reasonOf = ({ path, reason, namedIn }) =>
  stdout.paint('dim', `${shown(path)} is a root: ${printable(reason)}${namedIn ? ` (${shown(namedIn)})` : ''}`);

/**
 * One search finds the nearest of the goals, however many they are.
 * @param {Trace} trace
 * @param {Set<string>} goals
 * @param {string} [from]
 */
function shortestChain(trace, goals, from) {
  const reached = new Set(goals.size === 1 ? goals : from ? [from] : trace.entries());
  for (const file of reached) {
    if (goals.has(file)) return trace.why(file, { from });
    for (const next of trace.dependenciesOf(file)) reached.add(next);
  }
  return null;
}

/**
 * The imports of something that is not in the graph: a built-in, or what is missing or was not followed.
 * @param {Trace} trace
 * @param {string} target
 */
function importsNaming(trace, target) {
  /** @param {string} name */
  const asFolder = (name) => `${name.replace(/^node:/, '')}/`;
  const real = realPath(target);
  const isInside = real ? within(real) : () => false;
  return trace
    .getFiles()
    .flatMap((from) => trace.edgesOf(from).map((edge) => ({ from, ...edge })))
    .filter(({ state }) => state !== 'resolved' && state !== 'computed')
    .filter(({ specifier, path }) => asFolder(specifier).startsWith(asFolder(target)) || (path && isInside(path)));
}

/**
 * @param {Trace} trace
 * @param {string} target
 */
function unknownTarget(trace, target) {
  const { name } = path.parse(target);
  const namesakes = trace.getFiles().filter((file) => path.parse(file).name === name);
  const hint = namesakes.slice(0, MOST_HINTS).map(relative).join(' or ');
  return `There is no file, folder or package ${target}.${hint && ` Did you mean ${hint}?`}`;
}

/**
 * The traced files that a path or a package's name stands for, or nothing if there is no such thing.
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
  return place || files.length > 0 ? files : undefined;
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
