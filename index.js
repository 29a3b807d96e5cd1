'use strict';
require('./lib/base/loader.js').speedUp(module);

const { Project, start, startSync } = require('./lib/project/index.js');
const { File } = require('./lib/tree/file.js');
const { Trace, trace, traceSync } = require('./lib/trace/trace.js');
const { Tree } = require('./lib/tree/tree.js');

// One assignment each, because that is how Node finds the names that ESM may import.
module.exports = Tree;
module.exports.Tree = Tree;
module.exports.File = File;
module.exports.Trace = Trace;
module.exports.trace = trace;
module.exports.traceSync = traceSync;
module.exports.Project = Project;
/** @param {import('./index').ProjectOptions} [options] */
module.exports.traceProject = (options) => start(options);
/** @param {import('./index').ProjectOptions} [options] */
module.exports.traceProjectSync = (options) => startSync(options);

// Loaded on first use, to keep start-up short.
/** @type {typeof import('./lib/trace/analyze').analyze} */
module.exports.analyze = (source, options) => require('./lib/trace/analyze.js').analyze(source, options);
/** @type {typeof import('./lib/trace/analyze').findFiles} */
module.exports.findFiles = (patterns, options) => require('./lib/trace/analyze.js').findFiles(patterns, options);
/** @type {typeof import('./lib/trace/watch').watch} */
module.exports.watch = (entries, options) => require('./lib/trace/watch.js').watch(entries, options);
/** @param {import('./index').ProjectOptions} [options] */
module.exports.watchProject = (options) => require('./lib/project/watch.js').watchProject(options);
