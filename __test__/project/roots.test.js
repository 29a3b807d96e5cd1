'use strict';
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { test } = require('node:test');
const { traceProject } = require('../..');
const { makeProject } = require('../support/project');
const { seeded } = require('../support/random');
const { empty } = require('../support/tracing');
const { checkout } = require('./support');

test("a manifest's fields are roots, and an unbuilt output leads back to its source", () => {
  const { roots, unused, project, at } = checkout({
    'package.json': {
      name: 'lib',
      main: 'dist/index.cjs',
      bin: { lib: './bin/run' },
      browser: { './dist/fs.js': './dist/fs-shim.js' },
      exports: {
        '.': { types: './dist/index.d.ts', import: './dist/esm/index.mjs' },
        './icons/*': './dist/icons/*.js',
        './types/*': { types: './dist/*.d.ts' },
      },
      scripts: { start: 'NODE_ENV=production node --watch -r ./src/hook dist/serve.js' },
    },
    'bin/run': '#!/usr/bin/env node\nrequire("../src/cli.js")',
    ...empty(
      'src/index.ts',
      'src/cli.js',
      'src/fs-shim.ts',
      'src/icons/deep/a.tsx',
      'src/serve.ts',
      'src/hook.js',
      'src/dead.ts',
    ),
  });
  assert.deepEqual(roots(), {
    'src/index.ts': 'manifest field main',
    'src/icons/deep/a.tsx': 'manifest field exports',
    'bin/run': 'manifest field bin',
    'src/fs-shim.ts': 'manifest field browser',
    'src/hook.js': 'manifest script start',
    'src/serve.ts': 'manifest script start',
  });
  assert.deepEqual(project.roots()[0], {
    path: at('src/index.ts'),
    reason: 'manifest field main',
    namedIn: at('package.json'),
  });
  assert.deepEqual(
    project.entries(),
    project.roots().map(({ path }) => path),
  );
  assert.deepEqual(unused(), ['src/dead.ts']);
});

test('pages, build files, commands, tests and ambient declarations are roots in any project', () => {
  const { roots, unused } = checkout({
    'package.json': { name: 'app' },
    'web/start.html': '<!doctype html><script type="module" src="./start.js"></script>',
    'web/part.html': '<p>A template</p>',
    'tools/app.build.js': '({ baseUrl: "../amd", modules: [{ name: "boot" }] })',
    'amd/boot.js': 'define([], function () {});',
    'src/by-hand.js': 'if (require.main === module) run();',
    'src/shebang.js': '#!/usr/bin/env node',
    'src/globals.d.ts': 'declare const VERSION: string;',
    'src/types.d.ts': 'export type Dead = 1;',
    ...empty(
      'web/start.js',
      'src/a.test.js',
      'src/__tests__/b.js',
      'src/a.stories.tsx',
      'public/sw.js',
      'test/plain.js',
    ),
  });
  assert.deepEqual(roots(), {
    'public/sw.js': 'convention: served as it is',
    'web/start.html': 'page',
    'tools/app.build.js': 'project file',
    'src/by-hand.js': 'convention: command',
    'src/shebang.js': 'convention: command',
    'src/globals.d.ts': 'convention: ambient declarations',
    'src/__tests__/b.js': 'convention: test',
    'src/a.test.js': 'convention: test',
    'test/plain.js': 'convention: test',
    'src/a.stories.tsx': 'convention: story',
  });
  assert.deepEqual(unused(), ['src/types.d.ts']);
});

test('a twin for another platform, a declaration file and a committed output are not unused', () => {
  const { unused } = checkout({
    'package.json': { name: 'app', main: 'src/index.js' },
    'src/index.js': "import './button.js'; import './typed.js'; import './compiled';",
    'src/typed.d.ts': 'export const a: 1;',
    ...empty(
      'src/button.js',
      'src/button.ios.js',
      'src/typed.js',
      'src/compiled.ts',
      'src/compiled.js',
      'dist/bundle.js',
    ),
    ...empty('src/dead.js', 'src/dead.ios.js', 'vendor.min.js'),
  });
  assert.deepEqual(unused(), ['src/dead.ios.js', 'src/dead.js']);
});

test('--production leaves out tests, stories and tools, and what only they use is unused', () => {
  const files = {
    'package.json': { name: 'app', main: 'src/index.js' },
    'src/a.test.js': "import './only-tested.js'; import '../test/helper.js';",
    ...empty(
      'src/index.js',
      'src/only-tested.js',
      'src/a.stories.js',
      'test/helper.js',
      'eslint.config.js',
      'scripts/old.js',
    ),
  };
  const { project, unused, short } = checkout(files, { production: true });
  assert.deepEqual(project.getFiles().map(short), ['src/index.js', 'src/only-tested.js']);
  assert.deepEqual(unused(), ['src/only-tested.js']);
  assert.deepEqual(checkout(files).unused(), ['scripts/old.js']);
});

