'use strict';
// What a saved Project has beside a saved Trace. docs/saved-trees.md has the format.
const { isObject } = require('../options');
const saved = require('../trace/saved');
const { STATE } = require('../trace/state');
const { expect } = require('../tree/saved');
const { STORE } = require('../tree/store');

/**
 * @typedef {import('./index').Project} Project
 * @typedef {import('../base/native-types').ProjectList} ProjectList
 */

/** @type {ProjectList[]} Without the disk they could not be worked out again. */
const LISTS = ['roots', 'unusedFiles', 'unusedExports', 'unusedPackages', 'unlistedPackages', 'testSetUp'];

/**
 * @template {{ trace: object }} Json
 * @param {Json} json
 * @param {(name: ProjectList) => unknown[]} list
 */
function withLists(json, list) {
  const project = Object.fromEntries(LISTS.map((name) => [name, list(name)]));
  return { ...json, trace: { ...json.trace, version: saved.PROJECT_VERSION, project } };
}

/** @type {(empty: Project, json: import('../tree/saved').Saved) => Project} */
function reopen(project, json) {
  saved.reopen(project, json);
  const lists = json.trace.project;
  const isWhole = isObject(lists) && LISTS.every((name) => Array.isArray(lists[name]));
  expect(isWhole, `\`trace.project\` must hold the lists ${LISTS.join(', ')}`);
  project[STATE].savedLists = lists;
  return project;
}

/**
 * The tests that a runner loads after any of these files.
 * @type {(project: Project, files: string[]) => Uint32Array}
 */
function testsAfter(project, files) {
  const affected = new Set(files);
  /** @type {{ path: string, tests: string[] }[]} */
  const setUp = project[STATE].savedLists?.testSetUp ?? [];
  const tests = setUp.filter((file) => affected.has(file.path)).flatMap((file) => file.tests);
  return Uint32Array.from(tests.flatMap((test) => project[STORE].ids.get(test) ?? []));
}

module.exports = { reopen, testsAfter, withLists };
