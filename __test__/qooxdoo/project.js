'use strict';
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { traceApplication } = require('../../lib/systems/qooxdoo');
const { installed, makeProject } = require('../support/project');

const FRAMEWORK = installed('@qooxdoo/framework');

const fileOf = (name) => `source/class/${name.replaceAll('.', '/')}.js`;

/** The files of a library under `folder`. A class is given by its source, or by the body of its definition. */
function library(namespace, classes, { folder = '.', ...provides } = {}) {
  const sourceOf = (name, code) => (code.startsWith('{') ? `qx.Class.define("${name}", ${code});\n` : code);
  const manifest = {
    info: { name: namespace, version: '1.0.0' },
    provides: { namespace, encoding: 'utf-8', class: 'source/class', resource: 'source/resource', ...provides },
  };
  const sources = Object.entries(classes).map(([name, code]) => [`${folder}/${fileOf(name)}`, sourceOf(name, code)]);
  return { [`${folder}/Manifest.json`]: manifest, ...Object.fromEntries(sources) };
}

/** A compile.json for a Node application, `app.Application`. */
const compileJson = (application = {}, rest = {}) => ({
  targets: ['source', 'build'].map((type) => ({ type, outputPath: `compiled/${type}` })),
  defaultTarget: 'source',
  applications: [{ name: 'app', class: 'app.Application', type: 'node', theme: '', ...application }],
  ...rest,
});

/** The body of a Node application that runs `code`. */
const running = (code) => `{ extend: qx.application.Basic, members: { main() { ${code} } } }`;

/** Installs the framework in a project. */
function installFramework(project) {
  fs.mkdirSync(project.at('node_modules/@qooxdoo'), { recursive: true });
  fs.symlinkSync(FRAMEWORK, project.at('node_modules/@qooxdoo/framework'), 'junction');
  return project;
}

/** The files of a project with the library `app`, and a compile.json unless `files` has another. */
const projectFiles = (classes, files) => ({
  ...library('app', { 'app.Application': running(''), ...classes }),
  'compile.json': compileJson(),
  ...files,
});

/** A throwaway project with the framework installed. */
function qooxdooProject(classes, files) {
  const project = installFramework(makeProject(projectFiles(classes, files)));
  return {
    ...project,
    pathOf: (name) => project.at(fileOf(name)),
    trace: (options) => traceApplication(project.at('compile.json'), options),
    /** Runs an application's script with Node, and gives the lines that it prints. */
    boot(application) {
      project.write({ 'boot.cjs': application.script() });
      return execFileSync(process.execPath, [project.at('boot.cjs')], { encoding: 'utf8' })
        .trim()
        .split('\n');
    },
  };
}

/** A trace's diagnostics as `File.js:line code`. */
const problemsOf = (trace) =>
  trace.diagnostics.map(
    ({ path: file, line, code }) => `${[path.basename(file), line].filter(Boolean).join(':')} ${code}`,
  );

module.exports = {
  FRAMEWORK,
  compileJson,
  fileOf,
  installFramework,
  library,
  problemsOf,
  projectFiles,
  qooxdooProject,
  running,
};