test('given entries are roots too, and what an excluded file imports is still used', () => {
  const { roots, unused, project, short } = checkout(
    {
      'package.json': { name: 'app', main: 'src/index.js' },
      'legacy/old.js': "import '../src/kept.js';",
      ...empty('src/index.js', 'src/kept.js', 'src/jobs/a.js', 'src/dead.js'),
    },
    { entries: 'src/jobs/*.js', files: ['!legacy/**'] },
  );
  assert.deepEqual(roots(), {
    'src/jobs/a.js': 'given entry',
    'src/index.js': 'manifest field main',
    'src/kept.js': 'imported from outside',
  });
  assert.deepEqual(unused(), ['src/dead.js']);
  assert.ok(!project.getFiles().map(short).includes('legacy/old.js'));
});

test('without type edges, a file of types is still used', () => {
  const files = {
    'package.json': { main: 'a.ts' },
    'a.ts': "import type { T } from './t';",
    't.ts': 'export type T = 1; export type U = 2;',
  };
  const { unused, targets, exports } = checkout(files, { types: false });
  assert.deepEqual([unused(), targets('a.ts'), exports()], [[], [], ['t.ts U']]);
});

test('from inside a member, only it is judged, but what the others import from it is used', () => {
  const { unused, roots } = checkout(
    {
      'package.json': { workspaces: ['packages/*'] },
      'packages/a/package.json': { name: 'a', main: 'index.js' },
      'packages/b/package.json': { name: 'b', main: 'index.js' },
      'packages/b/index.js': "import 'a/src/deep.js';",
      ...empty('packages/a/index.js', 'packages/a/src/deep.js', 'packages/a/src/dead.js', 'packages/b/dead.js'),
    },
    { cwd: 'packages/a/src' },
  );
  assert.deepEqual(unused(), ['packages/a/src/dead.js']);
  assert.equal(roots()['packages/a/src/deep.js'], 'imported from outside');
});

test('where no root is found, nothing is called unused, and a warning says so', () => {
  const { unused, problems } = checkout({
    'package.json': { name: 'odd' },
    'x/one.js': "import './two.js'",
    'x/two.js': '',
  });
  assert.deepEqual([unused(), problems()], [[], ['warning no-root package.json']]);
});

test('outside any project, and with wrong options, the call fails with a code', async () => {
  const { root } = makeProject({ 'a.js': '' });
  await assert.rejects(traceProject({ cwd: root }), { code: 'no-project' });
  await assert.rejects(traceProject({ cwd: root, production: 'yes' }), {
    code: 'invalid-argument',
    message: /production/,
  });
  await assert.rejects(traceProject({ cwd: root, entrees: 'a.js' }), { message: /Did you mean 'entries'/ });
  assert.equal((await traceProject({ cwd: root, entries: ['a.js'] })).size(), 1);
});

test('it holds the files that git does not ignore', () => {
  const names = ['a', 'b', 'ab', '[a]', 'a b', '{a}'];
  const rules = [
    'a',
    '/a',
    'a/',
    'a*',
    '*b.js',
    '!ab.js',
    '!b/',
    '**/b',
    'a/**',
    'a/**/b.js',
    '/*/a.js',
    '[ab].js',
    '\\[a\\]*',
    '{a}*',
    '?.js ',
    '# a',
    '!*/',
    'b/a',
  ];
  for (let seed = 0; seed < 25; seed++) {
    const { below, pick } = seeded(seed);
    const folder = () => Array.from({ length: below(3) }, () => `${pick(names)}/`).join('');
    const ignoring = () => Array.from({ length: 3 }, () => pick(rules)).join(pick(['\n', '\r\n']));
    const files = empty(...Array.from({ length: 30 }, () => `${folder()}${pick(names)}.js`));
    const { root, project, short } = checkout({
      'package.json': {},
      '.gitignore': ignoring(),
      [`${pick(names)}/.gitignore`]: ignoring(),
      ...files,
    });
    execFileSync('git', ['init', '--quiet'], { cwd: root });
    const listed = execFileSync('git', ['ls-files', '-z', '--others', '--exclude-per-directory=.gitignore'], {
      cwd: root,
      encoding: 'utf8',
    });
    assert.deepEqual(
      project.getFiles().map(short).sort(),
      listed
        .split('\0')
        .filter((file) => file.endsWith('.js'))
        .sort(),
      `seed ${seed}`,
    );
  }
});
