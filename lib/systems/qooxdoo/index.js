'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { failure, invalid, show } = require('../../base/errors');
const native = require('../../base/native');
const { OPTION_KEYS, isObject, readPaths, unknownKey } = require('../../options');
const { snapshotOf } = require('../../trace/state');
const { Trace, traceAs } = require('../../trace/trace');

/** @typedef {import('../../../types/qooxdoo').ApplicationOptions} ApplicationOptions */

const SETTING_KEYS = ['libraries', 'application', 'type', 'target', 'theme', 'include', 'exclude', 'environment'];

/** The trace of a qooxdoo application. types/qooxdoo.d.ts describes each member. */
class Application extends Trace {
  classes() {
    const snapshot = snapshotOf(this);
    return Array.from(snapshot.dictatedOrder(), (id) => snapshot.labels(id)[1]);
  }

  /** @param {string} name */
  classInfo(name) {
    if (typeof name !== 'string') throw invalid(`A class name must be a string, not ${show(name)}`);
    const record = JSON.parse(native.qooxdooClassInfo(snapshotOf(this), name));
    if (!record) throw failure('unknown-class', `No library has the class ${show(name)}`);
    return record;
  }

  script() {
    const error = this.diagnostics.find(({ severity }) => severity === 'error');
    if (error) {
      const place = [error.path, error.line, error.column].filter(Boolean).join(':');
      throw failure(error.code, `${place}: ${error.message}`);
    }
    return require('./script').assemble(JSON.parse(native.qooxdooBoot(snapshotOf(this))));
  }
}

/**
 * @param {string | ApplicationOptions} source A compile.json or its folder; or options that stand in for one.
 * @param {ApplicationOptions} [more]
 */
async function traceApplication(source, more = {}) {
  const fromFile = typeof source === 'string' && source !== '';
  if (!fromFile && !isObject(source)) {
    throw invalid(`Give the path of a compile.json or an object of options, not ${show(source)}`);
  }
  const { options, settings } = separate(fromFile ? more : source);
  const from = (/** @type {string[]} */ ...steps) => path.resolve(options.cwd ?? '.', ...steps);
  if (settings.libraries !== undefined) settings.libraries = readPaths(settings.libraries, 'Option libraries');

  if (fromFile) {
    const isFolder = fs.statSync(from(source), { throwIfNoEntry: false })?.isDirectory();
    const compileJson = isFolder ? from(source, 'compile.json') : from(source);
    if (!fs.existsSync(compileJson)) throw failure('no-entry', `There is no file ${compileJson}`);
    return traceAs(Application, compileJson, { ...options, qooxdoo: { ...settings, compileJson } });
  }
  if (!settings.libraries?.length || !settings.application) {
    throw invalid('Without a compile.json, give the options libraries (folders) and application (a class name)');
  }
  // The addon replaces this entry by the application's classes.
  const manifest = from(settings.libraries[0], 'Manifest.json');
  if (!fs.existsSync(manifest))
    throw invalid(`Option libraries: There is no Manifest.json in ${settings.libraries[0]}`);
  return traceAs(Application, manifest, { ...options, qooxdoo: settings });
}

/**
 * Tells qooxdoo's settings from the options that any trace takes.
 * @param {unknown} given
 */
function separate(given) {
  if (!isObject(given)) throw invalid(`Options must be an object, not ${show(given)}`);
  const known = [...SETTING_KEYS, ...OPTION_KEYS.filter((key) => key !== 'qooxdoo')];
  /** @type {Record<string, any>[]} */
  const [options, settings] = [{}, {}];
  for (const [key, value] of Object.entries(/** @type {object} */ (given))) {
    if (!known.includes(key)) throw invalid(unknownKey(key, known));
    (SETTING_KEYS.includes(key) ? settings : options)[key] = value;
  }
  return { options, settings };
}

module.exports = { Application, traceApplication };
