'use strict';
// Lists the files of a profile's packages, and sorts them by their tags.
const path = require('node:path');
const { isRegExp } = require('node:util').types;
const { show } = require('../../base/errors');
const native = require('../../base/native');

/**
 * @typedef {import('../../base/native-types').Disk} Disk
 * @typedef {import('./profile').Package} Package
 * @typedef {{ file: string, id: string }} Resource The path has forward slashes, and the id lacks the suffix.
 */

/**
 * Starts to list packages. Each call of the result gives the next one's links, and its files that end with `suffix`, sorted.
 * @type {(packages: Package[], suffix: string, disk?: Disk) => (item: Package) => { files: Resource[], links: Resource[] }}
 */
function listResources(packages, suffix, disk = new native.Disk()) {
  const folders = packages.map((item) => item.location);
  const lister = native.listPackages(disk, folders, suffix);
  return ({ name, location }) => {
    const { files, links } = JSON.parse(lister.next());
    const [folder, prefix] = [`${location.replaceAll(path.sep, '/')}/`, `${name}/`];
    const resource = (/** @type {string} */ file) => ({
      file: folder + file,
      id: prefix + (suffix && file.endsWith(suffix) ? file.slice(0, -suffix.length) : file),
    });
    return { files: files.map(resource), links: links.map(resource) };
  };
}

/**
 * The test for one of a package's tags.
 * @param {import('../../../types/dojo').ResourceTags | undefined} tags
 * @param {keyof import('../../../types/dojo').ResourceTags} name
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
    try {
      return typeof tag === 'function' ? Boolean(tag.call(tags, file, id)) : file.search(tag) >= 0;
    } catch (error) {
      throw wrong(`resourceTags.${name} fails on ${id}: ${Object(error).message ?? error}`);
    }
  };
}

module.exports = { listResources, tagTest };
