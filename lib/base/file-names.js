'use strict';
const path = require('node:path');

/** The extension of a JavaScript or TypeScript file. */
const SCRIPT = /\.(?:[cm]?[jt]s|[jt]sx)$/;

/**
 * A path as filespecs and globs see it: relative, with `/` on every platform.
 * @param {string} folder
 * @param {string} file
 */
const relativeName = (folder, file) => path.relative(folder, file).replaceAll(path.sep, '/');

module.exports = { SCRIPT, relativeName };
