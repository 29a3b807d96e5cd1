'use strict';
// Questions about files that need no trace.
const { invalid, show } = require('../base/errors');
const { askCallbacks } = require('../options/filespecs');
const native = require('../base/native');
const { isObject, readOptions, readPaths } = require('../options');

/** @type {typeof import('../../index').analyze} */
function analyze(source, given = {}) {
  if (typeof source !== 'string' && !ArrayBuffer.isView(source)) {
    throw invalid(`The source must be a string or a Buffer, not ${show(source)}`);
  }
  if (!isObject(given)) throw invalid(`Options must be an object, not ${show(given)}`);
  const { path, ...options } = given;
  if (path !== undefined && typeof path !== 'string') throw invalid(`Option path must be a string, not ${show(path)}`);
  const request = readOptions(options);
  const { questions, ...analysis } = JSON.parse(native.analyze(source, path, JSON.stringify(request.options)));
  for (const option of ['files', 'packages'].filter((key) => request.options[key])) {
    const rule = new native.Filespecs(JSON.stringify(request.options[option]));
    for (const [at, question] of questions.entries()) {
      if (question?.option !== option) continue;
      const answers = askCallbacks(request.callbacks[option] ?? [], question.name);
      if (!rule.matches(question.name, answers)) analysis.edges[at].state = 'excluded';
    }
  }
  return analysis;
}

/** @type {typeof import('../../index').findFiles} */
const findFiles = (patterns, options) =>
  native.findFiles(readPaths(patterns, 'The patterns'), readOptions(options).options.cwd);

module.exports = { analyze, findFiles };
