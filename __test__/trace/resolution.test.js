'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { createRequire } = require('node:module');
const { test } = require('node:test');
const { traceProjectSync, traceSync } = require('../..');
const { makeProject } = require('../support/project');
const { empty, traced } = require('../support/tracing');

const imports = (...specifiers) => specifiers.map((specifier) => `import '${specifier}';`).join('\n');

test('require goes where Node goes', () => {
  const specifiers = [
    './x',
    './x/',
    './y',
    './z',
    './data',
    'same',
    'pkg',
    'pkg/sub',
    'bare',
    '@s/p/deep',
    '#in',
    'me/own',
  ];
  const { trace, at } = traced({
    'same.js': specifiers.map((specifier) => `require('${specifier}');`).join(''),
    'package.json': { name: 'me', imports: { '#in': './y/lib.js' }, exports: { './own': './x.js' } },
    'y/package.json': { main: 'lib' },
    'z/package.json': { main: 'gone.js' },
    'node_modules/pkg/package.json': { exports: { '.': { browser: './b.js', node: './n.js' }, './*': './lib/*.js' } },
    'node_modules/bare/package.json': { main: 'm.js', module: 'e.js' },
    ...empty('x.js', 'x.json', 'x/index.js', 'y/lib.js', 'z/index.js', 'data.json', 'node_modules/same/index.js'),
    ...empty('node_modules/pkg/n.js', 'node_modules/pkg/b.js', 'node_modules/pkg/lib/sub.js'),
    ...empty('node_modules/bare/m.js', 'node_modules/bare/e.js', 'node_modules/@s/p/deep/index.js'),
  });
  const inNode = specifiers.map((specifier) => createRequire(at('same.js')).resolve(specifier));
  assert.deepEqual(
    trace.edgesOf('same.js').map((edge) => edge.path),
    inNode,
  );
});

test('each edge has the conditions of its own syntax', () => {
  const { targets } = traced({
    'main.js': `import 'p/x'; require('p/x'); import('p/x')`,
    'node_modules/p/package.json': { exports: { './x': { import: './e.mjs', require: './c.cjs' } } },
    ...empty('node_modules/p/e.mjs', 'node_modules/p/c.cjs'),
  });
  assert.deepEqual(targets(), ['node_modules/p/e.mjs', 'node_modules/p/c.cjs', 'node_modules/p/e.mjs']);
});

test('a path that a package does not export is missing, with that cause', () => {
  const { trace } = traced({
    'main.js': imports('p/private.js'),
    'node_modules/p/package.json': { exports: './index.js' },
    ...empty('node_modules/p/index.js', 'node_modules/p/private.js'),
  });
  assert.match(trace.diagnostics[0].message, /package\.json does not export '\.\/private\.js'/);
});

test('a linked workspace is traced by its real path, and resolves from there', () => {
  const { root, at, short } = makeProject({
    'app/main.js': imports('lib'),
    'packages/lib/index.js': imports('own'),
    ...empty('packages/lib/node_modules/own/index.js', 'node_modules/own/index.js'),
  });
  fs.symlinkSync(at('packages/lib'), at('node_modules/lib'), 'junction');
  const files = traceSync('app/main.js', { cwd: root }).getFiles().map(short);
  assert.deepEqual(files, ['app/main.js', 'packages/lib/index.js', 'packages/lib/node_modules/own/index.js']);
});

test('in TypeScript, the name of the output means its source', () => {
  const { targets } = traced({
    'main.ts': imports('./a.js', './b.mjs', './c.cjs', './d.js', './e', './f'),
    ...empty('a.ts', 'b.mts', 'c.cts', 'd.tsx', 'e.ts', 'e.js', 'f/index.ts'),
  });
  assert.deepEqual(targets(), ['a.ts', 'b.mts', 'c.cts', 'd.tsx', 'e.ts', 'f/index.ts']);
});

