'use strict';
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { test } = require('node:test');
const { cliProject } = require('../cli/run');
const { fileOf, installFramework, projectFiles, running } = require('./project');

const projectThatRuns = (code) => installFramework(cliProject(projectFiles({ 'app.Application': running(code) })));

test('qooxdoo --out writes a script that Node runs', () => {
  const project = projectThatRuns('console.log("debug", qx.core.Environment.get("qx.debug"));');
  const { status, stdout, stderr } = project.cli('qooxdoo', '--target', 'build', '--out', 'dist/app.js');
  assert.deepEqual([status, stdout], [0, '']);
  assert.match(stderr, /^Wrote dist\/app\.js, from \d+ class files\.\n$/);
  assert.equal(execFileSync(process.execPath, [project.at('dist/app.js')], { encoding: 'utf8' }), 'debug false\n');
});

test('qooxdoo --json lists the classes, and the other commands take a compile.json', () => {
  const project = projectThatRuns('');
  const { classes, files, out } = JSON.parse(project.cli('qooxdoo', 'compile.json', '--json').stdout);
  assert.equal(files[classes.indexOf('app.Application')], fileOf('app.Application'));
  assert.equal(out, null);
  assert.deepEqual(project.cli('order', 'compile.json').lines, files);
});

test('qooxdoo writes nothing over an error, or over its own input', () => {
  const broken = projectThatRuns('oops(');
  broken.write({ 'app.js': 'earlier' });
  const { status, stderr } = broken.cli('qooxdoo', '--out', 'app.js');
  assert.equal(status, 1);
  assert.match(stderr, /Application\.js:1:\d+: error: .*\nNo script was written/);
  assert.equal(fs.readFileSync(broken.at('app.js'), 'utf8'), 'earlier');

  const project = projectThatRuns('');
  for (const input of ['compile.json', fileOf('app.Application')]) {
    assert.equal(project.cli('qooxdoo', '--out', input).status, 2);
  }
  assert.equal(project.cli('qooxdoo', '--application', 'other').status, 2);
});
