'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { traceSync } = require('../..');
const { updateBaseline } = require('../../lib/check');
const DeptreePlugin = require('../../lib/plugins/webpack');
const { makeProject } = require('../support/project');
const { BREAKING, HARMLESS, RULES } = require('./samples');
const { build, chains, messages } = require('./webpack-support');

const checked = (project, options) =>
  build(project, new DeptreePlugin({ cwd: project.root, failOnError: true, ...options }));

test('`breaking` reports only the cycle with an early read, and the read', async () => {
  const project = makeProject({ 'main.js': "import './a.js';\nimport './c.js';", ...HARMLESS, ...BREAKING });
  assert.equal((await checked(project)).errors.length, 4);
  const { errors, warnings } = await checked(project, { breaking: true });
  assert.deepEqual([chains(errors), warnings], [['c.js -> d.js -> c.js', 'd.js -> c.js -> d.js'], []]);
  assert.match(messages(errors).join('\n'), /^d\.js:2:13: 'size' is read before c\.js/m);
});

test('rules come from the option, the config file or their own file, with their severities', async () => {
  const project = makeProject({ 'main.js': "import './secret.js';", 'secret.js': '', 'rules.json': RULES });
  const counts = async (options) => {
    const { errors, warnings } = await checked(project, options);
    for (const text of messages([...errors, ...warnings])) assert.match(text, /^main\.js:1:8: .*no-secret/);
    return [errors.length, warnings.length];
  };
  assert.deepEqual(await counts(), [0, 0]);
  assert.deepEqual(await counts({ rules: 'rules.json' }), [1, 0]);
  assert.deepEqual(await counts({ rules: RULES, failOnError: false }), [0, 1]);
  project.write({ '.dependency-cruiser.json': RULES });
  assert.deepEqual(await counts({ rules: false }), [0, 0]);
  project.write({ 'deptree.config.json': { check: { severity: { rule: 'warning' } } } });
  assert.deepEqual(await counts(), [0, 1]);
});

test('the baseline forgives a known cycle, but not a new import on it or a new early read', async () => {
  const project = makeProject({ 'main.js': "import './c.js';", ...BREAKING, 'd.js': "import './c.js';" });
  updateBaseline(traceSync('main.js', { cwd: project.root }));
  assert.deepEqual((await checked(project)).errors, []);
  assert.equal((await checked(project, { baseline: false })).errors.length, 2);

  project.write(BREAKING);
  assert.deepEqual(
    messages((await checked(project)).errors).map((text) => text.split(' ')[1]),
    ["'size'"],
  );
  project.write({ 'd.js': "import './c.js';\nimport './main.js';" });
  assert.match(messages((await checked(project)).errors).join(), /The import of main\.js is new on a cycle/);
});
