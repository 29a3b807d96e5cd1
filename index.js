'use strict';
const { File } = require('./lib/file.js');
const { Trace } = require('./lib/trace.js');
const { trace, traceSync } = require('./lib/tracing.js');
const { Tree } = require('./lib/tree.js');

// One assignment each, because that is how Node finds the names that ESM may import.
module.exports = Tree;
module.exports.Tree = Tree;
module.exports.File = File;
module.exports.Trace = Trace;
module.exports.trace = trace;
module.exports.traceSync = traceSync;

// Loaded on first use, to keep start-up short.
/** @type {typeof import('./lib/analyze').analyze} */
module.exports.analyze = (source, options) => require('./lib/analyze.js').analyze(source, options);
/** @type {typeof import('./lib/analyze').findFiles} */
module.exports.findFiles = (patterns, options) => require('./lib/analyze.js').findFiles(patterns, options);
/** @type {typeof import('./lib/watch').watch} */
module.exports.watch = (entries, options) => require('./lib/watch.js').watch(entries, options);
