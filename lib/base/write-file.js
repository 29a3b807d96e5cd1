'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { threadId } = require('node:worker_threads');
const { failure } = require('./errors');

/**
 * Writes a file whole or not at all, by renaming a finished draft over it.
 * @param {string} file
 * @param {string | Uint8Array} contents
 */
function writeFileWhole(file, contents) {
  let draft;
  try {
    const existing = fs.statSync(file, { throwIfNoEntry: false });
    // Renaming over a device or a pipe would replace it.
    if (existing && !existing.isFile()) return fs.writeFileSync(file, contents);
    const target = existing ? fs.realpathSync(file) : file;
    fs.mkdirSync(path.dirname(target), { recursive: true });
    draft = `${target}.${process.pid}-${threadId}.tmp`;
    fs.writeFileSync(draft, contents, { mode: existing?.mode });
    fs.renameSync(draft, target);
  } catch (cause) {
    if (draft) fs.rmSync(draft, { force: true });
    throw failure('unwritable', `Cannot write ${file}: ${/** @type {Error} */ (cause).message}`, { cause });
  }
}

module.exports = { writeFileWhole };
