'use strict';
// Checks filespecs and compiles them to a rule that the addon evaluates. Only functions stay on this side.
const { isRegExp } = require('node:util').types;
const { failure, invalid, show } = require('../base/errors');

/**
 * @typedef {{ source: string, flags: string }} Pattern
 * @typedef {{ pattern: Pattern } | { callback: number } | { rule: Rule }} Test
 * @typedef {{ start: boolean, items: { exclude: boolean, test: Test }[] }} Rule
 * @typedef {(name: string) => boolean} Callback
 * @typedef {object} CompileOptions
 * @property {boolean} [dot] Wildcards match dot names, `**` also spans `..`, and a leading `./` is ignored.
 * @property {boolean} [fromEverything] A list that begins with an exclusion starts from "yes".
 * @property {string} [label] What errors call these filespecs.
 */

// Well inside the nesting that the addon's JSON reader accepts.
const MAX_DEPTH = 20;

/**
 * Where a config file's functions were written, for errors thrown long after it was read.
 * @type {WeakMap<Function, string>}
 */
const origins = new WeakMap();

/**
 * @param {unknown} specs
 * @param {CompileOptions} [options]
 * @returns {{ rule: Rule, callbacks: Callback[] }}
 */
function compileFilespecs(specs, { dot = false, fromEverything = false, label = 'filespecs' } = {}) {
  /** @type {Callback[]} */
  const callbacks = [];

  /** @type {(list: unknown[], depth: number) => Rule} */
  const compileList = (list, depth) => {
    if (depth > MAX_DEPTH) throw invalid(`${label}: lists nest more than ${MAX_DEPTH} deep, or one holds itself`);
    /** @type {Rule['items']} */
    const items = [];
    list.forEach((spec, index) => {
      if (spec === '!' || spec === null || spec === undefined) return;
      const marked = typeof spec === 'string' && spec.startsWith('!');
      const test = compileTest(marked ? spec.slice(1) : spec, depth);
      // A list with no items never matches, so it must not count as the first item either.
      if ('rule' in test && test.rule.items.length === 0) return;
      items.push({ exclude: marked || list[index - 1] === '!', test });
    });
    return { start: fromEverything && items[0]?.exclude === true, items };
  };

  /** @type {(spec: unknown, depth: number) => Test} */
  const compileTest = (spec, depth) => {
    if (typeof spec === 'string') return { pattern: require('./glob-pattern').globPattern(spec, dot, label) };
    if (isRegExp(spec)) return { pattern: statelessPattern(spec) };
    if (Array.isArray(spec)) return { rule: compileList(spec, depth + 1) };
    if (typeof spec === 'function') return { callback: callbacks.push(guarded(spec, origins.get(spec) ?? label)) - 1 };
    throw invalid(`${label}: ${show(spec)} is not a glob, a RegExp, a function or a list of them`);
  };

  return { rule: compileList(Array.isArray(specs) ? specs : [specs], 0), callbacks };
}

/**
 * @param {RegExp} regExp
 * @returns {Pattern}
 */
function statelessPattern({ source, flags, sticky }) {
  return { source: sticky ? `(?<![\\s\\S])(?:${source})` : source, flags: flags.replace(/[dgy]/g, '') };
}

/**
 * @param {Function} callback
 * @param {string} label
 * @returns {Callback}
 */
function guarded(callback, label) {
  return (name) => {
    try {
      return callback(name) === true;
    } catch (cause) {
      throw failure('callback-failed', `${label}: a function threw for ${name}: ${reasonOf(cause)}`, { cause });
    }
  };
}

/**
 * What a user's code threw, which need not be an Error.
 * @param {any} thrown
 * @returns {string}
 */
const reasonOf = (thrown) => (typeof thrown?.message === 'string' ? thrown.message : show(thrown));

/**
 * Checks filespecs where they are written, so that this error and later ones from their functions name that place.
 * @param {unknown} specs
 * @param {string} label
 */
function declareFilespecs(specs, label) {
  compileFilespecs(specs, { label });
  for (const spec of [specs].flat(MAX_DEPTH + 1)) {
    if (typeof spec === 'function') origins.set(spec, label);
  }
}

/**
 * @param {Callback[]} callbacks
 * @param {string} name
 */
const askCallbacks = (callbacks, name) => callbacks.map((callback) => callback(name));

/**
 * @param {unknown} specs
 * @param {CompileOptions} [options]
 * @returns {Callback} Takes a name with `/` between its folders.
 */
function matcher(specs, options) {
  const { Filespecs } = require('../base/native');
  const { rule, callbacks } = compileFilespecs(specs, options);
  const compiled = new Filespecs(JSON.stringify(rule));
  return (name) => compiled.matches(name, askCallbacks(callbacks, name));
}

module.exports = { compileFilespecs, declareFilespecs, askCallbacks, matcher, reasonOf };
