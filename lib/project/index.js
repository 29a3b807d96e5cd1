'use strict';
// A trace of a whole checkout, which finds its own entries.
const native = require('../base/native.js');
const { readOptions, readPaths } = require('../options/index.js');
const { STORE } = require('../tree/store.js');
const { REOPEN_TRACE, Tree } = require('../tree/tree.js');
const { STATE, adopt } = require('../trace/state.js');
const { Trace } = require('../trace/trace.js');
const { Tracer } = require('../trace/tracer.js');

/**
 * @typedef {import('../../index').ProjectOptions} ProjectOptions
 * @typedef {import('../base/native-types').ProjectList} ProjectList
 */

/** index.d.ts describes each member. */
class Project extends Trace {
  get diagnostics() {
    this[STATE].diagnostics ??= [...list(this, 'diagnostics'), ...super.diagnostics];
    return super.diagnostics;
  }

  roots() {
    return list(this, 'roots');
  }

  unusedFiles() {
    return list(this, 'unusedFiles');
  }

  unusedExports() {
    return list(this, 'unusedExports');
  }

  unusedPackages() {
    return list(this, 'unusedPackages');
  }

  unlistedPackages() {
    return list(this, 'unlistedPackages');
  }

  inputs() {
    const { files, folders } = super.inputs();
    return { files, folders: [...new Set([...folders, ...list(this, 'folders')])].sort() };
  }

  /** @type {(paths: string | string[], options?: { byName?: boolean }) => string[]} */
  affected(paths, options) {
    const files = super.affected(paths, options);
    const [store, { findings }] = [this[STORE], this[STATE]];
    const ids = Uint32Array.from(files, (file) => store.idOf(file));
    const tests =
      findings instanceof native.Snapshot
        ? native.testsAfter(findings, ids)
        : require('./saved.js').testsAfter(this, files);
    return tests.length === 0 ? files : super.affected([paths, store.pathsOf(tests)].flat(), options);
  }

  toJSON() {
    return require('./saved.js').withLists(super.toJSON(), (name) => list(this, name));
  }
}

/** @type {(project: Project, name: ProjectList) => any[]} */
function list(project, name) {
  const { findings, savedLists } = project[STATE];
  if (findings instanceof native.Snapshot) return JSON.parse(native.projectList(findings, name));
  return structuredClone(savedLists?.[name] ?? []);
}

const reopenTrace = Tree[REOPEN_TRACE];
Tree[REOPEN_TRACE] = (saved) =>
  saved.trace?.project === undefined ? reopenTrace(saved) : require('./saved.js').reopen(new Project(), saved);

/**
 * @param {ProjectOptions} [given]
 * @param {boolean} [givenOnly] Trace only `entries`, as `trace` would, but with all that is known of their project.
 * @returns {import('../options').Request}
 */
function readProjectRequest(given = {}, givenOnly = false) {
  const { options, callbacks } = readOptions(given, { packages: givenOnly }, PROJECT_OPTIONS);
  const project = { production: given.production ?? false, givenOnly };
  return { entries: readPaths(given.entries ?? [], 'Option entries'), options: { ...options, project }, callbacks };
}

/** @type {Record<string, import('../options').Kind>} */
const PROJECT_OPTIONS = {
  entries: ['paths', () => true],
  production: ['true or false', (value) => typeof value === 'boolean'],
};

/** @type {(options?: ProjectOptions, givenOnly?: boolean) => Promise<Project>} */
async function start(options, givenOnly) {
  const request = readProjectRequest(options, givenOnly);
  const tracer = new Tracer(request);
  return adopt(new Project(), await tracer.run(options), { request, tracer });
}

/** @type {(options?: ProjectOptions, givenOnly?: boolean) => Project} */
function startSync(options, givenOnly) {
  const request = readProjectRequest(options, givenOnly);
  const tracer = new Tracer(request);
  return adopt(new Project(), tracer.runSync(options), { request, tracer });
}

module.exports = { Project, start, startSync };
