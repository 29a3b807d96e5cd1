'use strict';
// Derives one config from another, key by key.
const { failure, invalid } = require('../base/errors');
const { reasonOf } = require('../options/filespecs');
const { isPlainObject, resets, settingsOf, withoutReset } = require('./behaviours');

/**
 * @typedef {object} Policy
 * @property {Map<string, import('./behaviours').Behaviour>} behaviours By dotted key, such as `bundle.filez`.
 * @property {boolean} [byIndex] Other arrays merge by index, where they would otherwise replace their parent.
 */

const MAX_DEPTH = 64;

/**
 * @param {Record<string, any>} inherited
 * @param {import('./layers').Layer} layer
 * @param {Policy} policy
 * @returns {Record<string, any>} A new object. It may share parts with `inherited`, but no plain object with the layer.
 */
function mergeLayer(inherited, { settings, source }, { behaviours, byIndex = false }) {
  /** @type {(parent: any, child: any, keys: string[]) => any} */
  const merge = (parent, child, keys) => {
    if (keys.length > MAX_DEPTH)
      throw invalid(`${source}: ${keys.slice(0, 3).join('.')} holds itself, or nests too deep`);
    if (isPlainObject(child)) return mergeKeys({ ...(isPlainObject(parent) && parent) }, child, keys);
    if (!Array.isArray(child)) return child;
    const kept = byIndex && Array.isArray(parent) && !resets(child) ? [...parent] : [];
    return mergeKeys(kept, withoutReset(child), keys);
  };

  /** @type {(result: any, child: object, keys: string[]) => any} */
  const mergeKeys = (result, child, keys) => {
    for (const [key, value] of settingsOf(child)) {
      const parent = Object.hasOwn(result, key) ? result[key] : undefined;
      const dotted = [...keys, key].join('.');
      const behaviour = behaviours.get(dotted);
      if (!behaviour) {
        result[key] = merge(parent, value, [...keys, key]);
        continue;
      }
      try {
        result[key] = behaviour(parent, value, result, key);
      } catch (cause) {
        throw failure('callback-failed', `${source}: ${dotted}: a function failed: ${reasonOf(cause)}`, { cause });
      }
    }
    return result;
  };

  return mergeKeys({ ...inherited }, settings, []);
}

module.exports = { mergeLayer };
