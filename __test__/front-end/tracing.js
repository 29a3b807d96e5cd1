'use strict';
const { traceSync } = require('../..');
const { makeProject } = require('../support/project');

/** Writes a project and traces its first file. The views name files by their relative paths. */
function traced(files, options = {}) {
  const project = makeProject(files);
  const entry = Object.keys(files)[0];
  const trace = traceSync(entry, { cwd: project.root, ...options });
  const edges = (file = entry) => trace.edgesOf(project.at(file));
  const target = (edge) => (edge.path ? project.short(edge.path) : `${edge.state} ${edge.specifier}`);
  return {
    ...project,
    trace,
    edges,
    targets: (file) => edges(file).map(target),
    described: (file) => edges(file).map((edge) => `${edge.when} ${edge.kind} ${target(edge)}`),
    places: (file) => edges(file).map((edge) => `${edge.line}:${edge.column}`),
    order: (settings) => trace.loadOrder(settings).map(project.short),
    files: () => trace.getFiles().map(project.short).sort(),
    problems: () => trace.diagnostics.map((item) => `${item.severity} ${item.code} ${item.line}:${item.column}`),
  };
}

/** Empty files with these names. */
const blank = (...names) => Object.fromEntries(names.map((name) => [name, '']));

module.exports = { traced, blank };
