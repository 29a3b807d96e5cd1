'use strict';
const { invalid } = require('../../base/errors.js');
const { printable } = require('../../render/text');
const { FILE_LIST_FLAGS } = require('../report');
const { loadSettings } = require('../settings');
const { reportOnTrace } = require('../tracing');
const { counted, relative, shown } = require('../wording');

/**
 * @typedef {import('../../../index').Project} Project
 * @typedef {import('../types').Answer} Answer
 * @typedef {(file: string) => boolean} Scope
 * @typedef {{ key: string, noun: string, json: unknown[], lines: string[] }} Part
 */

/** @type {import('../types').Command} */
module.exports = {
  flags: {
    exports: { about: 'List the exports that nothing uses, in place of files' },
    dependencies: { about: 'List the packages that are listed and not used, or used and not listed' },
    in: { value: 'glob', list: 'globs', about: 'The files or folders to look at; a leading ! leaves files out' },
    fail: { about: 'Exit with 1 if anything is listed' },
    ...FILE_LIST_FLAGS,
  },
  traces: true,
  async run(call) {
    const { flags, operands } = call;
    const asksNames = flags.exports || flags.dependencies;
    if (asksNames && flags.null) throw invalid('--null goes only with a list of files.');
    const settings = await loadSettings(call, operands);
    // With both entries and --in, the question is what those entries alone leave unreached.
    if (flags.in && settings.entries.length > 0 && !asksNames && !settings.production) {
      return reportOnTrace(call, (trace) => listOf(unreached(trace, flags.in), flags), { settings });
    }
    const isKept = flags.in ? scopeOf(flags.in) : () => true;
    const ask = (/** @type {any} */ project) => (asksNames ? namesOf : filesOf)(project, isKept, flags);
    return reportOnTrace(call, ask, { settings, entries: [], wantsProject: true });
  },
};

/** @type {(files: string[], flags: import('../types').Call['flags']) => Answer} */
const listOf = (files, flags) => ({ files, failed: flags.fail && files.length > 0 });

/** @type {(project: Project, isKept: Scope, flags: import('../types').Call['flags']) => Answer} */
function filesOf(project, isKept, flags) {
  const files = project.unusedFiles().filter(isKept);
  const found = files.length > 0 ? counted(files.length, 'unused file') : 'No unused files';
  return { ...listOf(files, flags), note: `${found} among ${project.size()}.` };
}

/** @type {(project: Project, isKept: Scope, flags: import('../types').Call['flags']) => Answer} */
function namesOf(project, isKept, flags) {
  /** @type {Part[]} */
  const parts = [
    ...(flags.exports ? [exportsOf(project, isKept)] : []),
    ...(flags.dependencies ? packagesOf(project, isKept) : []),
  ];
  const summary = parts
    .map(({ noun, lines }) => (lines.length > 0 ? counted(lines.length, noun) : `no ${noun}s`))
    .join(', ');
  return {
    json: parts.length === 1 ? parts[0].json : Object.fromEntries(parts.map(({ key, json }) => [key, json])),
    lines: parts.flatMap(({ lines }) => lines),
    note: `${summary[0].toUpperCase()}${summary.slice(1)}.`,
    failed: flags.fail && parts.some(({ lines }) => lines.length > 0),
  };
}

/** @type {(project: Project, isKept: Scope) => Part} */
function exportsOf(project, isKept) {
  const found = project.unusedExports().filter(({ path }) => isKept(path));
  return {
    key: 'unusedExports',
    noun: 'unused export',
    json: found.map((name) => ({ ...name, path: relative(name.path) })),
    lines: found.map((name) => `${shown(name.path, name)}  ${printable(name.name)}${name.isType ? ' (type)' : ''}`),
  };
}

/** @type {(project: Project, isKept: Scope) => Part[]} */
function packagesOf(project, isKept) {
  const unused = project.unusedPackages().filter(({ manifest }) => isKept(manifest));
  const unlisted = project.unlistedPackages().filter(({ path }) => isKept(path));
  return [
    {
      key: 'unusedPackages',
      noun: 'unused package',
      json: unused.map((found) => ({ ...found, manifest: relative(found.manifest) })),
      lines: unused.map((found) => `${shown(found.manifest, found)}  ${printable(found.name)} is not used`),
    },
    {
      key: 'unlistedPackages',
      noun: 'unlisted package',
      json: unlisted.map((found) => ({ ...found, path: relative(found.path) })),
      lines: firstImports(unlisted),
    },
  ];
}

/**
 * One line for each package, at its first import.
 * @param {ReturnType<Project['unlistedPackages']>} imports
 */
function firstImports(imports) {
  const byName = new Map();
  for (const found of imports)
    byName.set(found.name, {
      first: found,
      ...byName.get(found.name),
      count: (byName.get(found.name)?.count ?? 0) + 1,
    });
  return [...byName].map(([name, { first, count }]) => {
    const others = count > 1 ? ` (and ${counted(count - 1, 'more import')})` : '';
    return `${shown(first.path, first)}  ${printable(name)} is not listed${others}`;
  });
}

/**
 * The files that the patterns of `--in` name.
 * @param {string[]} patterns
 */
function candidatesOf(patterns) {
  return require('../scope')
    .inclusions(patterns)
    .flatMap((pattern) => {
      const found = require('../../trace/analyze').findFiles([pattern], { cwd: process.cwd() });
      if (found.length === 0) throw invalid(`--in ${pattern} matches no file.`);
      return found;
    });
}

/** @type {(patterns: string[]) => Scope} */
function scopeOf(patterns) {
  // A misspelt pattern would otherwise pass for a clean folder.
  candidatesOf(patterns);
  return require('../scope').scopeOf(patterns);
}

/**
 * @param {import('../../../index').Trace} trace
 * @param {string[]} patterns
 */
function unreached(trace, patterns) {
  // A file that --files keeps out of the graph is still used by whatever imports it.
  const used = new Set(trace.getFiles().flatMap((file) => [file, ...trace.edgesOf(file).map(({ path }) => path)]));
  const isKept = require('../scope').scopeOf(patterns);
  return [...new Set(candidatesOf(patterns))].filter((file) => !used.has(file) && isKept(file)).sort();
}
