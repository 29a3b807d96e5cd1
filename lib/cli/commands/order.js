'use strict';
const { FILE_LIST_FLAGS } = require('../report');
const { reportOnTrace } = require('../tracing');

/** @type {import('../types').Command} */
module.exports = {
  flags: { 'no-lazy': { about: 'Leave out the files that are only needed later' }, ...FILE_LIST_FLAGS },
  traces: true,
  run: (call) => reportOnTrace(call, (trace) => ({ files: trace.loadOrder({ lazy: !call.flags['no-lazy'] }) })),
};
