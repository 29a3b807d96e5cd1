'use strict';
// What a trace takes from Vite's resolved config.
const path = require('node:path');
const { isFile, statOf } = require('../base/stat');
const { FILE_NAMES } = require('../config');
const { isText } = require('../options');

/**
 * Vite's `root` is often a folder of pages, below the package and its config files.
 * @param {string} root
 */
function projectAround(root) {
  for (let folder = root; folder !== path.dirname(folder); folder = path.dirname(folder)) {
    if ([...FILE_NAMES, 'package.json'].some((name) => isFile(path.join(folder, name)))) return folder;
  }
  return root;
}

/**
 * What our options cannot say is left out, and Vite's own answers make up for it.
 * @param {any} config Vite's, or that of one of its environments.
 * @returns {import('../../index').ResolveOptions}
 */
function resolveSettings({ resolve, root, isProduction }) {
  /** @type {Map<string, string>} */
  const aliases = new Map();
  for (const { find, replacement } of resolve.alias) {
    if (!isText(find) || !isText(replacement) || aliases.has(find) || !path.isAbsolute(replacement)) continue;
    // `/src` starts at the root, as a URL does.
    const inRoot = path.join(root, replacement);
    aliases.set(find, statOf(inRoot) ? inRoot : replacement);
  }
  const mode = isProduction ? 'production' : 'development';
  return {
    alias: Object.fromEntries(aliases),
    extensions: resolve.extensions.filter((/** @type {string} */ extension) => extension.includes('.')),
    conditions: resolve.conditions.map((/** @type {string} */ name) => name.replace('development|production', mode)),
    mainFields: [...resolve.mainFields, 'main'],
  };
}

/**
 * The files that a build would start from. Some may not exist.
 * @param {any} config
 * @returns {string[]}
 */
function inputsOf({ build, input, root }) {
  const named = (build.rolldownOptions ?? build.rollupOptions)?.input ?? build.lib?.entry ?? input ?? 'index.html';
  const inputs = [...(isText(named) ? [named] : Object.values(named)), build.ssr].filter(isText);
  return inputs.flatMap((name) => [path.resolve(root, name), path.join(root, name)]);
}

/**
 * A file of the public folder is served as it is, and is no module.
 * @type {(config: any, ask: import('./host-answers').Ask) => import('./host-answers').Ask}
 */
const knowingPublicFiles =
  ({ publicDir }, ask) =>
  (file, edge) => {
    const url = edge.specifier.replace(/[?#].*/, '');
    const isPublic = publicDir && edge.state === 'missing' && url.startsWith('/') && isFile(path.join(publicDir, url));
    return isPublic ? null : ask(file, edge);
  };

module.exports = { inputsOf, knowingPublicFiles, projectAround, resolveSettings };
