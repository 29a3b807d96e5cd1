'use strict';
// What the options of a rules file ask of the trace. Where they only restate what a trace does anyway, they ask nothing.
const path = require('node:path');

/** @typedef {import('../../../index').TraceOptions} TraceOptions */

const USUAL_EXTENSIONS = ['.js', '.jsx', '.mjs', '.cjs', '.ts', '.tsx', '.mts', '.cts', '.json', '.node'];
/** Each edge chooses among these by itself. */
const BY_EDGE = ['import', 'require', 'default', 'types', 'typings', '...'];

/**
 * @param {Record<string, any>} options As written; they have been checked.
 * @param {string} cwd
 * @param {(file: string) => unknown} load
 * @returns {Promise<TraceOptions>}
 */
async function traceOptionsOf(
  { enhancedResolveOptions, webpackConfig, tsConfig, builtInModules, doNotFollow },
  cwd,
  load,
) {
  const webpack = webpackConfig ? await webpackResolve(webpackConfig, cwd, load) : {};
  const {
    extensions = [],
    conditionNames = [],
    mainFields = [],
    modules,
    alias,
  } = { ...enhancedResolveOptions, ...webpack };
  const builtins = [...(builtInModules?.add ?? []), ...(builtInModules?.override ?? [])];
  const { isBuiltin } = require('node:module');

  /** @type {import('../../../index').ResolveOptions} */
  const resolve = {
    alias: {
      ...Object.fromEntries(builtins.filter((name) => !isBuiltin(name)).map((name) => [`${name}$`, false])),
      ...(Array.isArray(alias) ? Object.fromEntries(alias.map(aliasPair)) : alias),
    },
  };
  const listed = extensions.filter((/** @type {string} */ name) => /^\.\w/.test(name) && !name.startsWith('.d.'));
  if (listed.some((/** @type {string} */ name) => !USUAL_EXTENSIONS.includes(name))) {
    resolve.extensions = [...new Set([...listed, ...USUAL_EXTENSIONS])];
  }
  const [conditions, fields] = [conditionNames, mainFields].map((names) =>
    names.filter((/** @type {string} */ name) => !BY_EDGE.includes(name)),
  );
  if (!['', 'node'].includes(conditions.join())) resolve.conditions = conditions;
  if (!['', 'main'].includes(fields.join())) resolve.mainFields = fields;
  if (modules) resolve.modules = [...new Set([...modules, 'node_modules'])].filter((name) => name !== '...');
  const tsconfig = path.resolve(cwd, tsConfig?.fileName ?? 'tsconfig.json');
  if (!['tsconfig.json', 'jsconfig.json'].includes(path.relative(cwd, tsconfig))) resolve.tsconfig = tsconfig;

  // Seen from inside node_modules, the packages beside this one have no such name, and are followed.
  const skipsPackages =
    [doNotFollow?.path ?? doNotFollow].flat().includes('node_modules') && !cwd.includes('node_modules');
  return { resolve, ...(skipsPackages && { packages: false }) };
}

/** @param {{ name: string, alias: unknown, onlyModule?: boolean }} alias */
const aliasPair = ({ name, alias, onlyModule }) => [onlyModule ? `${name}$` : name, alias];

/** @type {(given: Record<string, any>, cwd: string, load: (file: string) => any) => Promise<Record<string, any>>} */
async function webpackResolve({ fileName = 'webpack.config.js', env = {}, arguments: argv = {} }, cwd, load) {
  const file = path.resolve(cwd, fileName);
  const [exported] = [await load(file)].flat();
  try {
    const [config] = [typeof exported === 'function' ? await exported(env, argv) : exported].flat();
    return config?.resolve ?? {};
  } catch (cause) {
    const message = `${file}: cannot be loaded: ${require('../../options/filespecs.js').reasonOf(cause)}`;
    throw require('../../base/errors.js').failure('bad-config', message, { cause, path: file });
  }
}

module.exports = { traceOptionsOf };
