'use strict';
const { traceSync } = require('../..');
const { makeProject } = require('./project');

/** Writes a project and traces it, by default from its first file. The results name files by their short paths. */
function traced(files, { entry = Object.keys(files)[0], ...options } = {}) {
  const project = makeProject(files);
  const trace = traceSync(entry, { cwd: project.root, ...options });
  const target = (edge) => (edge.state === 'resolved' ? project.short(edge.path) : `${edge.state}:${edge.specifier}`);
  const edgesOf = (name = trace.entries()[0]) => trace.edgesOf(name);
  return {
    ...project,
    trace,
    files: trace.getFiles().map(project.short),
    /** Where each edge of a file leads. */
    targets: (name) => edgesOf(name).map(target),
    /** Each edge of a file as `when kind target`. */
    edges: (name) => edgesOf(name).map((edge) => `${edge.when} ${edge.kind} ${target(edge)}`),
    order: (orderOptions) => trace.loadOrder(orderOptions).map(project.short),
    cycles: (cycleOptions) => trace.cycles(cycleOptions).map((cycle) => cycle.files.map(project.short).sort()),
    /** Each diagnostic as `severity code file:line:column`. */
    problems: trace.diagnostics.map(({ severity, code, path, line, column }) => {
      return `${severity} ${code} ${[project.short(path), line, column].filter(Boolean).join(':')}`;
    }),
  };
}

/** Empty files with these names. */
const empty = (...names) => Object.fromEntries(names.map((name) => [name, '']));

/** All that a trace can tell, as plain data to compare. */
const everythingIn = (trace) => ({
  files: trace.getFiles({ objects: true }).map(({ path, entry, format, name }) => ({ path, entry, format, name })),
  edges: trace.getFiles().map((file) => trace.edgesOf(file)),
  links: trace.getFiles().map((file) => [trace.dependenciesOf(file), trace.dependantsOf(file)]),
  order: trace.loadOrder(),
  cycles: trace.cycles(),
  diagnostics: trace.diagnostics,
});

module.exports = { empty, everythingIn, traced };
