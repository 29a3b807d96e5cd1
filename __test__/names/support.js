'use strict';
const { traced } = require('../support/tracing');

/** Writes and traces a project. `reads` has each early read as `effect name file:line`, with `?` if it is uncertain. */
function foretold(files, options) {
  const project = traced(files, options);
  const spell = ({ effect, certain, name, path, line }) =>
    `${effect}${certain ? '' : '?'} ${name} ${project.short(path)}:${line}`;
  const readsOf = (query) => project.trace.earlyReads(query).map(spell);
  return { ...project, reads: readsOf(), readsOf };
}

module.exports = { foretold };
