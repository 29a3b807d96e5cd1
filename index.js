'use strict';
const { File } = require('./lib/file');
const { Trace } = require('./lib/trace');
const { trace, traceSync } = require('./lib/tracing');
const { Tree } = require('./lib/tree');

// One assignment each, because that is how Node finds the names that ESM may import.
module.exports = Tree;
module.exports.Tree = Tree;
module.exports.File = File;
module.exports.Trace = Trace;
module.exports.trace = trace;
module.exports.traceSync = traceSync;

// Loaded on first use, to keep start-up short.
/** @type {typeof import('./lib/analyze').analyze} */
module.exports.analyze = (source, options) => require('./lib/analyze').analyze(source, options);
/** @type {typeof import('./lib/analyze').findFiles} */
module.exports.findFiles = (patterns, options) => require('./lib/analyze').findFiles(patterns, options);
/** @type {typeof import('./lib/watch').watch} */
module.exports.watch = (entries, options) => require('./lib/watch').watch(entries, options);
