'use strict';
const { readRequest } = require('../options');
const { STATE } = require('./state');

/**
 * Traces afresh with other entries or options, into the same Trace. No update may be under way.
 * @param {import('../../index').Trace} trace
 * @param {string[]} entries
 * @param {import('../../index').TraceOptions} options
 */
function retrace(trace, entries, options) {
  const state = /** @type {import('./trace').Trace} */ (/** @type {unknown} */ (trace))[STATE];
  Object.assign(state, { request: readRequest(entries, options), tracer: undefined });
  return trace.update([]);
}

module.exports = { retrace };
