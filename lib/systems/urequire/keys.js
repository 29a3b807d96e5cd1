'use strict';
// Which key of a uRequire config has which type, and derives in which way.
const {
  arrayize,
  arrayizeConcat,
  arrayizeUniqueConcat,
  arraysConcatOrOverwrite,
  dependenciesBindings,
  isPlainObject,
  settingsOf,
  withoutReset,
} = require('../../config/behaviours');

/** @typedef {import('../../config/behaviours').Behaviour} Behaviour */

/** @type {(prefix: string, names: string) => string[]} */
const under = (prefix, names) => names.split(/\s+/).map((name) => `${prefix}.${name}`);

const FILESPECS_KEYS = under('bundle', 'filez copy dependencies.node');
const DEPS_VARS_KEYS = under(
  'bundle.dependencies',
  'imports rootExports replace locals depsVars _knownDepsVars paths.override',
);
const SWITCH_KEYS = under(
  'build',
  `useStrict bare globalWindow runtimeInfo allNodeRequires dummyParams injectExportsModule scanAllow noLoaderUMD
  warnNoLoaderUMD deleteErrored rootExports.ignore rootExports.noConflict`,
);

/** @type {Behaviour} */
const uniqueWords = (parent, child, ...context) =>
  arrayizeUniqueConcat(parent, typeof child === 'string' ? child.split(/\s+/).filter(Boolean) : child, ...context);

/** @type {Behaviour} */
function shims(parent, child) {
  if (!isPlainObject(child)) return child;
  const merged = new Map(isPlainObject(parent) ? settingsOf(parent) : []);
  for (const [name, written] of settingsOf(child)) {
    const inherited = merged.get(name);
    const shim = Array.isArray(written) ? { deps: written } : written;
    const deps = shim?.deps || inherited?.deps ? { deps: arrayizeUniqueConcat(shim?.deps, inherited?.deps) } : {};
    merged.set(name, isPlainObject(shim) ? { ...inherited, ...Object.fromEntries(settingsOf(shim)), ...deps } : shim);
  }
  return Object.fromEntries(merged);
}

/** @type {[string[], Behaviour][]} */
const TABLE = [
  [[...FILESPECS_KEYS, 'bundle.resources'], arrayizeConcat],
  [DEPS_VARS_KEYS, dependenciesBindings],
  [SWITCH_KEYS, arraysConcatOrOverwrite],
  [['build.watch.files'], arrayizeUniqueConcat],
  [under('build.watch', 'before after'), uniqueWords],
  [['build.rootExports.runtimes'], (_parent, child) => withoutReset(child)],
  [['build.afterBuild'], (parent, child) => arrayizeConcat(parent, arrayize(child))],
  [['build.debugLevel'], (_parent, child) => (Number.isNaN(Number(child)) ? 1 : Number(child))],
  [['build.rjs.shim'], shims],
];

module.exports = {
  BEHAVIOURS: new Map(TABLE.flatMap(([keys, behaviour]) => keys.map((key) => [key, behaviour]))),
  KEYS_WITH_FILESPECS: [...FILESPECS_KEYS, ...SWITCH_KEYS, 'build.clean'],
};
