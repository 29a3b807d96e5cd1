'use strict';

/** A seeded source of choices, so that a failing property test fails the same way again. */
function seeded(seed) {
  let state = (seed * 7919 + 1) % 2147483647;
  const below = (limit) => {
    state = (state * 48271) % 2147483647;
    return state % limit;
  };
  return { below, pick: (list) => list[below(list.length)] };
}

module.exports = { seeded };
