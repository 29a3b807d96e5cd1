'use strict';
// Reads a Grunt target, with the targets that it derives from.
const path = require('node:path');
const { deriveFilespecs } = require('../config/blend');
const { failure, invalid, show } = require('../base/errors');
const { declareFilespecs } = require('../options/filespecs');
const { arrayize, isPlainObject } = require('../config/behaviours');
const { layersOfSync } = require('../config/layers');
const { mergeLayer } = require('../config/merge');

const TEXT_KEYS = ['list', 'property', 'separator'];
const OWN_KEYS = [...TEXT_KEYS, 'only', 'lazy', 'breaking', 'config'];
const POLICY = { behaviours: new Map([['only', deriveFilespecs]]) };

/**
 * @typedef {object} OwnOptions
 * @property {unknown} [only]
 * @property {boolean} [lazy]
 * @property {boolean} [breaking]
 * @property {string} [list]
 * @property {string} [property]
 * @property {string} [separator]
 * @property {string | false} [config]
 */

/**
 * @param {any} grunt
 * @param {string} task
 * @param {string} name
 */
function readTarget(grunt, task, name) {
  const folder = process.cwd();
  const source = `${task}.${name}`;
  const targets = layersOfSync(name, { source: task, folder }, targetsOf(grunt, task));
  const layers = [
    { source: `${task}.options`, folder, settings: grunt.config.get([task, 'options']) ?? {} },
    ...targets.map((target) => ({
      source: `${target.source}.options`,
      folder,
      settings: target.settings.options ?? {},
    })),
  ];

  /** @type {OwnOptions & Record<string, any>} */
  let own = {};
  for (const layer of layers) {
    if (!isPlainObject(layer.settings)) throw invalid(`${layer.source} must be an object, not ${show(layer.settings)}`);
    own = mergeLayer(
      own,
      { ...layer, settings: Object.fromEntries(OWN_KEYS.map((key) => [key, layer.settings[key]])) },
      POLICY,
    );
    declareFilespecs(
      typeof layer.settings.only === 'function' ? own.only : layer.settings.only,
      `${layer.source}: only`,
    );
    const wrong = TEXT_KEYS.find((key) => own[key] && typeof own[key] !== 'string');
    if (wrong) throw invalid(`${layer.source}: ${wrong} must be a string, not ${show(own[wrong])}`);
  }
  return { source, layers, own, groups: fileGroups(grunt, targets) };
}

/** @type {(grunt: any, task: string) => import('../config/layers').Library} */
const targetsOf = (grunt, task) => ({
  find(name, from) {
    if (name !== 'options' && Object.hasOwn(grunt.config.getRaw([task]), name)) {
      return { source: `${task}.${name}`, folder: from.folder };
    }
    throw failure('missing-config', `${from.source}: there is no target '${name}'`);
  },
  load(source) {
    const data = grunt.config.get([task, source.slice(task.length + 1)]);
    if (!isPlainObject(data)) return { src: data };
    if (!isPlainObject(data.options)) return data;
    const { derive, ...options } = data.options;
    return { ...data, options, derive: [...arrayize(data.derive), ...arrayize(derive)] };
  },
});

/**
 * Grunt's own reading of `src`, `dest` and `files`, once they are inherited.
 * @param {any} grunt
 * @param {import('../config/layers').Layer[]} targets
 * @returns {{ src: string[] | undefined, dest: string | undefined }[]} No `src` leaves the entries to the config file.
 */
function fileGroups(grunt, targets) {
  /** @type {Record<string, any>} */
  let data = {};
  for (const { options, ...own } of targets.map((target) => target.settings)) {
    const { src, dest, files, ...shared } = data;
    // Grunt ignores `files` beside `src` or `dest`, so one way of naming files displaces the other.
    const inherited = own.files ? shared : 'src' in own || 'dest' in own ? { ...shared, src, dest } : data;
    data = { ...inherited, ...own };
  }
  if (!data.src && !data.files) {
    const stray = Object.keys(data).find((key) => !['src', 'dest'].includes(key));
    if (stray) throw invalid(`${targets.at(-1)?.source}: '${stray}' is not src, dest, files, derive or options`);
    return [{ src: undefined, dest: data.dest }];
  }
  return grunt.task.normalizeMultiTaskFiles(data).map((/** @type {any} */ group) => {
    // Grunt drops a plain path that does not exist, which would quietly leave a file out of the build.
    const isLost = (/** @type {string} */ item) =>
      !/[*?[{(!]/.test(item) && !grunt.file.exists(group.orig.cwd ?? '.', item);
    const lost = group.orig.src.find(isLost);
    if (lost) throw failure('no-entry', `${targets.at(-1)?.source}: src: there is no file ${lost}`);
    const base = group.orig.expand ? '.' : (group.cwd ?? '.');
    return { src: group.src.map((/** @type {string} */ file) => path.resolve(base, file)), dest: group.dest };
  });
}

module.exports = { OWN_KEYS, readTarget };
