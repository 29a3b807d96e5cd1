'use strict';
// Readers for the parts of a rules file. Each gives the part as the addon takes it, or throws an error that names it.
const { failure, show } = require('../../base/errors.js');
const { isObject } = require('../../options/index.js');

/** @typedef {(value: any, place: string) => any} Reader */

/** @type {(place: string, wanted: string, value: unknown) => never} */
function refuse(place, wanted, value) {
  throw failure('bad-rules', `${place} must be ${wanted}, not ${show(value)}`);
}

/** @type {(wanted: string, holds: (value: any) => boolean) => Reader} */
const kind = (wanted, holds) => (value, place) => (holds(value) ? value : refuse(place, wanted, value));

const boolean = kind('true or false', (value) => typeof value === 'boolean');
const text = kind('a string', (value) => typeof value === 'string' && value.isWellFormed());
const count = kind('a whole number', (value) => Number.isSafeInteger(value) && value >= 0);

/** @type {(...choices: unknown[]) => Reader} */
const oneOf = (...choices) => kind(`one of ${choices.join(', ')}`, (value) => choices.includes(value));

/** @type {(item: Reader) => Reader} */
const listOf = (item) => (value, place) =>
  Array.isArray(value) ? Array.from(value, (one, at) => item(one, `${place}[${at}]`)) : refuse(place, 'a list', value);

/** @type {Reader} For what cannot change which rules are broken. */
const ignored = () => undefined;

/**
 * For a key of dependency-cruiser's that is not supported, except with the values that ask for nothing.
 * @type {(...harmless: unknown[]) => Reader}
 */
const unsupported =
  (...harmless) =>
  (value, place) => {
    if (harmless.some((allowed) => require('node:util').isDeepStrictEqual(allowed, value))) return undefined;
    throw failure('unsupported-rule', `${place} is not supported; the manual's page on check lists what is`);
  };

/** @type {Reader} The source of a RegExp, or a list of them of which any may match. An empty one sets no condition. */
function pattern(value, place) {
  const source = [value]
    .flat()
    .map((one) => (require('node:util').types.isRegExp(one) && !one.flags ? one.source : text(one, place)))
    .join('|');
  try {
    new RegExp(source);
  } catch (cause) {
    throw failure('bad-rules', `${place}: ${/** @type {Error} */ (cause).message}`, { cause });
  }
  return source || undefined;
}

/** @type {(readers: Record<string, Reader>, ...needed: string[]) => Reader} */
const object =
  (readers, ...needed) =>
  (value, place) => {
    if (!isObject(value)) refuse(place, 'an object', value);
    const within = (/** @type {string} */ key) => `${place}${place.endsWith(':') ? ' ' : '.'}${key}`;
    const given = Object.entries(value).filter(([, item]) => item !== undefined);
    const read = given.map(([key, item]) => {
      if (Object.hasOwn(readers, key)) return [key, readers[key](item, within(key))];
      const meant = require('../../base/suggest.js').closest(key, Object.keys(readers));
      const hint = meant
        ? `Did you mean ${meant}?`
        : `The keys here are: ${Object.keys(readers).join(', ') || 'none'}.`;
      throw failure('unknown-key', `${within(key)} is not supported. ${hint}`, { key });
    });
    const absent = needed.find((key) => value[key] === undefined);
    if (absent) throw failure('bad-rules', `${within(absent)} is missing`);
    return Object.fromEntries(read);
  };

/**
 * For an object that may be written as just its `path`.
 * @type {(readers: Record<string, Reader>) => Reader}
 */
const pathOr = (readers) => (value, place) =>
  isObject(value) && !require('node:util').types.isRegExp(value)
    ? object({ path: pattern, ...readers })(value, place)
    : { path: pattern(value, place) };

module.exports = { boolean, count, ignored, kind, listOf, object, oneOf, pathOr, pattern, text, unsupported };
