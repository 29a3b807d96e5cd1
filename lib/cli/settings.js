'use strict';
const path = require('node:path');
const { invalid } = require('../base/errors.js');

/** @type {import('./types').Flags} */
const TRACE_FLAGS = {
  config: { short: 'c', value: 'file', about: 'Read this in place of deptree.config.{js,cjs,mjs,json}' },
  watch: { short: 'w', about: 'Answer again whenever a file changes' },
  production: { about: 'Trace the project without its tests, stories and tool configs' },
  files: { value: 'glob', list: 'repeat', about: 'Trace only these files; a leading ! leaves files out' },
  packages: { value: 'glob', list: 'repeat', about: 'Follow only these packages; a leading ! leaves them out' },
  'no-packages': { about: 'Follow no package' },
  'no-types': { about: 'Leave out what only the type checker needs' },
  thorough: { about: 'Parse every file to its end, and report every syntax error' },
  tsconfig: { value: 'file', about: "Use this in place of each file's nearest tsconfig" },
  alias: { value: 'name=target', list: 'repeat', about: 'Resolve a name as another name or path' },
  conditions: { value: 'a,b', list: 'commas', about: 'Conditions to match in package exports' },
  extensions: { value: '.a,.b', list: 'commas', about: 'Extensions to try, in order' },
  'main-fields': { value: 'a,b', list: 'commas', about: 'Fields of package.json that name its main file' },
  modules: { value: 'folder', list: 'repeat', about: 'Folders to look for packages in' },
  amd: { value: 'file', about: 'The file that holds the AMD loader config' },
};

/**
 * The config file's settings with the call's on top.
 * @param {import('./types').Call} call
 * @param {string[]} entries
 */
function loadSettings({ flags }, entries) {
  if (flags.packages && flags['no-packages']) throw invalid('Give --packages or --no-packages, not both.');
  const overrides = given({
    entries: entries.length > 0 ? entries : undefined,
    production: flags.production,
    files: flags.files,
    packages: flags['no-packages'] ? false : flags.packages,
    types: flags['no-types'] && false,
    thorough: flags.thorough,
    amd: flags.amd && path.resolve(flags.amd),
    resolve: given({
      tsconfig: flags.tsconfig && path.resolve(flags.tsconfig),
      alias: flags.alias && Object.fromEntries(flags.alias.map(parseAlias)),
      conditions: flags.conditions,
      extensions: flags.extensions?.map(withDot),
      mainFields: flags['main-fields'],
      modules: flags.modules,
    }),
  });
  return require('../config').loadConfig({ cwd: process.cwd(), file: flags.config, overrides });
}

/**
 * The settings that have a value, or nothing if none has.
 * @param {Record<string, unknown>} settings
 */
function given(settings) {
  const pairs = Object.entries(settings).filter(([, value]) => value !== undefined);
  return pairs.length > 0 ? Object.fromEntries(pairs) : undefined;
}

/** @param {string} extension */
const withDot = (extension) => extension.replace(/^(?=[^.])/, '.');

/** @param {string} text */
function parseAlias(text) {
  const [, name, target] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (!name) throw invalid(`--alias must be name=target, not '${text}'.`);
  return [name, /^\.\.?([\\/]|$)/.test(target) ? path.resolve(target) : target];
}

module.exports = { TRACE_FLAGS, loadSettings };
