'use strict';
const assert = require('node:assert/strict');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { Project, Tree, traceProjectSync, watchProject } = require('../..');
const { makeProject } = require('../support/project');
const { seeded } = require('../support/random');
const { everythingIn } = require('../support/tracing');
const { checkout, listing } = require('./support');

const LISTS = ['roots', 'unusedFiles', 'unusedExports', 'unusedPackages', 'unlistedPackages'];
const listsOf = (project) => LISTS.map((name) => project[name]());

test('after any changes, an updated project equals a fresh one', async () => {
  const sources = [
    'index.js',
    'src/a.js',
    'src/b.ts',
    'src/c.test.js',
    'pages/p.js',
    'composables/use.js',
    'deep/er/d.js',
  ];
  for (let seed = 0; seed < 6; seed++) {
    const { below, pick } = seeded(seed);
    const from = (file) => `./${path.posix.relative(path.posix.dirname(file), pick(sources))}`;
    const contents = {
      'package.json': () => ({ ...listing(pick(['nuxt', 'idle', 'dep'])), main: pick(sources) }),
      '.gitignore': () => pick(['deep', 'a.js', '']),
      'vite.config.js': () => `export default { resolve: { alias: { x: '${from('.')}' } } };`,
      'start.html': () => pick([`<script src="${from('.')}"></script>`, '<p></p>']),
    };
    const code = (file) =>
      pick(['#!/usr/bin/env node\n', '', '']) +
      pick([`import { a } from '${from(file)}';`, "import 'x';", "import 'dep';", 'useIt();', '']) +
      pick(['export const a = 1;', 'export const useIt = 1;', '']);
    const { project, root, at, write } = checkout({
      'package.json': contents['package.json'](),
      'index.js': code('index.js'),
    });
    for (let step = 0; step < 25; step++) {
      const file = below(3) === 0 ? pick(Object.keys(contents)) : pick(sources);
      if (below(4) === 0 && file !== 'package.json') fs.rmSync(at(file), { force: true });
      else write({ [file]: (contents[file] ?? code)(file) });
      await project.update(file);
      const fresh = traceProjectSync({ cwd: root });
      assert.deepEqual(
        [everythingIn(project), listsOf(project)],
        [everythingIn(fresh), listsOf(fresh)],
        `seed ${seed}, step ${step}: ${file}`,
      );
    }
  }
});

test('a watched project notices a new file in a new folder, and an edited manifest', async (t) => {
  const { root, write, short } = makeProject({ 'package.json': { main: 'a.js' }, 'a.js': '', 'src/.keep': '' });
  const watcher = watchProject({ cwd: root });
  t.after(() => watcher.close());
  const project = await watcher.ready;
  async function expectUnused(files, wanted) {
    write(files);
    while (`${project.unusedFiles().map(short)}` !== wanted)
      await once(watcher, 'update', { signal: AbortSignal.timeout(20_000) });
  }
  await expectUnused({ 'src/new/b.js': '' }, 'src/new/b.js');
  await expectUnused({ 'package.json': { main: 'src/new/b.js' } }, 'a.js');
  assert.deepEqual(project.entries().map(short), ['src/new/b.js']);
});

const FILES = {
  'package.json': { ...listing('idle'), main: 'index.js' },
  'index.js': "import { a } from './a.js'; import 'stranger';",
  'a.js': 'export const a = 1, b = 2;',
  'dead.js': '',
};

test('a saved project answers without the disk, and can be brought up to date', async () => {
  const { project, write, short } = checkout(FILES);
  const [saved, lists] = [project.toString(), listsOf(project)];
  assert.ok(lists.every((list) => list.length === 1));
  write({ 'a.js': "import './dead.js';" });
  const reopened = Tree.fromString(saved);
  assert.ok(reopened instanceof Project);
  assert.deepEqual(
    [listsOf(reopened), listsOf(reopened.clone()), reopened.diagnostics],
    [lists, lists, project.diagnostics],
  );
  assert.equal(reopened.toString(), saved);
  await reopened.update('a.js');
  assert.deepEqual(reopened.unusedFiles().map(short), []);
});

test('the sample of a saved project opens, and a damaged one is refused', () => {
  const sample = fs.readFileSync(path.join(__dirname, '../samples/project-2.json'), 'utf8');
  const project = Tree.fromString(sample);
  assert.deepEqual(project.unusedFiles(), ['/app/dead.js']);
  assert.deepEqual(project.roots(), [
    { path: '/app/index.js', reason: 'manifest field main', namedIn: '/app/package.json' },
  ]);
  assert.deepEqual(project.loadOrder(), ['/app/a.js', '/app/index.js']);
  assert.throws(() => Tree.fromString(sample.replace('"unusedFiles"', '"other"')), { code: 'invalid-tree' });
});