test('a value goes to the code that runs, and a type to its declarations', () => {
  const { edges } = traced({
    'main.ts': `import { v } from './a'; import type { T } from './a'; import { U } from './only'; import type { W } from 'p'`,
    ...empty('a.js', 'a.d.ts', 'only.d.ts', 'node_modules/p/index.js', 'node_modules/@types/p/index.d.ts'),
  });
  assert.deepEqual(edges(), [
    'load import a.js',
    'type import a.d.ts',
    'type import only.d.ts',
    'type import node_modules/@types/p/index.d.ts',
  ]);
});

test('paths need no baseUrl, and the longest prefix wins', () => {
  const paths = { '~/*': ['./gone/*', './src/*'], '~/ui/*': ['./design/*'], exact: ['./src/a.ts'] };
  const { targets } = traced({
    'src/main.ts': imports('~/a', '~/ui/b', 'exact'),
    'tsconfig.json': `// comment\n{ "compilerOptions": { "paths": ${JSON.stringify(paths)}, } }`,
    ...empty('src/a.ts', 'src/ui/b.ts', 'design/b.ts'),
  });
  assert.deepEqual(targets(), ['src/a.ts', 'design/b.ts', 'src/a.ts']);
});

test('each file follows its own nearest tsconfig or jsconfig', () => {
  const { targets } = traced({
    'one/main.ts': imports('@/x', '../two/main.js'),
    'one/tsconfig.json': { compilerOptions: { paths: { '@/*': ['./lib/*'] } } },
    'two/main.js': imports('x'),
    'two/jsconfig.json': { compilerOptions: { baseUrl: 'base' } },
    ...empty('one/lib/x.ts', 'two/base/x.js'),
  });
  assert.deepEqual([targets()[0], ...targets('two/main.js')], ['one/lib/x.ts', 'two/base/x.js']);
});

test('extends reads files, packages and lists, and paths stay where they were written', () => {
  const { targets } = traced({
    'app/main.ts': imports('shared/a', 'here/b'),
    'app/tsconfig.json': { extends: ['preset', '../config/base'] },
    'node_modules/preset/tsconfig.json': { compilerOptions: { moduleSuffixes: ['.ios', ''] } },
    'config/base.json': { compilerOptions: { paths: { 'shared/*': ['./s/*'], 'here/*': ['${configDir}/h/*'] } } },
    ...empty('config/s/a.ts', 'config/s/a.ios.ts', 'app/h/b.ts'),
  });
  assert.deepEqual(targets(), ['config/s/a.ios.ts', 'app/h/b.ts']);
});

test('a solution tsconfig hands a file to the reference that includes it', () => {
  const { targets } = traced({
    'src/main.ts': imports('~/a'),
    'tsconfig.json': { files: [], references: [{ path: './tsconfig.node.json' }, { path: './tsconfig.app.json' }] },
    'tsconfig.node.json': { include: ['vite.config.ts'], compilerOptions: { paths: { '~/*': ['./wrong/*'] } } },
    'tsconfig.app.json': { include: ['src'], compilerOptions: { paths: { '~/*': ['./src/*'] } } },
    ...empty('src/a.ts', 'wrong/a.ts'),
  });
  assert.deepEqual(targets(), ['src/a.ts']);
});

test('rootDirs, customConditions and outDir change which file is meant', () => {
  const compilerOptions = {
    rootDirs: ['src', 'generated'],
    customConditions: ['source'],
    outDir: 'dist',
    rootDir: 'src',
  };
  const { targets } = traced({
    'src/main.ts': imports('./schema', 'p', '#own'),
    'tsconfig.json': { compilerOptions },
    'package.json': { imports: { '#own': './dist/own.js' } },
    'node_modules/p/package.json': { exports: { source: './s.ts', default: './d.js' } },
    ...empty('generated/schema.ts', 'node_modules/p/s.ts', 'node_modules/p/d.js', 'src/own.ts'),
  });
  assert.deepEqual(targets(), ['generated/schema.ts', 'node_modules/p/s.ts', 'src/own.ts']);
});

test('a broken tsconfig is reported once, and the trace goes on', () => {
  const { problems, files } = traced({
    'main.ts': imports('./a'),
    'a.ts': imports('./b'),
    'b.ts': '',
    'tsconfig.json': '{ "a',
  });
  assert.deepEqual(files, ['main.ts', 'a.ts', 'b.ts']);
  assert.equal(problems.length, 1);
  assert.match(problems[0], /^error syntax tsconfig\.json:1/);
});

