'use strict';
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { test } = require('node:test');
const { pathToFileURL } = require('node:url');
const { Tree } = require('../..');
const { needsBrowser } = require('../support/browser');
const { makeProject } = require('../support/project');
const { explorer } = require('./explorer');
const { traced } = require('./samples');

const PROJECT = {
  'package.json': { main: 'src/main.js' },
  '.dependency-cruiser.json': {
    forbidden: [{ name: '<i>layers', severity: 'error', from: { path: 'model' }, to: { path: 'ui' } }],
  },
  'src/main.js': "import './model/base.js';\nimport './ui/a.js';",
  'src/model/base.js': "import '../ui/button.js';\nexport class Base {}",
  'src/ui/button.js': "import { Base } from '../model/base.js';\nexport class Button extends Base {}",
  'src/ui/a.js': "import './b.js';",
  'src/ui/b.js': "import './c.js';",
  'src/ui/c.js': "import './a.js';",
  'src/old/gone.js': '',
};

test('findings on the page', needsBrowser, async (t) => {
  const { page, surprises, open, box, boxes, section, names } = await explorer(t);
  const { root, at } = makeProject(PROJECT);
  execFileSync(process.execPath, [require.resolve('../../lib/cli/bin'), 'graph', '-q', '-o', 'graph.html'], {
    cwd: root,
  });
  const reopen = async () => {
    await page.goto('about:blank');
    await page.goto(`${pathToFileURL(at('graph.html'))}`);
  };

  await t.test('puts a cycle that breaks first, and marks its cut and its early read', async () => {
    await reopen();
    assert.deepEqual(await section('Cycles').locator('.tag').allTextContents(), ['breaks', '2 files', '3 files']);
    assert.deepEqual(await boxes('.file:has(.badge.early)'), ['src/ui/button.js']);
    await section('Cycles').getByRole('button').first().click();
    assert.equal(await page.locator('.focused .arrow.cut').count(), 1);

    await section('Imports to cut').getByRole('button').click();
    assert.equal((await names('The way round that it closes')).length, 3);
    await section('On a cycle').getByRole('button').click();
    await section('Read too early').getByRole('button').click();
    assert.match(await page.locator('hgroup').innerText(), /^Base.*throws/s);
    assert.deepEqual([await names('Read in'), await names('Set in')], [['button.js'], ['base.js']]);
    assert.deepEqual(await names('How loading gets there'), ['main.js', 'base.js', 'button.js']);
  });

  await t.test('marks broken rules', async () => {
    await reopen();
    assert.deepEqual(await names('Broken rules'), ['<i>layers']);
    assert.deepEqual(await boxes('.file:has(.badge.broken)'), ['src/model/base.js']);
    await section('Broken rules').getByRole('button').click();
    assert.equal(await page.locator('.focused .arrow.broken').count(), 1);
    assert.match(await section('Broken by').innerText(), /src\/model\/base\.js:1/);
  });

  await t.test('marks unused files, and says why an entry is one', async () => {
    await reopen();
    assert.deepEqual([await names('Unused files'), await boxes('.file.idle')], [['gone.js'], ['src/old/gone.js']]);
    await page.getByText('Show them').click();
    assert.deepEqual(await boxes('.lit'), ['src/old/gone.js']);
    await box('src/main.js').click();
    assert.match(await page.locator('.hint').innerText(), /package\.json/);
  });

  await t.test('draws a trace that was saved, which has cuts but no names', async () => {
    const { trace, cwd } = traced(PROJECT, 'src/main.js');
    await open({ trace: Tree.fromString(trace.toString()), cwd }, {}, '#src/ui/button.js|cycle');
    assert.deepEqual([(await names('Imports to cut')).length, await names('Read too early')], [1, []]);
    assert.doesNotMatch(await page.locator('hgroup').innerText(), /No name/);
  });

  await t.test('threw nothing and fetched nothing', () => assert.deepEqual(surprises, []));
});
