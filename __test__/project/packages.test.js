'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { checkout, listing } = require('./support');

const unusedAmong = (names, files, more) =>
  checkout({ 'package.json': { ...listing(...names), ...more }, 'index.js': '', ...files })
    .project.unusedPackages()
    .map(({ name }) => name);

test('an unused package comes with its manifest and its line', () => {
  const manifest = JSON.stringify({ name: 'idle', scripts: {}, dependencies: { used: '1', idle: '1' } }, null, 2);
  const { project, at } = checkout({ 'package.json': manifest, 'index.js': "import 'used/deep';\n// import 'idle';" });
  assert.deepEqual(project.unusedPackages(), [{ name: 'idle', manifest: at('package.json'), line: 6 }]);
});

test('a package is used if it is imported, run, or named in a config or a string', () => {
  const used = [
    ...[
      'typed',
      '@types/typed',
      '@types/node',
      'styles',
      'raw-loader',
      'dayjs',
      'pug',
      'rimraf',
      '@changesets/cli',
      'in-ci',
      'hooked',
    ],
    ...[
      'eslint',
      'eslint-config-airbnb',
      'eslint-plugin-react',
      '@typescript-eslint/eslint-plugin',
      '@babel/preset-env',
    ],
    ...['babel-plugin-macros', 'postcss-nested', 'autoprefixer', 'jest-environment-jsdom', 'prettier'],
  ];
  const files = {
    'index.js':
      "import 'typed'; import './a.css'; require('raw-loader!./a.css'); import(`dayjs/locale/${x}`); app.set('view engine', 'pug');",
    'a.css': "@import '~styles/a.css';",
    '.github/workflows/ci.yml': 'steps:\n  - run: npx in-ci --all',
    '.husky/pre-commit': 'npx hooked',
    '.eslintrc.json': { extends: ['airbnb', 'plugin:@typescript-eslint/recommended'], rules: { 'react/no-danger': 2 } },
    '.babelrc': { presets: ['@babel/env'], plugins: ['macros'] },
    'postcss.config.js': "module.exports = { plugins: { 'postcss-nested': {}, autoprefixer: {} } };",
    '.prettierrc': 'semi: false',
  };
  const more = { scripts: { clean: 'rimraf out && changeset version' }, jest: { testEnvironment: 'jsdom' } };
  assert.deepEqual(unusedAmong([...used, 'idle', '@types/idle'], files, more), ['idle', '@types/idle']);
});

test('peers and commands are known from an install or a lock file', () => {
  const names = ['host', 'guest', 'toolkit', 'idle'];
  const [index, more] = [{ 'index.js': "import 'host';" }, { scripts: { build: 'bake' } }];
  const host = { version: '1.0.0', peerDependencies: { guest: '*' } };
  const toolkit = { version: '1.0.0', bin: { bake: 'a.js' } };
  const manifests = { host, toolkit, guest: { version: '1.0.0' }, idle: { version: '1.0.0' } };
  const each = (key) => Object.fromEntries(Object.entries(manifests).map(([name, manifest]) => [key(name), manifest]));
  const install = { ...each((name) => `node_modules/${name}/package.json`), 'node_modules/host/index.js': '' };
  const npm = JSON.stringify({ packages: each((name) => `node_modules/${name}`) }, null, 2);
  const pnpm = `packages:
  guest@1.0.0:\n    resolution: {}\n  idle@1.0.0:\n    resolution: {}
  host@1.0.0:\n    resolution: {}\n    peerDependencies:\n      guest: '*'
  toolkit@1.0.0:\n    resolution: {}\n    hasBin: true\n`;
  for (const known of [install, { 'package-lock.json': npm }, { 'pnpm-lock.yaml': pnpm }]) {
    assert.deepEqual(unusedAmong(names, { ...index, ...known }, more), ['idle']);
  }
  assert.deepEqual(unusedAmong(names, index, more), [], 'any of them could have the command');
  assert.deepEqual(unusedAmong(['next', 'react-dom', 'idle'], {}, { scripts: { dev: 'next' } }), ['idle']);
});

test('each workspace is held to its own manifest', () => {
  const { unusedPackages, unlisted, project, at } = checkout({
    'package.json': { workspaces: ['*'], devDependencies: { shared: '1', tester: '1' } },
    'a/package.json': { name: 'a', version: '1.0.0', dependencies: { own: '1', hoisted: '1', b: '*' } },
    'a/index.js': "import 'own'; import 'shared'; import 'node:fs'; import 'fs'; import 'a/index.js';",
    'a/a.test.js': "import 'tester';",
    'b/package.json': { name: 'b', private: true, dependencies: { own: '1' } },
    'b/index.js': "import 'shared';\nimport 'hoisted/deep';",
  });
  assert.deepEqual(unusedPackages(), ['a/package.json b', 'b/package.json own']);
  assert.deepEqual(unlisted(), ['a/index.js shared', 'b/index.js hoisted']);
  assert.deepEqual(project.unlistedPackages()[1], { name: 'hoisted', path: at('b/index.js'), line: 2, column: 8 });
});

test('--production judges only dependencies, by what ships', () => {
  const manifest = { dependencies: { shipped: '1', tested: '1' }, devDependencies: { idle: '1' } };
  const files = { 'package.json': manifest, 'index.js': "import 'shipped';", 'a.test.js': "import 'tested';" };
  assert.deepEqual(checkout(files, { production: true }).unusedPackages(), ['package.json tested']);
});
