'use strict';
const path = require('node:path');

/**
 * A file's text, through the reader that a trace uses.
 * @param {string} file
 */
const readText = (file) => require('./native').readText(path.resolve(file));

module.exports = { readText };
