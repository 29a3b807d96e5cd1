'use strict';
// Lists the files of a profile's packages, and sorts them by their tags.
const fs = require('node:fs');
const path = require('node:path');
const { isRegExp } = require('node:util').types;
const { failure, show } = require('../errors');
const { statOf } = require('./profile');

/**
 * @typedef {import('./profile').Package} Package
 * @typedef {{ file: string, id: string }} Resource A script's id has no extension.
 */

/**
 * The files of a package, sorted. A package inside it keeps its own.
 * @type {(item: Package, all: Package[]) => Resource[]}
 */
function resourcesOf({ name, location }, all) {
  /** @type {Resource[]} */
  const resources = [];
  const seen = new Set(all.map((item) => item.location));
  /** @type {(folder: string, prefix: string) => void} */
  const list = (folder, prefix) => {
    for (const entry of entriesOf(folder)) {
      if (entry.name.startsWith('.') || entry.name.endsWith('~') || entry.name === 'node_modules') continue;
      const [file, id] = [folder + path.sep + entry.name, `${prefix}/${entry.name}`];
      const kind = entry.isSymbolicLink() ? statOf(file) : entry;
      if (kind?.isFile()) resources.push({ file, id: id.endsWith('.js') ? id.slice(0, -3) : id });
      else if (kind?.isDirectory()) {
        // A link may lead back to a folder above it.
        const real = kind === entry ? file : fs.realpathSync(file);
        if (!seen.has(real) && seen.add(real)) list(file, id);
      }
    }
  };
  list(location, name);
  return resources;
}

/** @param {string} folder */
function entriesOf(folder) {
  try {
    return fs.readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (cause) {
    throw failure('unreadable', `Cannot list ${folder}: ${Object(cause).message}`, { cause, path: folder });
  }
}

/**
 * The test for one of a package's tags.
 * @param {import('../../types/dojo').ResourceTags | undefined} tags
 * @param {keyof import('../../types/dojo').ResourceTags} name
 * @param {(cause: string) => Error} wrong
 * @returns {(resource: Resource) => boolean}
 */
function tagTest(tags, name, wrong) {
  const tag = tags?.[name];
  if (!tag) return () => false;
  if (!isRegExp(tag) && typeof tag !== 'function') {
    throw wrong(`resourceTags.${name} must be a regular expression or a function, not ${show(tag)}`);
  }
  return ({ file, id }) => {
    const filename = path.sep === '/' ? file : file.replaceAll(path.sep, '/');
    try {
      return isRegExp(tag) ? filename.search(tag) >= 0 : Boolean(tag(filename, id));
    } catch (error) {
      throw wrong(`resourceTags.${name} fails on ${id}: ${Object(error).message ?? error}`);
    }
  };
}

module.exports = { resourcesOf, tagTest };
