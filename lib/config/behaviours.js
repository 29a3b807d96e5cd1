'use strict';
// The ways in which a child's value derives from its parent's. None changes its arguments.

/** @typedef {(parent: any, child: any, ...context: unknown[]) => any} Behaviour */

/** @type {(value: unknown) => any[]} */
const arrayize = (value) => (Array.isArray(value) ? value : value === null || value === undefined ? [] : [value]);

/**
 * Whether a value is a list that begins with the marker `[null]`.
 * @param {unknown} value
 * @returns {value is any[]}
 */
const resets = (value) =>
  Array.isArray(value) && Array.isArray(value[0]) && value[0].length === 1 && value[0][0] === null;

/** @type {(value: any) => any} */
const withoutReset = (value) =>
  resets(value) ? withoutReset(value.slice(1)) : Array.isArray(value) ? [...value] : value;

/**
 * Object literals, from any realm, as opposed to RegExps, signals and other instances.
 * @param {unknown} value
 * @returns {value is Record<string, any>}
 */
function isPlainObject(value) {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/**
 * The keys that an object sets. `__proto__` is dropped, as it would turn into a prototype in someone's later copy.
 * @param {object} object
 * @returns {[string, any][]}
 */
const settingsOf = (object) =>
  Object.entries(object).filter(([key, value]) => value !== undefined && key !== '__proto__');

/** @type {Behaviour} */
function arrayizeConcat(parent, child, ...context) {
  const inherited = withoutReset(arrayize(parent));
  if (typeof child === 'function') return withoutReset(child(inherited, ...context));
  return resets(child) ? withoutReset(child) : [...inherited, ...arrayize(child)];
}

/** @type {Behaviour} */
function arrayizeUniqueConcat(parent, child, ...context) {
  const result = arrayizeConcat(parent, child, ...context);
  return Array.isArray(result) ? [...new Set(result)] : result;
}

/** @type {Behaviour} */
function arraysConcatOrOverwrite(parent, child, ...context) {
  if (typeof child === 'function' || (Array.isArray(parent) && Array.isArray(child))) {
    return arrayizeConcat(parent, child, ...context);
  }
  return withoutReset(child === undefined ? parent : child);
}

/** @type {Behaviour} */
function dependenciesBindings(parent, child, ...context) {
  const inherited = addBindings({}, parent);
  if (typeof child === 'function') return addBindings({}, child(inherited, ...context));
  return addBindings(resets(child) ? {} : inherited, child);
}

/**
 * @param {Record<string, string[]>} formal
 * @param {unknown} depsVars In the formal shape or a shortcut.
 * @returns {Record<string, string[]>}
 */
function addBindings(formal, depsVars) {
  const bindings = new Map(Object.entries(formal));
  for (const item of withoutReset(arrayize(depsVars))) {
    const declared = typeof item === 'string' ? { [item]: [] } : item;
    if (!isPlainObject(declared)) continue;
    for (const [name, identifiers] of Object.entries(declared)) {
      bindings.set(name, arrayize(arrayizeUniqueConcat(bindings.get(name), identifiers)));
    }
  }
  bindings.delete('__proto__');
  return Object.fromEntries(bindings);
}

module.exports = {
  arrayizeConcat,
  arrayizeUniqueConcat,
  arraysConcatOrOverwrite,
  dependenciesBindings,
  arrayize,
  isPlainObject,
  resets,
  settingsOf,
  withoutReset,
};
