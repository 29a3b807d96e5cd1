'use strict';
// Checks rules against what dependency-cruiser allows and we support, and spells them as src/rules/rule.rs reads them.
const { failure } = require('../../base/errors.js');
const {
  boolean,
  count,
  ignored,
  kind,
  listOf,
  object,
  oneOf,
  pathOr,
  pattern,
  text,
  unsupported,
} = require('./shape.js');

/**
 * @typedef {import('./shape').Reader} Reader
 * @typedef {{ name: string, severity: string, comment?: string, scope?: string, from: any, to: any, module?: any }} Rule
 * @typedef {{ forbidden: Rule[], required: Rule[], allowed: Rule[], allowedSeverity: string, options: Record<string, any> }} Spelt
 */

/** @param {string} names */
const words = (names) => names.trim().split(/\s+/);

/** The dependency types that tell how an import is written, by the module system that they belong to. */
const SPELLINGS = {
  es6: words('import export dynamic-import type-only type-import'),
  cjs: words('require import-equals'),
  amd: words('amd-define amd-require'),
  tsd: words('triple-slash-directive triple-slash-file-reference triple-slash-type-reference'),
};
const JSDOC = words('jsdoc jsdoc-import-tag jsdoc-bracket-import');
const GET_BUILTIN = 'process-get-builtin-module';
const ORIGINS = words(`
  core local localmodule undetermined unknown deprecated pre-compilation-only
  npm npm-dev npm-optional npm-peer npm-bundled npm-no-pkg npm-unknown
  aliased aliased-subpath-import aliased-webpack aliased-workspace
  aliased-tsconfig aliased-tsconfig-base-url aliased-tsconfig-paths`);
const TYPES = [...ORIGINS, ...Object.values(SPELLINGS).flat(), ...JSDOC, GET_BUILTIN];

const types = listOf(kind('a dependency type that is supported', (name) => TYPES.includes(name)));
const severity = oneOf('error', 'warn', 'info', 'ignore');
const PATHS = { path: pattern, pathNot: pattern };
const TYPED = { dependencyTypes: types, dependencyTypesNot: types };
const via = pathOr({ ...PATHS, ...TYPED });

const IMPORT = object({
  ...PATHS,
  ...TYPED,
  circular: boolean,
  via,
  viaOnly: via,
  viaNot: pattern,
  viaSomeNot: pattern,
  couldNotResolve: boolean,
  dynamic: boolean,
  preCompilationOnly: boolean,
  moreThanOneDependencyType: boolean,
  moreUnstable: boolean,
  ancestor: boolean,
  license: pattern,
  licenseNot: pattern,
  exoticallyRequired: unsupported(false),
  exoticRequire: unsupported(),
  exoticRequireNot: unsupported(),
});

/** @type {Reader} `viaNot` and `viaSomeNot` are older ways to write a `pathNot`. */
function anImport(value, place) {
  const { viaNot, viaSomeNot, ...to } = IMPORT(value, place);
  if (viaNot) to.viaOnly = { pathNot: viaNot, ...to.viaOnly };
  if (viaSomeNot) to.via = { pathNot: viaSomeNot, ...to.via };
  return to;
}

/** @type {Reader} */
const bound = (value, place) => count(value, place) || undefined;

/** @type {Reader} */
function counting(value, place) {
  const read = object({ ...PATHS, numberOfDependentsLessThan: bound, numberOfDependentsMoreThan: bound })(value, place);
  if (Object.keys(read).some((key) => key.startsWith('numberOf'))) return read;
  throw failure('bad-rules', `${place} needs numberOfDependentsLessThan or numberOfDependentsMoreThan`);
}

/** Each sort of rule. Which keys go together is part of what is checked, since a key out of place would be skipped. */
const SORTS = {
  import: { from: object(PATHS), to: anImport },
  orphan: { from: object({ ...PATHS, orphan: boolean }), to: object({}) },
  folder: { from: object(PATHS), to: object({ ...PATHS, circular: boolean, moreUnstable: boolean }) },
  reach: { from: object(PATHS), to: object({ ...PATHS, reachable: boolean }) },
  dependants: { from: object(PATHS), module: counting },
  required: { module: object(PATHS), to: object({ path: pattern, reachable: boolean }) },
};

