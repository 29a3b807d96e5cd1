'use strict';

/**
 * The known name that `word` is most likely a slip for, if any is close.
 * @param {string} word
 * @param {readonly string[]} known
 */
function closest(word, known) {
  const { distance } = require('fastest-levenshtein');
  const scored = known.map((name) => ({ name, edits: distance(word.toLowerCase(), name.toLowerCase()) }));
  const close = scored.filter(({ name, edits }) => edits <= Math.min(2, name.length / 2));
  return close.sort((a, b) => a.edits - b.edits)[0]?.name;
}

module.exports = { closest };
