'use strict';
const { invalid, show } = require('../base/errors.js');
const { WHENS } = require('../base/whens.js');
const { settled } = require('./state.js');

/** @type {(trace: import('./trace').Trace, options?: { when?: import('../../index').When[] }) => import('../../index').Cycle[]} */
function cycles(trace, options) {
  const whens = [options?.when ?? WHENS[0]].flat();
  if (!whens.every((when) => WHENS.includes(when))) {
    throw invalid(`Option when must list some of ${WHENS.join(', ')}, not ${show(options?.when)}`);
  }
  const store = settled(trace);
  const bits = whens.reduce((all, when) => all | (1 << WHENS.indexOf(when)), 0);
  /** @type {{ files: number[], example: number[] }[]} */
  const cycles = JSON.parse(store.graph.cycles(bits));
  return cycles.map(({ files, example }) => ({ files: store.pathsOf(files), example: store.pathsOf(example) }));
}

module.exports = { cycles };
