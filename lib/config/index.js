'use strict';
// Reads deptree.config.*, and lays a command line's flags or a plugin's options over it.
const fs = require('node:fs');
const path = require('node:path');

/**
 * @typedef {object} Request
 * @property {string} [cwd] Where to look for the file, and where the paths in `overrides` start.
 * @property {string | false} [file] The file to read instead, or `false` for none.
 * @property {Record<string, any>} [overrides] The config's child.
 * @property {string} [source] What errors call `overrides`.
 * @property {string[]} [ownKeys] The caller's own options, which may stand among `overrides`. They are left out.
 * @property {import('./layers').Layer[]} [layers] More children, weakest first, between the file and `overrides`.
 * @property {(file: string) => void} [onRead] Told of each file before it is read, so that a broken one can be watched.
 *
 * @typedef {object} Config
 * @property {string | undefined} file
 * @property {string[]} entries Relative to `options.cwd`.
 * @property {import('../../index').TraceOptions & { cwd: string }} options
 * @property {boolean} [production] Whether a project is traced without its tests and tools.
 * @property {Record<string, any>} [check] The settings of `check`, which judges them itself. Its paths are absolute.
 */

const FILE_NAMES = ['js', 'cjs', 'mjs', 'json'].map((extension) => `deptree.config.${extension}`);

/**
 * @param {Request} [request]
 * @returns {Promise<Config>}
 */
async function loadConfig({ cwd = '.', file, overrides = {}, ...request } = {}) {
  const folder = path.resolve(cwd);
  const found = file ?? FILE_NAMES.find((name) => fs.existsSync(path.join(folder, name)));
  const { entries = [], ...others } = overrides;
  // The commonest call has nothing to blend, and should not pay for loading the code that does.
  if (found === undefined && !request.layers && Array.isArray(entries) && Object.keys(others).length === 0) {
    return { file: undefined, entries: [...entries], options: { cwd: folder } };
  }
  return require('./blend').blendConfig({ ...request, cwd: folder, file: found, overrides });
}

module.exports = { FILE_NAMES, loadConfig };
