'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { needsBrowser } = require('../support/browser');
const { explorer } = require('./explorer');
const { application, oddLabels, oddlyNamed, traced } = require('./samples');

test('the page', needsBrowser, async (t) => {
  const { page, surprises, open, box, boxes, section, names } = await explorer(t);
  const app = application();

  await t.test('unfolds and folds folders, by pointer and by keyboard', async () => {
    await open(app, { depth: 2 });
    assert.deepEqual(await boxes('.file'), ['src/main.ts']);
    await box('src/ui/').click();
    assert.deepEqual(await boxes('.file'), ['src/main.ts', 'src/ui/button.ts', 'src/ui/theme.ts']);
    await page.keyboard.press('Enter');
    assert.deepEqual(await boxes('.file'), ['src/main.ts']);
  });

  await t.test('finds a file inside a folded folder, and says what it needs, what needs it and why', async () => {
    await open(app, { depth: 1 });
    await page.keyboard.type('/UI the');
    assert.deepEqual(await names('Matches'), ['theme.ts']);
    await page.keyboard.press('Enter');
    assert.deepEqual(await boxes('.subject'), ['src/ui/theme.ts']);
    assert.deepEqual(await names('Why it is here'), ['main.ts', 'button.ts', 'theme.ts']);
    assert.deepEqual(await names('Needs'), ['store.ts']);
    assert.match(await section('Needs').innerText(), /cycle\s+line 2/);
    assert.deepEqual(await names('Needed by'), ['button.ts']);
    assert.deepEqual(await boxes('.needs'), ['src/model/']);

    await section('Needs').getByRole('button').first().click();
    assert.deepEqual(await boxes('.subject'), ['src/model/store.ts']);
    await page.goBack();
    await page.locator('h2', { hasText: 'theme.ts' }).waitFor();
    await page.keyboard.press('Escape');
    assert.deepEqual(await boxes('.subject'), []);
  });

  await t.test('selects a file by a click or by the address, with its problems', async () => {
    await open(app, { depth: 2 }, '#src/pages/admin.ts');
    assert.match((await names('Problems'))[0], /\.\/gone/);
    await box('src/main.ts').click();
    assert.deepEqual(await names('Not in the graph'), ['node:fs']);
  });

  await t.test('draws each kind of link with its own dashes, and hides a kind on request', async () => {
    await open(app, { depth: 2 });
    const dashes = () =>
      page
        .locator('.arrows .arrow')
        .evaluateAll((all) => new Set(all.map((a) => getComputedStyle(a).strokeDasharray)).size);
    assert.equal(await dashes(), 3);
    await page.getByLabel('lazy').uncheck();
    assert.equal(await dashes(), 2);
  });

  await t.test('marks cycles, follows one round, and lists the imports behind an arrow', async () => {
    await open(app, { depth: 2 });
    assert.deepEqual(await boxes('.folder:has(.badge.cycle)'), ['src/model/', 'src/ui/']);
    await page.locator('.arrow.cycle + .target', { hasText: 'src/ui/ → src/model/' }).dispatchEvent('click');
    assert.deepEqual(await names('Imports'), ['button.ts', 'store.ts', 'theme.ts', 'store.ts']);

    await page.keyboard.press('Escape');
    await section('Cycles').getByRole('button').first().click();
    const ring = await names('One way round');
    assert.equal(ring[0], ring.at(-1));
    assert.equal(await page.locator('.focused .arrow.cycle').count(), ring.length - 1);
  });

  await t.test('pans on a drag, which is no click', async () => {
    await open(app, { depth: 2 });
    const before = await box('src/ui/').boundingBox();
    await page.mouse.move(before.x + 20, before.y + 15);
    await page.mouse.down();
    await page.mouse.move(before.x + 120, before.y + 15, { steps: 3 });
    await page.mouse.up();
    assert.equal(Math.round((await box('src/ui/').boundingBox()).x - before.x), 100);
  });

  await t.test('opens a large project folded, with its labels readable', async () => {
    const files = Array.from({ length: 1200 }, (_, n) => [
      `src/part${n % 4}/unit${n % 24}/file${n}.js`,
      n > 0 ? `import '../../part${(n >> 1) % 4}/unit${(n >> 1) % 24}/file${n >> 1}.js';` : '',
    ]);
    await open(traced(Object.fromEntries(files)));
    const folded = await boxes('.folder');
    assert.ok(folded.length >= 4 && (await boxes('.file')).length < 120);
    assert.ok((await box(folded[0]).boundingBox()).height >= 22);
  });

  await t.test('isolates a file whose neighbours would be off the screen, and goes back', async () => {
    const crowd = Array.from({ length: 600 }, (_, n) => [
      `lib/file${n}.js`,
      n > 1 && n < 599 ? "import './file1.js';" : '',
    ]);
    const files = {
      ...Object.fromEntries(crowd),
      'app/main.js': "import '../lib/file0.js';",
      'lib/file0.js': "import './file599.js';\nimport('../app/main.js');",
    };
    await open(traced(files), { depth: 1 }, '#lib/file0.js');
    assert.deepEqual(await boxes('.file.needed-by'), ['app/main.js']);
    assert.deepEqual(await boxes('.file.needs'), ['app/main.js', 'lib/file599.js']);
    assert.equal((await boxes('.file')).length, 4);

    await box('lib/file599.js').click();
    assert.deepEqual(await boxes('.file'), ['lib/file0.js', 'lib/file599.js']);
    assert.deepEqual(await names('Needed by'), ['file0.js']);
    await page.keyboard.press('Escape');
    assert.deepEqual(await boxes(''), ['app/', 'lib/']);
  });

  await t.test('isolates a cycle on request, even one of a single file', async () => {
    await open(traced({ 'a.js': "import './b.js';", 'b.js': "import './a.js';", 'c.js': "import './c.js';" }));
    await section('Cycles').getByRole('button').first().click();
    await page.getByRole('button', { name: 'Isolate' }).click();
    assert.deepEqual(await boxes(''), ['a.js', 'b.js']);
    await page.getByRole('button', { name: 'Show all' }).click();
    assert.deepEqual(await boxes(''), ['a.js', 'b.js', 'c.js']);

    await page.keyboard.press('Escape');
    await section('Cycles').getByRole('button').last().click();
    await page.getByRole('button', { name: 'Isolate' }).click();
    assert.deepEqual(await boxes(''), ['c.js']);
  });

  await t.test('lists errors first, and a repeated problem once', async () => {
    await open(traced({ 'a.js': 'require(x);\nrequire(x);', 'b.js': "import './gone';" }));
    assert.deepEqual(await section('Problems').locator('.tag').allTextContents(), ['error', '2 warnings']);
  });

  await t.test('shows odd names, specifiers and titles as text', async () => {
    const title = '</title><h2>%data%&amp;';
    await open(oddlyNamed(), { depth: 2, title });
    assert.equal(await page.locator('h1').textContent(), title);
    assert.deepEqual((await boxes('')).map((path) => path.match(/([^/]+)\/?$/)[1]).sort(), oddLabels(''));
    await box('plain.js').click();
    assert.deepEqual(await names('Not in the graph'), ['</script><h2>gone']);
    assert.deepEqual([await page.locator('h2').count(), await page.locator('img').count()], [1, 0]);
  });

  await t.test('threw nothing and fetched nothing', () => assert.deepEqual(surprises, []));
});
