'use strict';
// A Gruntfile's set of configs, in which `derive` names sibling targets.
const path = require('node:path');
const { failure, invalid, show } = require('../../base/errors');
const { isPlainObject } = require('../../config/behaviours');

/** @typedef {import('../../config/layers').Library} Library */

const PREFIX = 'urequire.';

/**
 * The arguments with which to unroll `configs`. A name is that of a target if there is one, and of a file otherwise.
 * @param {unknown} configs Child first.
 * @param {{ cwd?: string, targets?: unknown }} options
 * @param {Library} files
 * @returns {[unknown, import('../../config/layers').Place, Library]}
 */
function amongTargets(configs, { cwd = '.', targets }, files) {
  const start = { source: 'config', folder: path.resolve(cwd) };
  if (targets === undefined) return [configs, start, files];
  if (!isPlainObject(targets)) throw invalid(`Option targets must be an object of configs, not ${show(targets)}`);
  const set = /** @type {Record<string, any>} */ (targets);
  const has = (/** @type {unknown} */ name) => typeof name === 'string' && Object.hasOwn(set, name);

  /** @type {Library} */
  const library = {
    find(name, from) {
      if (has(name)) return { source: PREFIX + name, folder: start.folder };
      try {
        return files.find(name, from);
      } catch (cause) {
        const message = `${from.source}: '${name}' is no file, and none of the targets ${Object.keys(set).join(', ')}`;
        throw failure('missing-config', message, { cause });
      }
    },
    load: (source) => (source.startsWith(PREFIX) ? set[source.slice(PREFIX.length)] : files.load(source)),
  };

  // As in grunt-urequire, only the target that is asked for gets these; one that it derives from does not.
  const listed = [configs].flat(2);
  const asked = /** @type {string | undefined} */ (listed.find(has));
  if (asked === undefined) return [listed, start, library];
  const implied = [set[asked]?.derive === undefined && '_defaults', '_all'].filter(has);
  const named = listed.flatMap((config) => (config === asked ? [{ build: { target: asked } }, asked] : [config]));
  return [[...named, ...implied], start, library];
}

module.exports = { amongTargets };
