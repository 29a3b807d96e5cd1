'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { pathToFileURL } = require('node:url');
const { needsBrowser } = require('../support/browser');
const { makeProject } = require('../support/project');
const { explorer } = require('./explorer');
const { oddLabels, oddlyNamed, traced } = require('./samples');

const LADDER = {
  'a.js': "import './b.js';\nimport './side.js';",
  'b.js': "import './c.js';\nimport('./e.js');",
  'c.js': "import './d.js';",
  'd.js': "import './e.js';",
  'e.js': '',
  'side.js': '',
};

test('exploring the page', needsBrowser, async (t) => {
  const { page, surprises, open, box, boxes, section, names } = await explorer(t);
  const ladder = traced(LADDER, 'a.js');
  const keyboardAt = () => page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);

  await t.test('finds a shortest path by the kinds of link that are shown, and keeps it in the address', async () => {
    await open(ladder, {}, '#a.js');
    await page.getByLabel('Path to another file').pressSequentially('e.j');
    await page.keyboard.press('Enter');
    assert.deepEqual(await names('The path'), ['a.js', 'b.js', 'e.js']);
    await page.reload();
    assert.deepEqual(await boxes('.lit'), ['a.js', 'b.js', 'e.js']);
    await page.getByLabel('lazy').uncheck();
    assert.deepEqual(await names('The path'), ['a.js', 'b.js', 'c.js', 'd.js', 'e.js']);
  });

  await t.test('a second file, with Shift, gives the way back, or says that there is none', async () => {
    await open(ladder, {}, '#d.js');
    await box('b.js').click({ modifiers: ['Shift'] });
    assert.deepEqual([await names('The path'), await names('The way back')], [[], ['b.js', 'c.js', 'd.js']]);
    await box('side.js').click({ modifiers: ['Shift'] });
    assert.match(await page.locator('hgroup').innerText(), /Neither needs the other/);
  });

  await t.test('isolates a path that would pass behind another box', async () => {
    const files = {
      'a.js': "import './in/b.js';\nimport './in/d.js';",
      'in/b.js': "import './c.js';",
      'in/c.js': "import './d.js';",
      'in/d.js': '',
    };
    await open(traced(files, 'a.js'), {}, '#a.js|to=in/d.js');
    assert.deepEqual(await boxes(''), ['a.js', 'in/d.js']);
    await open(traced(files, 'a.js'), {}, '#a.js|to=in/b.js');
    assert.equal((await boxes('.file')).length, 4);
  });

  await t.test('draws as many steps round a file as are asked for', async () => {
    await open(ladder, {}, '#c.js');
    assert.deepEqual([await boxes('.needed-by'), await boxes('.needs')], [['b.js'], ['d.js']]);
    await page.getByLabel('Steps').selectOption('2');
    await page.reload();
    await page.getByRole('button', { name: 'Isolate' }).click();
    assert.deepEqual(await boxes('.file.needed-by'), ['a.js', 'b.js']);
    assert.deepEqual(await boxes('.file.needs'), ['d.js', 'e.js']);
    const lefts = await Promise.all([...'abcde'].map(async (name) => (await box(`${name}.js`).boundingBox()).x));
    assert.ok(lefts.every((x, at) => at === 0 || x > lefts[at - 1]));

    await box('a.js').click();
    assert.equal((await boxes('.file')).includes('d.js'), false);
    await page.getByLabel('Steps').selectOption('all');
    assert.deepEqual(await boxes('.file'), Object.keys(LADDER));
  });

  await t.test('keeps the keyboard in the panel, in the picture and on the tools', async () => {
    await open(ladder, {}, '#b.js');
    await section('Needs').getByRole('button').first().press('Enter');
    assert.match(await keyboardAt(), /^c\.js/);
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('ArrowDown');
    assert.match(await keyboardAt(), /^a\.js/);

    await page.getByRole('button', { name: 'Isolate' }).press('Enter');
    assert.equal(await keyboardAt(), 'Show all');
    await box('d.js').press('Enter');
    assert.deepEqual([await keyboardAt(), await boxes('.subject')], ['d.js', ['d.js']]);
    await page.keyboard.press('Escape');
    assert.deepEqual([await keyboardAt(), await boxes('.subject')], ['d.js', []]);
  });

  await t.test('zooms and moves by keys, but not while a search is typed, and follows Tab', async () => {
    await open(ladder);
    const after = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
      return box('a.js').boundingBox();
    };
    const start = await after();
    assert.ok((await after('+')).width > start.width * 1.2);
    assert.ok((await after('-', '-')).width < start.width * 0.9);
    assert.deepEqual(await after('0'), start);
    assert.ok((await after(...Array(10).fill('ArrowDown'))).y < 0);
    assert.ok((await after('Tab', 'Tab')).y > 0);
    assert.equal((await after('/', '-', '+')).width, start.width);
  });

  await t.test('saves what is drawn as an SVG file that stands alone', async () => {
    await open(oddlyNamed(), { depth: 2 }, '#plain.js');
    const arrows = await page.locator('#picture .arrow').count();
    const [download] = await Promise.all([page.waitForEvent('download'), page.getByText('Save as SVG').click()]);
    assert.equal(download.suggestedFilename(), 'plain.js.svg');
    const file = makeProject().at('saved.svg');
    await download.saveAs(file);
    assert.doesNotMatch(fs.readFileSync(file, 'utf8'), /var\(|color\(|class=|<script|<img/);

    await page.goto(`${pathToFileURL(file)}`);
    const titles = await page.locator('g > title').allTextContents();
    for (const label of oddLabels('/'))
      assert.ok(
        titles.some((title) => title.includes(label)),
        label,
      );
    const strokes = await page.locator('[marker-end]').evaluateAll((all) => all.map((a) => getComputedStyle(a).stroke));
    assert.deepEqual([strokes.length, strokes.includes('rgb(184, 98, 0)')], [arrows, true]);
  });

  await t.test('threw nothing and fetched nothing', () => assert.deepEqual(surprises, []));
});
