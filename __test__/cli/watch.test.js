'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { cliProject } = require('./run');

test('--watch answers after each change, outlives a broken edit, and stops on an interrupt', async (t) => {
  const { start, write } = cliProject({ 'main.js': '', 'a.js': '' });
  const { child, expect, status } = start(t, 'main.js', '--watch', '--json');
  await expect('stdout', /^\["main\.js"\]\n/);

  write({ 'main.js': "import './nope.js';" });
  await expect('stderr', /main\.js:1:\d+: error: /);
  write({ 'main.js': "import './a.js';" });
  await expect('stdout', /^\["a\.js","main\.js"\]\n/m);

  child.kill('SIGINT');
  assert.equal(await status, process.platform === 'win32' ? null : 0);
});

test('--watch keeps the file of --out current', async (t) => {
  const { start, write, at } = cliProject({ 'main.js': '', 'a.js': '' });
  const { expect } = start(t, 'graph', 'main.js', '--watch', '--out', 'graph.dot');
  await expect('stderr', /Wrote[\s\S]*Watching/);
  write({ 'main.js': "import './a.js';" });
  await expect('stderr', /Wrote/);
  assert.match(fs.readFileSync(at('graph.dot'), 'utf8'), /"main\.js" -> "a\.js"/);
});

test('--watch waits for an entry that has gone', async (t) => {
  const { start, write, at } = cliProject({ 'main.js': '', 'a.js': '' });
  const { expect } = start(t, 'main.js', '--watch');
  await expect('stderr', /Watching/);
  fs.rmSync(at('main.js'));
  await expect('stderr', /No file matches main\.js any more/);
  write({ 'main.js': "import './a.js';" });
  await expect('stdout', /a\.js\nmain\.js/);
});

test('--watch ends when nobody reads any more', async (t) => {
  const { start, write } = cliProject({ 'main.js': '', 'a.js': '' });
  const { child, expect, status } = start(t, 'main.js', '--watch');
  await expect('stdout', /main\.js/);
  child.stdout.destroy();
  write({ 'main.js': "import './a.js';" });
  assert.equal(await status, 0);
});
