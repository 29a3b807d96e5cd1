'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { cliProject } = require('./run');

const app = cliProject({
  'src/main.ts': "import './a';\nimport 'pkg';\nimport type { T } from './types';\nimport('./later');",
  'src/a.ts': "\nimport './b';",
  'src/b.ts': '',
  'src/later.ts': "import './main';",
  'src/types.ts': 'export type T = 1;',
  'src/[id].ts': '',
  'src/old/dead.ts': "import '../b';",
  'src/old/notes.md': '',
  'src/built.js': '',
  '.gitignore': 'built.js',
  '.git/HEAD': '',
  'node_modules/pkg/index.js': "require('./other');",
  'node_modules/pkg/other.js': "require('./index');",
});
const LOADED = ['src/b.ts', 'src/a.ts', 'node_modules/pkg/other.js', 'node_modules/pkg/index.js', 'src/main.ts'];

test('order is the default command, and prints paths relative to the working directory', () => {
  const { status, lines, stderr } = app.cli('src/main.ts');
  assert.deepEqual({ status, lines, stderr }, { status: 0, lines: [...LOADED, 'src/later.ts'], stderr: '' });
  assert.deepEqual(app.cliIn('src/old', 'order', 'dead.ts').lines, ['../b.ts', 'dead.ts']);
  assert.deepEqual(JSON.parse(app.cli('order', 'src/main.ts', '--no-lazy', '--json').stdout), LOADED);
});

test('an error goes to stderr with its place and exits with 1; a warning does not fail', () => {
  const { cli } = cliProject({ 'bad.js': "\n  require('./nope');", 'soft.js': "try { require('./nope'); } catch {}" });
  const bad = cli('bad.js', '--json');
  assert.deepEqual([bad.status, JSON.parse(bad.stdout)], [1, ['bad.js']]);
  assert.match(bad.stderr, /^bad\.js:2:\d+: error: .*\.\/nope.* \[missing\]\n$/);

  const soft = cli('soft.js');
  assert.equal(soft.status, 0);
  assert.match(soft.stderr, /^soft\.js:1:\d+: warning: /);
  assert.equal(cli('soft.js', 'bad.js', '--quiet').stderr, bad.stderr);
});

test('warnings inside node_modules are only counted, unless asked for', () => {
  const { cli } = cliProject({ 'a.js': "require('pkg');", 'node_modules/pkg/index.js': 'require(x);\nrequire(y);' });
  assert.equal(cli('a.js').stderr, '2 warnings inside node_modules; --node-modules lists them.\n');
  assert.match(cli('a.js', '--node-modules').stderr, /^(node_modules\/pkg\/index\.js:.*\[computed\]\n){2}$/);
});

test('cycles leaves out lazy imports and node_modules unless asked', () => {
  const { status, stdout, stderr } = app.cli('cycles', 'src/main.ts');
  assert.deepEqual([status, stdout], [0, '']);
  assert.match(stderr, /^No cycles in 7 files, apart from 1 inside node_modules/);
  assert.match(app.cli('cycles', 'src/main.ts', '--node-modules').stdout, /pkg\/other\.js:1/);
  assert.match(app.cli('cycles', 'src/main.ts', '--when', 'load,lazy').stdout, /→ \.\/later \(lazy\)/);
  assert.equal(app.cliIn('node_modules/pkg', 'cycles', 'index.js').status, 1);
});

test('why gives the chain to a file, a folder or a package', () => {
  const chainOf = (...args) => JSON.parse(app.cli('why', '--json', ...args).stdout)?.chain;
  assert.match(app.cli('why', 'src/b.ts', 'src/main.ts').stdout, /^src\/main\.ts:1:.*\nsrc\/a\.ts:2:.*\nsrc\/b\.ts\n$/);
  assert.deepEqual(chainOf('pkg', 'src/main.ts'), ['src/main.ts', 'node_modules/pkg/index.js']);
  assert.deepEqual(chainOf('src', 'src/main.ts'), ['src/main.ts']);
  assert.deepEqual(chainOf('src/b.ts', 'src/main.ts', '--from', 'src/a.ts'), ['src/a.ts', 'src/b.ts']);
});

test('why knows a package that is a link to a workspace', () => {
  const { cli, at } = cliProject({ 'a.js': "require('ui');", 'packages/ui/index.js': '', 'node_modules/.keep': '' });
  fs.symlinkSync(at('packages/ui'), at('node_modules/ui'), 'junction');
  assert.equal(cli('why', 'ui', 'a.js').lines.at(-1), 'packages/ui/index.js');
});

test('why reaches what is not in the graph: a built-in, or a package that is missing or not followed', () => {
  const { cli } = cliProject({
    'a.js': "import './b.js';",
    'b.js': "import 'node:fs/promises';\nimport 'gone';\nimport 'pkg';",
    'node_modules/pkg/index.js': '',
  });
  const ending = (name) => cli('why', name, 'a.js', '--no-packages').lines.slice(1).join('\n');
  assert.match(ending('fs'), /^b\.js:1:\d+ +→ node:fs\/promises\nfs \(builtin\)$/);
  assert.match(ending('pkg'), /^b\.js:3:\d+ +→ pkg\npkg \(excluded\)$/);
  const { chain, imports } = JSON.parse(cli('why', 'gone', 'a.js', '--json').stdout);
  assert.deepEqual(
    [chain, imports.map(({ to }) => to)],
    [
      ['a.js', 'b.js'],
      ['b.js', null],
    ],
  );
});

test('why tells a file that nothing needs from one that does not exist', () => {
  const { status, stdout, stderr } = app.cli('why', 'src/old/dead.ts', 'src/main.ts', '--json');
  assert.deepEqual([status, stdout, stderr], [0, 'null\n', 'No entry needs src/old/dead.ts.\n']);
  const typo = app.cli('why', 'src/nope.ts', 'src/main.ts');
  assert.equal(typo.status, 2);
  assert.match(typo.stderr, /no file, folder or package src\/nope\.ts/);
  assert.match(app.cli('why', 'later.js', 'src/main.ts').stderr, /Did you mean src\/later\.ts\?/);
});

test('unused lists what no entry reaches, by any kind of import', () => {
  const unused = (...args) => app.cli('unused', 'src/main.ts', ...args).lines;
  assert.deepEqual(unused('--in', 'src'), ['src/[id].ts', 'src/old/dead.ts']);
  assert.deepEqual(unused('--in', './src/old/*'), ['src/old/dead.ts', 'src/old/notes.md']);
  assert.deepEqual(unused('--in', app.at('src/**/*.ts'), '--in', '!src/old'), ['src/[id].ts']);
  assert.deepEqual(unused('--in', '!**/dead.*'), ['src/[id].ts']);
  assert.deepEqual(unused('--in', 'src/*.ts', '--files', '!src/b.ts'), ['src/[id].ts']);
  assert.deepEqual(
    unused('--in', 'src/a.ts', 'src/old/dead.ts'),
    ['src/old/dead.ts'],
    'a glob that the shell expanded',
  );
  assert.deepEqual(app.cli('unused', '--in', 'src/old', 'src/main.ts').lines, ['src/old/dead.ts']);
  assert.match(app.cli('unused', 'src/main.ts', '--in', 'scr/**').stderr, /--in scr\/\*\* matches no file/);
});
