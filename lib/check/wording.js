'use strict';
// How findings are put into words, wherever they are shown.

/** @typedef {(file: string) => string} Namer Gives a path as the reader should see it. */

const MOST_STEPS = 7;

/**
 * @param {number} count
 * @param {string} noun
 */
const counted = (count, noun) => `${count} ${noun}${count === 1 ? '' : 's'}`;

/**
 * Names joined by arrows. A long chain loses its middle.
 * @param {string[]} names
 */
function chainOf(names) {
  const shown =
    names.length > MOST_STEPS ? [...names.slice(0, 3), `(${names.length - 6} more)`, ...names.slice(-3)] : names;
  return shown.join(' → ');
}

/** @type {(read: import('../../index').EarlyRead, nameOf: Namer) => string} */
function describeRead({ name, declaredIn, effect, certain }, nameOf) {
  const [file, is] = [nameOf(declaredIn), certain ? 'is' : 'may be'];
  if (name === '*') return `${file} ${is} read before it has run`;
  if (effect === 'stale') return `'${name}' ${is} taken from an exports object that ${file} goes on to replace`;
  return `'${name}' ${is} read before ${file} has set it, which ${effect === 'throws' ? 'throws' : 'gives undefined'}`;
}

/**
 * How to be rid of an import, where that is plain.
 * @type {(cut: import('../../index').CutImport, nameOf: Namer) => string | undefined}
 */
function hintFor({ ease, instead = [] }, nameOf) {
  if (ease === 'type') return 'only a type: write `import type`';
  if (ease === 'deferrable') return 'used only in functions: load it there, or pass it in';
  if (ease !== 'barrel') return undefined;
  const names =
    instead.length > 3 ? [...instead.slice(0, 2).map(nameOf), `${instead.length - 2} more`] : instead.map(nameOf);
  return `import from ${names.join(', ').replace(/, (?!.*, )/, ' and ')}, not the barrel`;
}

module.exports = { chainOf, counted, describeRead, hintFor };
