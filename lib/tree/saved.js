'use strict';
// Reads what `Tree#toString` wrote, here or in mako-tree. docs/saved-trees.md has the format.
const { failure, invalid, show } = require('../base/errors');
const { File } = require('./file');
const native = require('../base/native');
const { isObject } = require('../options');
const { STORE } = require('./store');

/** @typedef {{ files: any[], dependencies: unknown[], trace?: any }} Saved */

const TIMESTAMP = /^(?:\d{4}|[+-]\d{6})-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/;

/** @type {(holds: unknown, cause: string) => asserts holds} */
function expect(holds, cause) {
  if (!holds) throw failure('invalid-tree', `This is not a saved tree: ${cause}`);
}

/** @type {(input: string | Uint8Array) => Saved} */
function read(input) {
  const saved = parse(input);
  const hasKeys = isObject(saved) && Array.isArray(saved.files) && Array.isArray(saved.dependencies);
  expect(hasKeys, 'it must be an object with the arrays `files` and `dependencies`');
  return saved;
}

/**
 * Adds the saved files to an empty tree, and gives the links that are to be made between them.
 * @type {(tree: import('./tree').Tree, saved: Saved) => [parent: number, child: number][]}
 */
function fill(tree, saved) {
  const store = tree[STORE];
  for (const [at, object] of saved.files.entries()) {
    expect(!Array.isArray(object?.history) || 'path' in object, 'mako-tree 1.x wrote it, and only 0.x is read');
    expect(typeof object?.path === 'string', `files[${at}] has no path`);
    expect(!tree.hasFile(object.path), `it lists ${object.path} twice`);
    store.add(File.fromObject(revive(object), tree));
  }
  return saved.dependencies.map((pair, at) => {
    const isPair = Array.isArray(pair) && pair.length >= 2 && tree.hasFile(pair[0]) && tree.hasFile(pair[1]);
    if (!isPair) expect(false, `dependencies[${at}] is ${show(pair)}, not a pair of its files`);
    return [store.idOf(pair[1]), store.idOf(pair[0])];
  });
}

/** @param {unknown} input */
function parse(input) {
  if (typeof input !== 'string' && !ArrayBuffer.isView(input)) {
    throw invalid(`A saved tree is a string or a Buffer, not ${show(input)}`);
  }
  try {
    return JSON.parse(
      typeof input === 'string' ? input.replace(/^\uFEFF/, '') : native.decode(/** @type {Buffer} */ (input)),
    );
  } catch (cause) {
    const reason = /** @type {Error} */ (cause).message;
    throw failure('invalid-tree', `This is not a saved tree, or it was cut short: ${reason}`, { cause });
  }
}

/**
 * Brings back a file's Buffers and Dates. It keeps its own stack, since JSON may nest deeper than calls can.
 * @template {Record<string, any>} SavedFile
 * @param {SavedFile} file
 */
function revive(file) {
  /** @type {[holder: Record<string, any>, isText: boolean][]} */
  const waiting = [[file, false]];
  for (const [holder, withinText] of waiting) {
    for (const [key, value] of Object.entries(holder)) {
      const isText = withinText || (holder === file && (key === 'contents' || key === 'path'));
      if (typeof value === 'string') {
        if (!isText && TIMESTAMP.test(value) && new Date(value).toJSON() === value) holder[key] = new Date(value);
      } else if (isSavedBuffer(value)) holder[key] = Buffer.from(value.data);
      else if (typeof value === 'object' && value !== null) waiting.push([value, isText]);
    }
  }
  return file;
}

/** @param {any} value */
const isSavedBuffer = (value) =>
  value?.type === 'Buffer' &&
  Array.isArray(value.data) &&
  Object.keys(value).length === 2 &&
  value.data.every((/** @type {any} */ byte) => (byte & 255) === byte);

module.exports = { expect, fill, read };
