'use strict';
// Finds identifiers for the dependencies that a config names without any.
const path = require('node:path');
const { failure } = require('../../base/errors');
const { SCRIPT, relativeName } = require('../../base/file-names');

/**
 * @typedef {import('../../../types/urequire').DepsVars} DepsVars
 * @typedef {{ trace: import('../../../index').Trace, root: string, modules: string[], source: string }} Bundle
 */

/** The keys that declare dependencies. Of two that declare the same one, the first counts. */
const DECLARING = /** @type {const} */ (['imports', 'rootExports', 'locals', 'depsVars']);
const FALLBACKS = /** @type {const} */ (['depsVars', '_knownDepsVars', 'imports', 'rootExports', 'locals']);

/** The extension of a language that uRequire compiles to JavaScript. */
const COMPILED = /\.(?:coffee|litcoffee|coffee\.md|iced|ls|co)$/;

/** @param {string} name */
const withoutExtension = (name) => name.replace(SCRIPT.test(name) ? SCRIPT : COMPILED, '');
/** @param {string} name */
const moduleName = (name) => withoutExtension(path.posix.normalize(name));

/**
 * @param {Bundle} bundle
 * @param {Partial<import('../../../types/urequire').BlendedConfig['bundle']['dependencies']>} dependencies
 * @returns {DepsVars}
 */
function inferBindings(bundle, dependencies) {
  const inCode = identifiersInCode(bundle);
  /** @type {(name: string) => string[]} */
  const inConfig = (name) =>
    FALLBACKS.flatMap((key) => (Object.hasOwn(dependencies[key] ?? {}, name) ? (dependencies[key]?.[name] ?? []) : []));

  /** @type {Map<string, string[]>} */
  const bindings = new Map();
  for (const key of DECLARING) {
    for (const [name, declared] of Object.entries(dependencies[key] ?? {})) {
      if (bindings.has(name)) continue;
      const found =
        declared.length > 0 ? declared : (inCode.get(name) ?? inCode.get(moduleName(name)) ?? inConfig(name));
      if (key === 'imports' && found.length === 0) {
        const problem = `neither the code nor the config binds '${name}' to an identifier`;
        throw failure('unbound-import', `${bundle.source}: bundle.dependencies.imports: ${problem}`, {
          dependency: name,
        });
      }
      bindings.set(name, [...new Set(found)]);
    }
  }
  return Object.fromEntries(bindings);
}

/**
 * The identifiers that the modules use, under each name by which a config may know the dependency.
 * @param {Bundle} bundle
 */
function identifiersInCode({ trace, root, modules }) {
  /** @type {Map<string, string[]>} */
  const found = new Map();
  for (const file of modules) {
    for (const { specifier, path: target, identifiers } of trace.bindingsOf(file)) {
      const isRelative = /^\.\.?(\/|$)/.test(specifier);
      const written = isRelative ? moduleName(relativeName(root, path.resolve(file, '..', specifier))) : specifier;
      for (const name of new Set([written, target ? moduleName(relativeName(root, target)) : written])) {
        for (const identifier of identifiers) {
          if (!found.get(name)?.includes(identifier)) found.set(name, [...(found.get(name) ?? []), identifier]);
        }
      }
    }
  }
  return found;
}

module.exports = { inferBindings, withoutExtension };
