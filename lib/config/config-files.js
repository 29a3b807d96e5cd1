'use strict';
// Finds and runs config files. Each load sees the file as it is now, so that a mended config works in the same process.
const fs = require('node:fs');
const path = require('node:path');
const { failure } = require('../base/errors');
const { reasonOf } = require('../options/filespecs');

/** @type {import('./layers').Library['find']} */
function find(name, from) {
  const beside = path.resolve(from.folder, name);
  // Node's own look-up adds packages and missing extensions.
  const resolve = () => require('node:module').createRequire(path.join(from.folder, 'config')).resolve(name);
  try {
    const file = fs.statSync(beside, { throwIfNoEntry: false })?.isFile() ? beside : resolve();
    const source = fs.realpathSync(file);
    return { source, folder: path.dirname(source) };
  } catch (cause) {
    throw failure('missing-config', `${from.source}: there is no config file ${beside}`, { cause, path: beside });
  }
}

/** @type {(file: string, cause: unknown) => Error} */
function unloadable(file, cause) {
  // The reader's own errors begin with the file, and the place in it.
  const reason = reasonOf(cause);
  const message = reason.startsWith(`${file}:`) ? reason : `${file}: cannot be loaded: ${reason}`;
  return failure('bad-config', message, { cause, path: file });
}

/** @type {(exported: any) => unknown} */
const defaultOf = (exported) =>
  exported?.__esModule || exported?.[Symbol.toStringTag] === 'Module' ? defaultOf(exported.default) : exported;

/**
 * A script's text, if Node would misread its bytes.
 * @param {string} file
 */
function recodedText(file) {
  const text = require('../base/read-text').readText(file);
  return text === fs.readFileSync(file, 'utf8').replace(/^\ufeff/, '') ? undefined : text;
}

/** @param {string} file */
function loadSync(file) {
  try {
    if (/\.json$/i.test(file)) return JSON.parse(require('../base/native').readJson(file));
    const text = recodedText(file);
    delete require.cache[file];
    return defaultOf(text === undefined ? require(file) : require('./recoded').requireText(file, text));
  } catch (cause) {
    throw unloadable(file, cause);
  }
}

/** @param {string} file */
async function load(file) {
  if (/\.(json|cjs)$/i.test(file)) return loadSync(file);
  try {
    // Node keeps a module for good, under its URL.
    const { ctimeNs, size } = fs.statSync(file, { bigint: true });
    const url = `${require('node:url').pathToFileURL(file)}?${ctimeNs}-${size}`;
    const text = recodedText(file);
    delete require.cache[file];
    return await defaultOf(await (text === undefined ? import(url) : require('./recoded').importText(file, text, url)));
  } catch (cause) {
    throw unloadable(file, cause);
  }
}

module.exports = { configFiles: { find, load }, configFilesSync: { find, load: loadSync } };
