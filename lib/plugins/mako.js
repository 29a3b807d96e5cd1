'use strict';
// A mako plugin whose `dependencies` hook fills the tree, on mako 0.9 (files by path) and 1.x (vinyl files).
const fs = require('node:fs');
const path = require('node:path');
const { loadConfig } = require('../config');
const { analyze } = require('../trace/analyze');
const { trace } = require('../trace/trace');
const { problemsFailure } = require('./problems');

/**
 * @typedef {import('../../index').Edge} Edge
 * @typedef {Awaited<ReturnType<typeof traceBuild>>} Traced
 */

const FILE_TYPES =
  'js mjs cjs jsx es6 jsm flow ts mts cts tsx css pcss postcss scss sass less vue svelte astro mdx coffee litcoffee wasm html htm'.split(
    ' ',
  );
const OWN_KEYS = ['config', 'fileTypes', 'lazy'];

/** @type {typeof import('../../types/mako')} */
function deptree(options = {}) {
  const { config, fileTypes = FILE_TYPES, lazy = true } = options;
  const request = { file: config, overrides: options, ownKeys: OWN_KEYS, source: 'deptree-native/mako' };

  return function deptreeNative(/** @type {any} */ runner) {
    /** @type {WeakMap<object, Promise<Traced>>} */
    const tracedBuilds = new WeakMap();

    // mako passes a callback to a hook that declares more parameters than it gives, and the versions give 2 or 3.
    runner.dependencies(fileTypes, async function deptreeNative(/** @type {any} */ file, /** @type {any[]} */ ...rest) {
      const build = rest.at(-1);
      const tracing = tracedBuilds.get(build) ?? traceBuild(build, { ...request, cwd: runner.tree.root });
      tracedBuilds.set(build, tracing);
      const traced = await tracing;

      const { edges, diagnostics } = findings(file, traced);
      file.diagnostics = diagnostics.map((diagnostic) => ({ ...diagnostic, path: sourceOf(file) }));
      const errors = file.diagnostics.filter((/** @type {any} */ { severity }) => severity === 'error');
      if (errors.length > 0) throw problemsFailure(errors, traced.options.cwd);
      const targetsOf = (/** @type {Edge[]} */ list) =>
        list
          .filter(({ state, when }) => state === 'resolved' && (when === 'load' || (lazy && when === 'lazy')))
          .map((edge) => traced.entryNames.get(`${edge.path}`) ?? `${edge.path}`)
          .filter((target) => target !== sourceOf(file));
      relink(file, targetsOf(file.edges ?? []), targetsOf(edges));
      file.edges = edges;
    });
  };
}

/** @type {(file: any) => string} */
const sourceOf = (file) => file.initialPath ?? file.path ?? file;

/**
 * One trace serves the whole build, because what a file names can depend on the entries, as with an AMD config.
 * @param {any} build
 * @param {import('../config').Request} request
 */
async function traceBuild(build, request) {
  const { options } = await loadConfig(request);
  /** @type {string[]} */
  const onDisk = build.entries.map(sourceOf).filter(fs.existsSync);
  // mako knows an entry by the path that it was given, which need not be the real one.
  const entryNames = new Map(onDisk.map((entry) => [fs.realpathSync.native(entry), entry]));
  return { options, entryNames, trace: onDisk.length > 0 ? await trace([...entryNames.keys()], options) : undefined };
}

/** @type {(file: any, traced: Traced) => Omit<import('../../index').Analysis, 'format'>} */
function findings(file, { trace, options }) {
  const source = path.resolve(sourceOf(file));
  const { dir, name, ext } = path.parse(source);
  // An earlier hook may have rewritten the file, or compiled it to another language.
  const asType = ext.toLowerCase() === `.${file.type}` ? source : path.join(dir, `${name}.${file.type}`);
  const real = asType === source && fs.existsSync(source) && fs.realpathSync.native(source);
  if (real && trace?.hasFile(real) && isAsOnDisk(file.contents, real)) {
    return { edges: trace.edgesOf(real), diagnostics: trace.diagnostics.filter((problem) => problem.path === real) };
  }
  return analyze(file.contents ?? fs.readFileSync(source), { ...options, path: asType });
}

/** @type {(contents: unknown, file: string) => boolean} */
const isAsOnDisk = (contents, file) =>
  contents === undefined || contents === null || String(contents) === fs.readFileSync(file, 'utf8');

/**
 * Replaces the links of the last analysis, and leaves those that other plugins made.
 * @type {(file: any, before: string[], after: string[]) => void}
 */
function relink(file, before, after) {
  const { tree } = file;
  const hasVinylFiles = typeof tree.findFile === 'function';
  for (const target of before) {
    const known = hasVinylFiles ? tree.findFile(target) : target;
    if (known && file.hasDependency(known)) file.removeDependency(known);
  }
  for (const target of after) {
    file.addDependency(hasVinylFiles ? (tree.findFile(target) ?? tree.addFile(target)) : target);
  }
}

module.exports = deptree;
