'use strict';
const { readRequest } = require('./options');
const { Trace, adopt } = require('./trace');
const { Tracer } = require('./tracer');

/** @typedef {import('../index').TraceOptions} TraceOptions */

/**
 * Traces into a subclass of Trace, for a format that offers more than its queries.
 * @template {Trace} Result
 * @param {new () => Result} Subclass
 * @param {string | string[]} entries
 * @param {TraceOptions} [options]
 */
async function traceAs(Subclass, entries, options) {
  const request = readRequest(entries, options);
  const tracer = new Tracer(request);
  return adopt(new Subclass(), await tracer.run(options), { request, tracer });
}

/** @type {(entries: string | string[], options?: TraceOptions) => Promise<Trace>} */
const trace = (entries, options) => traceAs(Trace, entries, options);

/** @type {(entries: string | string[], options?: TraceOptions) => Trace} */
function traceSync(entries, options) {
  const request = readRequest(entries, options);
  const tracer = new Tracer(request);
  return adopt(new Trace(), tracer.runSync(options), { request, tracer });
}

module.exports = { trace, traceAs, traceSync };