test('the resolve option departs from the defaults', () => {
  const resolve = {
    alias: { ui: './design', off: false },
    extensions: ['.web.js', '.js'],
    conditions: ['browser'],
    mainFields: ['module'],
    modules: ['./vendor', 'node_modules'],
    tsconfig: 'other.json',
  };
  const { targets } = traced(
    {
      'main.js': imports('ui/button', 'off', './a', 'cond', 'fields', 'vendored', 'mapped'),
      'other.json': { compilerOptions: { paths: { mapped: ['./m.js'] } } },
      'node_modules/cond/package.json': { exports: { node: './n.js', browser: './b.js' } },
      'node_modules/fields/package.json': { main: 'm.js', module: 'e.js' },
      ...empty('design/button.js', 'a.js', 'a.web.js', 'vendor/vendored.js', 'm.js'),
      ...empty(
        'node_modules/cond/n.js',
        'node_modules/cond/b.js',
        'node_modules/fields/m.js',
        'node_modules/fields/e.js',
      ),
    },
    { resolve },
  );
  assert.deepEqual(targets(), [
    'design/button.js',
    'excluded:off',
    'a.web.js',
    'node_modules/cond/b.js',
    'node_modules/fields/e.js',
    'vendor/vendored.js',
    'm.js',
  ]);
});

test('node-addons and module-sync hold, unless other conditions are given', () => {
  const files = {
    'main.js': `require('p/sync'); import('p/sync'); require('p/addon')`,
    'node_modules/p/package.json': {
      exports: {
        './sync': { 'module-sync': './s.mjs', default: './d.js' },
        './addon': { 'node-addons': './a.js', default: './d.js' },
      },
    },
    ...empty('node_modules/p/s.mjs', 'node_modules/p/a.js', 'node_modules/p/d.js'),
  };
  const names = (options) =>
    traced(files, options)
      .targets()
      .map((target) => target.split('/').pop());
  assert.deepEqual(names(), ['s.mjs', 's.mjs', 'a.js']);
  assert.deepEqual(names({ resolve: { conditions: ['node'] } }), ['d.js', 'd.js', 'd.js']);
});

test('files of one package share an answer only where their configs agree', () => {
  const { targets } = traced(
    {
      ...Object.fromEntries(['app/a/one.ts', 'app/b/two.ts'].map((name) => [name, imports('x')])),
      'app/tsconfig.json': { files: [] },
      'tsconfig.base.json': { include: ['app/b'], compilerOptions: { paths: { x: ['./x.ts'] } } },
      'x.ts': '',
    },
    { entry: 'app' },
  );
  assert.deepEqual([targets('app/a/one.ts'), targets('app/b/two.ts')], [['missing:x'], ['x.ts']]);
});

test('in a project, a workspace means its source, and a parent config that is still to come is no problem', () => {
  const { root, short } = makeProject({
    'package.json': { workspaces: ['kit'], main: 'main.ts', devDependencies: { '@presets/node': '1' } },
    'tsconfig.json': {
      extends: ['@presets/node/tsconfig.json', './.nuxt/tsconfig.json', './typo.json'],
      compilerOptions: { paths: { mapped: ['./kit/src/deep.ts'] } },
    },
    'main.ts': imports('kit', 'kit/', 'kit/lib/deep', 'mapped'),
    'kit/package.json': { name: 'kit', main: 'lib/index.js' },
    ...empty('kit/src/index.ts', 'kit/src/deep.ts', 'kit/lib/index.js'),
  });
  const project = traceProjectSync({ cwd: root });
  assert.deepEqual(
    project.edgesOf('main.ts').map((edge) => short(edge.path)),
    ['kit/src/index.ts', 'kit/src/index.ts', 'kit/src/deep.ts', 'kit/src/deep.ts'],
  );
  assert.deepEqual(
    project.diagnostics.map(({ code, message }) => [code, message]),
    [['missing-config', "Cannot extend './typo.json': there is no such file"]],
  );
});
