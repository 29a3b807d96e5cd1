'use strict';
// A mako plugin whose `dependencies` hook fills the tree, on mako 0.9 (files by path) and 1.x (vinyl files).
const fs = require('node:fs');
const path = require('node:path');
const { loadConfig } = require('../config');
const { analyze } = require('../../index');
const { problemsFailure } = require('./problems');

const FILE_TYPES = 'js mjs cjs jsx ts mts cts tsx css scss sass less vue svelte html htm'.split(' ');
const OWN_KEYS = ['config', 'fileTypes', 'lazy'];

/** @type {typeof import('../../types/mako')} */
function deptree(options = {}) {
  const { config, fileTypes = FILE_TYPES, lazy = true } = options;

  return function deptreeNative(/** @type {any} */ runner) {
    /** @type {WeakMap<object, ReturnType<typeof loadConfig>>} */
    const configOfBuild = new WeakMap();

    // mako passes a callback to a hook that declares more parameters than it gives, and the versions give 2 or 3.
    runner.dependencies(fileTypes, async function deptreeNative(/** @type {any} */ file, /** @type {any[]} */ ...rest) {
      const build = rest.at(-1);
      const request = { cwd: runner.tree.root, file: config, overrides: options, ownKeys: OWN_KEYS };
      const loading = configOfBuild.get(build) ?? loadConfig({ ...request, source: 'deptree-native/mako' });
      configOfBuild.set(build, loading);
      const settings = (await loading).options;

      const onDisk = file.initialPath ?? file.path;
      const analysis = analyze(file.contents ?? fs.readFileSync(onDisk), {
        ...settings,
        path: pathAsType(onDisk, file.type),
      });
      file.diagnostics = analysis.diagnostics.map((diagnostic) => ({ ...diagnostic, path: onDisk }));
      const errors = file.diagnostics.filter((/** @type {any} */ { severity }) => severity === 'error');
      if (errors.length > 0) throw problemsFailure(errors, settings.cwd);
      relink(file, analysis.edges, lazy);
    });
  };
}

/**
 * An earlier hook may have compiled the file to another language, which then decides how its contents are read.
 * @type {(file: string, type: string) => string}
 */
function pathAsType(file, type) {
  const { dir, name, ext } = path.parse(file);
  return ext.toLowerCase() === `.${type}` ? file : path.join(dir, `${name}.${type}`);
}

/**
 * Replaces the links of the last analysis, and leaves those that other plugins made.
 * @type {(file: any, edges: import('../../index').Edge[], lazy: boolean) => void}
 */
function relink(file, edges, lazy) {
  const { tree } = file;
  const hasVinylFiles = typeof tree.findFile === 'function';
  const targetsOf = (/** @type {typeof edges} */ list) =>
    list
      .filter(({ state, when }) => state === 'resolved' && (when === 'load' || (lazy && when === 'lazy')))
      .map((edge) => edge.path)
      .filter((target) => target !== (file.initialPath ?? file.path));

  for (const target of targetsOf(file.edges ?? [])) {
    const known = hasVinylFiles ? tree.findFile(target) : target;
    if (known && file.hasDependency(known)) file.removeDependency(known);
  }
  for (const target of targetsOf(edges)) {
    file.addDependency(hasVinylFiles ? (tree.findFile(target) ?? tree.addFile(target)) : target);
  }
  file.edges = edges;
}

module.exports = deptree;
