'use strict';
// Takes the modules that common calls need from the bundles that scripts/bundle.js made, in half the time that Node
// takes to load them one by one. A module whose file is no longer as it was bundled is left to Node, like any other.
// All live in `require.cache`, so each has one instance, whoever loads it.
const fs = require('node:fs');
const path = require('node:path');

/**
 * @typedef {object} Bundle
 * @property {Record<string, Function>} modules By their paths in the package.
 * @property {Record<string, Record<string, [name: string, bundle: string]>>} [requests] What a request from a folder
 *   leads to. Only the first bundle has them.
 */

/** @type {any} */
const Module = module.constructor;
const ROOT = path.dirname(path.dirname(__dirname)) + path.sep;
const BUNDLES = `${ROOT}npm/native/bundles/`;
/** Bytecode serves only the Node that made it. */
const BYTECODE = `.${process.version}-${process.platform}-${process.arch}.bytecode`;

/** A bundle serves every system, so its paths have forward slashes. */
const nameOf = (/** @type {string} */ place) => place.slice(ROOT.length).replaceAll(path.sep, '/');
const placeOf = (/** @type {string} */ name) => ROOT + name.replaceAll('/', path.sep);

/** @param {string} text */
const wrap = (text) => `function (exports, require, module, __filename, __dirname) {${text}\n}`;

/** @type {Map<string, Bundle & { script: import('node:vm').Script }>} */
const opened = new Map();

/** @param {string} name */
function open(name) {
  if (!opened.has(name)) {
    const [filename, bytecode] = [`${BUNDLES}${name}.js`, BUNDLES + name + BYTECODE];
    const cachedData = fs.existsSync(bytecode) ? fs.readFileSync(bytecode) : undefined;
    const script = new (require('node:vm').Script)(fs.readFileSync(filename, 'utf8'), { filename, cachedData });
    opened.set(name, { ...script.runInThisContext(), script });
  }
  return /** @type {Bundle} */ (opened.get(name));
}

/** @type {(name: string, bundle: string) => Function | undefined} */
function currentCodeOf(name, bundle) {
  try {
    const code = open(bundle).modules[name];
    return code.toString() === wrap(fs.readFileSync(placeOf(name), 'utf8')) ? code : undefined;
  } catch {
    return undefined;
  }
}

/** @type {(parent: NodeJS.Module, request: string) => any} */
function load(parent, request) {
  const found = open('library').requests?.[nameOf(parent.path)]?.[request];
  const filename = found ? placeOf(found[0]) : '';
  const known = require.cache[filename];
  if (known?.loaded) return known.exports;
  const code = found && !known && currentCodeOf(found[0], found[1]);
  if (!code) return Module.prototype.require.call(parent, request);

  const child = Object.assign(new Module(filename, parent), { filename, paths: parent.paths });
  require.cache[filename] = child;
  try {
    code.call(child.exports, child.exports, load.bind(null, child), child, filename, child.path);
    child.loaded = true;
  } finally {
    if (!child.loaded) delete require.cache[filename];
  }
  return child.exports;
}

/**
 * Takes over what a module requires from now on. Hosts with a module system of their own, such as Jest, keep theirs.
 * @param {any} entry Its `module`.
 */
function speedUp(entry) {
  const isNode = Module?._cache && Module._cache === require.cache && !process.versions.bun && !process.versions.deno;
  if (!isNode || process.env.NODE_V8_COVERAGE || !fs.existsSync(`${BUNDLES}library.js`)) return;
  entry.require = load.bind(null, entry);
}

module.exports = { BUNDLES, BYTECODE, nameOf, opened, speedUp, wrap };
