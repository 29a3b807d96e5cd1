'use strict';
const fs = require('node:fs');
const path = require('node:path');

// Control characters, line separators, and the marks that reverse the direction of what follows.
const UNPRINTABLE = /[^ -~\xa0-\u2027\u202f-\u2065\u206a-\ufffd]/g;

/** @param {string} character */
const unicodeEscape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/**
 * Users' text, with what a terminal or a diagram would act on spelt out as `\u001b`.
 * @param {string} text
 */
const printable = (text) => text.replace(UNPRINTABLE, unicodeEscape);

/**
 * JSON that is also safe to print on a terminal.
 * @param {unknown} value
 * @param {number} [indent]
 */
const printableJson = (value, indent) =>
  JSON.stringify(value, null, indent).replace(UNPRINTABLE, (found) => (found === '\n' ? found : unicodeEscape(found)));

/**
 * Gives the function that makes a real path relative to `folder`, with forward slashes on every system.
 * @param {string} folder
 * @returns {(file: string) => string}
 */
function relativeTo(folder) {
  const root = fs.existsSync(folder) ? fs.realpathSync.native(folder) : path.resolve(folder);
  const prefix = path.join(root, path.sep);
  return (file) => {
    const relative = file.startsWith(prefix) ? file.slice(prefix.length) : path.relative(root, file);
    return relative.replaceAll(path.sep, '/');
  };
}

module.exports = { printable, printableJson, relativeTo, unicodeEscape };
