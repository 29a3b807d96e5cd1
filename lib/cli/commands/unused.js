'use strict';
const { invalid } = require('../../base/errors.js');
const { FILE_LIST_FLAGS } = require('../report');
const { inclusions, scopeOf } = require('../scope');
const { reportOnTrace } = require('../tracing');

/** @type {import('../types').Command} */
module.exports = {
  flags: {
    in: { value: 'glob', list: 'globs', about: 'The files or folders to look at; a leading ! leaves files out' },
    ...FILE_LIST_FLAGS,
  },
  traces: true,
  run(call) {
    const patterns = call.flags.in;
    if (!patterns) throw invalid("unused needs --in <glob>, such as --in src or --in 'src/**/*.ts'.");
    return reportOnTrace(call, (trace) => ({ files: unusedFiles(trace, patterns) }));
  },
};

/**
 * @param {import('../../../index').Trace} trace
 * @param {string[]} patterns
 */
function unusedFiles(trace, patterns) {
  const candidates = inclusions(patterns).flatMap((pattern) => {
    const found = require('../../trace/analyze').findFiles([pattern], { cwd: process.cwd() });
    if (found.length === 0) throw invalid(`--in ${pattern} matches no file.`);
    return found;
  });
  // A file that --files keeps out of the graph is still used by whatever imports it.
  const used = new Set(trace.getFiles().flatMap((file) => [file, ...trace.edgesOf(file).map(({ path }) => path)]));
  const isKept = scopeOf(patterns);
  return [...new Set(candidates)].filter((file) => !used.has(file) && isKept(file)).sort();
}
