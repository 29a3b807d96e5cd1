'use strict';
const { traceProjectSync } = require('../..');
const { makeProject } = require('../support/project');

/** What a project finds, with short paths. */
function findingsOf(project, short) {
  return {
    roots: () => Object.fromEntries(project.roots().map(({ path, reason }) => [short(path), reason])),
    unused: () => project.unusedFiles().map(short),
    exports: () => project.unusedExports().map(({ path, name }) => `${short(path)} ${name}`),
    unusedPackages: () => project.unusedPackages().map(({ name, manifest }) => `${short(manifest)} ${name}`),
    unlisted: () => project.unlistedPackages().map(({ name, path }) => `${short(path)} ${name}`),
    targets: (file) => project.edgesOf(file).map((edge) => (edge.state === 'resolved' ? short(edge.path) : edge.state)),
    affected: (...args) =>
      project
        .affected(...args)
        .map(short)
        .sort(),
    problems: () => project.diagnostics.map(({ severity, code, path }) => `${severity} ${code} ${short(path)}`),
  };
}

/** Writes a checkout, and traces it as a project from its top, or from the folder `cwd`. */
function checkout(files, { cwd = '.', ...options } = {}) {
  const written = makeProject(files);
  const project = traceProjectSync({ cwd: written.at(cwd), ...options });
  return { ...written, project, ...findingsOf(project, written.short) };
}

/** A manifest that lists these packages. */
const listing = (...names) => ({ name: 'app', dependencies: Object.fromEntries(names.map((name) => [name, '*'])) });

module.exports = { checkout, findingsOf, listing };
