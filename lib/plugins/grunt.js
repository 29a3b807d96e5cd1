'use strict';
// One target of the Grunt task: traces, narrows the load order, and hands it on.
const fs = require('node:fs');
const { loadConfig } = require('../config');
const { failure } = require('../base/errors');
const { SCRIPT, relativeName } = require('../base/file-names');
const { compileFilespecs, matcher } = require('../options/filespecs');
const { trace } = require('../trace/trace');
const { readText } = require('../base/read-text');
const { writeFileWhole } = require('../base/write-file');
const { OWN_KEYS, readTarget } = require('./grunt-target');
const { describeProblem, problemsFailure } = require('./problems');

/**
 * @typedef {import('../../index').Trace} Trace
 * @typedef {ReturnType<typeof readTarget>['own']} OwnOptions
 */

/** @type {(grunt: any, task: string, name: string) => Promise<void>} */
async function runTarget(grunt, task, name) {
  const { groups, own, layers, source } = readTarget(grunt, task, name);
  /** @type {Map<string, string>} */
  const outputs = new Map();
  /** @type {Set<string>} */
  const everything = new Set();
  /** @type {Trace[]} */
  const traces = [];

  for (const { src, dest } of groups) {
    const config = await loadConfig({
      file: own.config,
      layers,
      ownKeys: OWN_KEYS,
      overrides: { entries: src },
      source,
    });
    if (config.entries.length === 0) throw failure('no-entry', `${source}: src names no file to start from`);
    const traced = await traceOrFail(grunt, config);
    if (own.breaking) await failIfBreaking(traced, config);
    traces.push(traced);
    const files = wantedFiles(traced, config.options.cwd, own, source);
    for (const file of files) everything.add(file);
    if (dest) outputs.set(dest, concatenate(files, own));
  }

  const names = [...everything].map((file) => relativeName(process.cwd(), file));
  const lines = names.map((file) => `${file}\n`).join('');
  if (own.list) outputs.set(own.list, own.list.endsWith('.json') ? `${JSON.stringify(names, null, 2)}\n` : lines);
  for (const output of outputs.keys()) {
    if (fs.existsSync(output) && traces.some((traced) => traced.hasFile(fs.realpathSync.native(output)))) {
      throw failure('overwrites-source', `${source}: ${output} is one of the traced files, so it cannot be an output`);
    }
  }

  for (const [output, text] of outputs) {
    if (!grunt.option('no-write')) writeFileWhole(output, text);
    grunt.log.ok(`Wrote ${output}`);
  }
  if (own.property) grunt.config.set(own.property, names.map(asPattern));
  else if (outputs.size === 0) grunt.log.write(lines);
}

/** @type {(grunt: any, config: import('../config').Config) => Promise<Trace>} */
async function traceOrFail(grunt, { entries, options }) {
  const traced = await trace(entries, options);
  const errors = traced.diagnostics.filter(({ severity }) => severity === 'error');
  for (const warning of traced.diagnostics.filter(({ severity }) => severity !== 'error')) {
    grunt.log.writeln(`Note: ${describeProblem(warning, process.cwd())}`);
  }
  if (errors.length > 0) throw problemsFailure(errors, process.cwd());
  return traced;
}

/** @type {(traced: Trace, config: import('../config').Config) => Promise<void>} */
async function failIfBreaking(traced, config) {
  const { describeFinding, findingsOf, loadChecks } = require('./host-findings');
  const { checks } = await loadChecks(config, { root: config.options.cwd, options: { breaking: true, rules: false } });
  const errors = findingsOf(traced, checks, ['early-read', 'cycle']).filter(({ severity }) => severity === 'error');
  if (errors.length > 0)
    throw failure('cycle', errors.map((error) => describeFinding(error, process.cwd())).join('\n'));
}

/** @type {(traced: Trace, cwd: string, own: OwnOptions, source: string) => string[]} */
function wantedFiles(traced, cwd, { only = SCRIPT, lazy = true }, source) {
  const how = { dot: true, label: `${source}: only` };
  const narrowsScripts = compileFilespecs(only, { ...how, fromEverything: true }).rule.start;
  const isWanted = matcher(narrowsScripts ? [SCRIPT, ...[only].flat()] : only, how);
  const root = fs.realpathSync.native(cwd);
  return traced.loadOrder({ lazy }).filter((file) => isWanted(relativeName(root, file)));
}

/** @type {(files: string[], own: OwnOptions) => string} */
function concatenate(files, { separator }) {
  const parts = files.map((file) => {
    const isScript = SCRIPT.test(file);
    const text = readText(file);
    // A hashbang is only legal at the very start, and a script may end without a semicolon, or in a comment.
    return { text: isScript && file !== files[0] ? text.replace(/^#!/, '//') : text, end: isScript ? '\n;\n' : '\n' };
  });
  return parts.map(({ text, end }, index) => (index === parts.length - 1 ? text : text + (separator ?? end))).join('');
}

/**
 * Grunt reads a config value as a template and then as a glob, which would run `<% %>` and lose `[id].js`.
 * @param {string} name
 */
function asPattern(name) {
  const escaped = name.replace(/[*?[]|<(?=%)|(?<=[!+@])\(/g, '[$&]').replace(/\{/g, '\\{');
  return /^[!#]/.test(escaped) ? `./${escaped}` : escaped;
}

module.exports = { runTarget };