/** @param {any} rule */
function sortOf(rule) {
  if (rule?.module) return SORTS.dependants;
  if (rule?.from?.orphan !== undefined) return SORTS.orphan;
  if (rule?.to?.reachable !== undefined) return SORTS.reach;
  return rule?.scope === 'folder' ? SORTS.folder : SORTS.import;
}

/** @type {(sort: (rule: unknown) => Record<string, Reader>) => Reader} */
const rules = (sort) =>
  listOf((rule, place) => {
    const label = typeof rule?.name === 'string' ? `${place} (${rule.name.toWellFormed()})` : place;
    const parts = sort(rule);
    const common = { name: text, severity, comment: text, scope: oneOf('module', 'folder') };
    const read = object({ ...common, ...parts }, ...Object.keys(parts))(rule, label);
    return { from: {}, to: {}, ...read, name: read.name ?? 'unnamed', severity: read.severity ?? 'warn', label };
  });

const FILE = { fileName: text };
const OPTIONS = object({
  doNotFollow: pathOr({ dependencyTypes: types }),
  exclude: pathOr({ dynamic: boolean }),
  includeOnly: pathOr({}),
  maxDepth: count,
  baseDir: text,
  moduleSystems: listOf(oneOf(...Object.keys(SPELLINGS))),
  tsPreCompilationDeps: oneOf(true, false, 'specify'),
  parser: oneOf('acorn', 'tsc', 'swc'),
  detectJSDocImports: boolean,
  detectProcessBuiltinModuleCalls: boolean,
  combinedDependencies: boolean,
  builtInModules: object({ add: listOf(text), override: listOf(text) }),
  tsConfig: object(FILE),
  webpackConfig: object({ ...FILE, env: ignored, arguments: ignored }),
  enhancedResolveOptions: object({
    conditionNames: listOf(text),
    extensions: listOf(text),
    mainFields: listOf(text),
    exportsFields: unsupported([], ['exports']),
    mainFiles: unsupported(['index']),
    aliasFields: unsupported([]),
    cachedInputFileSystem: ignored,
  }),
  preserveSymlinks: unsupported(false),
  externalModuleResolutionStrategy: unsupported('node_modules'),
  exoticRequireStrings: unsupported([]),
  extraExtensionsToScan: unsupported([]),
  knownViolations: unsupported([]),
  ...Object.fromEntries(words('focus reaches affected collapse').map((key) => [key, unsupported('', false)])),
  ...Object.fromEntries(
    words(`babelConfig cache experimentalStats forceDeriveDependents highlight metrics outputTo outputType prefix
      progress reporterOptions skipAnalysisNotInRules suffix`).map((key) => [key, ignored]),
  ),
});

const CONFIG = object({
  $schema: ignored,
  forbidden: rules(sortOf),
  allowed: rules((rule) => [SORTS.reach, SORTS.orphan].find((sort) => sort === sortOf(rule)) ?? SORTS.import),
  allowedSeverity: severity,
  required: rules(() => SORTS.required),
  options: OPTIONS,
});

/** @param {Record<string, any>} options */
function spellOptions(options) {
  const {
    moduleSystems = Object.keys(SPELLINGS),
    tsPreCompilationDeps,
    detectJSDocImports,
    parser = 'acorn',
  } = options;
  const countsTypes = tsPreCompilationDeps || detectJSDocImports || parser !== 'acorn';
  return {
    ...options,
    spellings: [
      ...Object.entries(SPELLINGS).flatMap(([system, names]) => (moduleSystems.includes(system) ? names : [])),
      ...(detectJSDocImports ? JSDOC : []),
      ...(options.detectProcessBuiltinModuleCalls ? [GET_BUILTIN] : []),
    ],
    typeImports: tsPreCompilationDeps === 'specify' ? 'specify' : countsTypes ? 'count' : 'ignore',
    builtins: options.builtInModules?.override,
    moreBuiltins: options.builtInModules?.add,
  };
}

/** @type {(config: object, source: string) => Spelt} */
function spell(config, source) {
  const {
    forbidden = [],
    required = [],
    allowed = [],
    allowedSeverity = 'warn',
    options = {},
  } = CONFIG(config, `${source}:`);
  const isActive = (/** @type {Rule} */ rule) => rule.severity !== 'ignore';
  return {
    forbidden: forbidden.filter(isActive),
    required: required.filter(isActive),
    allowed: allowedSeverity === 'ignore' ? [] : allowed,
    allowedSeverity,
    options: spellOptions(options),
  };
}

module.exports = { TYPES, spell };
