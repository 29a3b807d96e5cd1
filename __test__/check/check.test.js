'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Tree, traceProjectSync, traceSync } = require('../..');
const { check } = require('../../lib/check');
const { makeProject } = require('../support/project');
const { traced } = require('../support/tracing');
const { EVERY_KIND, RULES } = require('./sample');

const { root, short } = makeProject(EVERY_KIND);
const project = traceProjectSync({ cwd: root });
const listed = (trace, options) =>
  check(trace, options).findings.map(
    ({ severity, kind, path, line }) => `${severity} ${kind} ${short(path)}:${line ?? ''}`,
  );

test('a project gives every kind of finding, errors first', () => {
  assert.deepEqual(listed(project, { rules: RULES }), [
    'error diagnostic src/main.js:4',
    'error early-read src/b.js:2',
    'error cycle src/b.js:1',
    'warning unlisted-package src/main.js:3',
    'warning unused-package package.json:3',
    'warning unused-file src/old.js:',
    'warning unused-export src/a.js:4',
    'info rule src/main.js:2',
  ]);
});

test('what a trace cannot tell is said to be unchecked', () => {
  const trace = traceSync('src/main.js', { cwd: root });
  const unused = ['unlisted-package', 'unused-package', 'unused-file', 'unused-export'];
  assert.deepEqual(check(trace).unchecked, ['rule', ...unused]);
  const reopened = Tree.fromString(trace.toString());
  assert.deepEqual(check(reopened).unchecked, ['early-read', 'rule', ...unused]);
  assert.deepEqual(listed(reopened), ['error diagnostic src/main.js:4', 'error cycle src/b.js:1']);
  assert.throws(() => check(reopened, { rules: RULES }), { code: 'not-traced' });
});

test('kinds can be chosen, and severities changed by kind, code or rule', () => {
  const only = ['cycle', 'diagnostic', 'rule', 'unused-file'];
  const severity = { cycle: 'warning', 'unused-file': 'error', 'diagnostic/missing': 'off', 'rule/no-core': 'error' };
  assert.deepEqual(listed(project, { rules: RULES, only, severity }), [
    'error rule src/main.js:2',
    'error unused-file src/old.js:',
    'warning cycle src/b.js:1',
  ]);
  assert.equal(project.diagnostics[0].kind, undefined, "the trace's own diagnostics stay as they were");
});

test('breaking leaves out the harmless cycles, and the faults of packages are left out unless asked for', () => {
  const { trace, short } = traced({
    'main.js': "import './a.js'; import './c.js'; import 'pkg';",
    'a.js': "import './b.js'; export const a = 1;",
    'b.js': "import { a } from './a.js'; console.log(a);",
    'c.js': "import './c.js';",
    'node_modules/pkg/index.js': "require('./index.js');",
  });
  const cycles = (options) =>
    check(trace, { only: ['cycle'], ...options }).findings.map(({ files }) => short(files[0]));
  assert.deepEqual(cycles(), ['a.js', 'c.js']);
  assert.deepEqual(cycles({ breaking: true }), ['a.js']);
  assert.deepEqual(cycles({ nodeModules: true }), ['a.js', 'c.js', 'node_modules/pkg/index.js']);
});

test('a package that is neither listed nor installed is told of once', () => {
  const { root } = makeProject({ 'package.json': { main: 'a.js' }, 'a.js': "require('stray');" });
  const kinds = (options) => check(traceProjectSync({ cwd: root }), options).findings.map(({ kind }) => kind);
  assert.deepEqual([kinds(), kinds({ only: ['diagnostic'] })], [['unlisted-package'], ['diagnostic']]);
});

test('wrong options are named', () => {
  assert.throws(() => check({}), /takes a Trace/);
  assert.throws(() => check(project, { rule: {} }), /Did you mean 'rules'/);
  assert.throws(() => check(project, { only: ['cycles'] }), /Option only/);
  assert.throws(() => check(project, { severity: { cycles: 'off' } }), /Did you mean 'severity.cycle'/);
  assert.throws(() => check(project, { severity: { cycle: 'fatal' } }), /severity.cycle must be one of/);
});
