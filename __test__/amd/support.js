'use strict';
const { traceSync } = require('../..');
const { depsScan } = require('../../lib/systems/dojo');
const { makeProject } = require('../support/project');

const EMPTY = 'define({});';

const needing = (...ids) => `define(${JSON.stringify(ids)}, function () {});`;

/** `{ name: EMPTY }` for each name. */
const modules = (...names) => Object.fromEntries(names.map((name) => [`${name}.js`, EMPTY]));

/** Enough of Dojo for its plugins to resolve. */
const DOJO = modules(
  ...['main', 'text', 'i18n', 'has', 'domReady', 'require', 'loadInit'].map((name) => `dojo/${name}`),
);

/** Short forms of a trace's answers. */
function viewOf(project, trace) {
  const target = (edge) => (edge.path ? project.short(edge.path) : `${edge.state}:${edge.specifier}`);
  return {
    ...project,
    trace,
    file: (name) => trace.getFile(project.at(name)),
    /** Where a file's edges lead, with `~` before a lazy one. */
    needs: (name = 'main.js') =>
      trace.edgesOf(project.at(name)).map((edge) => (edge.when === 'lazy' ? '~' : '') + target(edge)),
    problems: () =>
      trace.diagnostics.map((it) => `${project.short(it.path)}:${it.line ?? ''} ${it.severity} ${it.code}`),
  };
}

function traced(files, options, entry = 'main.js') {
  const project = makeProject(files);
  return viewOf(project, traceSync(entry, { cwd: project.root, ...options }));
}

async function scanned(files, profile) {
  const project = makeProject({ ...DOJO, ...files });
  return viewOf(project, await depsScan({ basePath: project.root, packages: ['dojo', 'app'], ...profile }));
}

module.exports = { DOJO, EMPTY, modules, needing, scanned, traced, viewOf };
