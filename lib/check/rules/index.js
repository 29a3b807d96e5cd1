'use strict';
// Loads rules in dependency-cruiser's form.
const { configFiles, configFilesSync } = require('../../config/config-files.js');
const { flatten } = require('./extends.js');
const { spell } = require('./spell.js');

/** Rules that have been read and checked. */
class Rules {
  /** @type {import('../../../index').TraceOptions | undefined} What they ask of a trace. */
  traceOptions;

  /** @param {import('./extends').Flattened} flattened */
  constructor({ config, source }) {
    this.source = source;
    this.spelt = spell(config, source);
  }
}

/**
 * dependency-cruiser allows comments in its JSON.
 * @type {<Result>(load: (file: string) => Result) => (file: string) => Result}
 */
const loader = (load) => (file) =>
  /\.json[c5]?$/i.test(file) ? JSON.parse(require('../../base/native.js').readJson(file)) : load(file);

/** @type {(given: string | object, cwd: string) => Rules} */
function loadRulesSync(given, cwd) {
  if (given instanceof Rules) return given;
  const steps = flatten(given, cwd);
  let step = steps.next();
  while (!step.done) step = steps.next(loader(configFilesSync.load)(step.value));
  return new Rules(step.value);
}

/** @type {(given: string | object, cwd: string, onRead?: (file: string) => void) => Promise<Rules>} */
async function loadRules(given, cwd, onRead) {
  if (given instanceof Rules) return given;
  /** @param {string} file */
  const load = (file) => {
    onRead?.(file);
    return loader(configFiles.load)(file);
  };
  const steps = flatten(given, cwd);
  let step = steps.next();
  while (!step.done) step = steps.next(await load(step.value));
  const rules = new Rules(step.value);
  const { traceOptionsOf } = require('./resolution.js');
  rules.traceOptions = await traceOptionsOf(step.value.config.options ?? {}, cwd, load);
  return rules;
}

module.exports = { Rules, loadRules, loadRulesSync };
