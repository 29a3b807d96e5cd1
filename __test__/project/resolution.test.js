'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { empty } = require('../support/tracing');
const { checkout, listing } = require('./support');

const CONFIGS = {
  'vite.config.ts':
    "export default defineConfig({ resolve: { alias: { parts: fileURLToPath(new URL('./code/parts', import.meta.url)) } } });",
  'vite.config.js':
    "export default { resolve: { alias: [{ find: /^parts\\/(.*)/, replacement: '/code/parts/$1' }] } };",
  'vite.config.mjs': "import { alias } from './shared.js'; export default { resolve: { alias: { ...alias } } };",
  'webpack.config.js': "module.exports = { resolve: { alias: { parts: path.resolve(__dirname, 'code/parts') } } };",
  'build/webpack.base.js':
    "module.exports = { resolve: { modules: [path.join(__dirname, '../code'), 'node_modules'] } };",
  'vue.config.js': `function at(dir) { return path.join(__dirname, dir); }
    module.exports = { chainWebpack(config) { config.resolve.alias.set('x', at('x')).set('parts', at('code/parts')); } };`,
  'next.config.js':
    "module.exports = { webpack(config) { config.resolve.alias['parts'] = path.resolve('code/parts'); return config; } };",
  '.babelrc': { plugins: [['module-resolver', { alias: { '^parts/(.+)': './code/parts/\\1' } }]] },
  'babel.config.js': "module.exports = (api) => ({ plugins: [['module-resolver', { root: ['./code'] }]] });",
  'jest.config.js': "module.exports = { moduleNameMapper: { '^parts/(.*)$': '<rootDir>/code/parts/$1' } };",
};

for (const [name, text] of Object.entries(CONFIGS)) {
  test(`the aliases of ${name} apply to its own package`, () => {
    const { targets } = checkout({
      'package.json': { workspaces: ['*'] },
      'a/package.json': { name: 'a' },
      [`a/${name}`]: text,
      'a/shared.js': "export const alias = { parts: path.join(import.meta.dirname, 'code/parts') };",
      'a/index.js': "import 'parts/button';",
      'a/code/parts/button.js': '',
      'b/package.json': { name: 'b' },
      'b/index.js': "import 'parts/button';",
    });
    assert.deepEqual([targets('a/index.js'), targets('b/index.js')], [['a/code/parts/button.js'], ['missing']]);
  });
}

test("a test runner's stand-in does not hide the real file", () => {
  const { targets, unused } = checkout({
    'package.json': { name: 'a', jest: { moduleNameMapper: { '\\.css$': '<rootDir>/stub.js' } } },
    'index.js': "import './a.css';",
    ...empty('a.css', 'stub.js'),
  });
  assert.deepEqual([targets('index.js'), unused()], [['a.css'], []]);
});

test('workspaces and file: dependencies resolve unlinked and unbuilt', () => {
  const { targets, problems } = checkout({
    'package.json': { dependencies: { local: 'file:./vendor/local' } },
    'lerna.json': { packages: ['packages/*'] },
    'index.ts': "import 'local'; import '@x/core'; import '@x/core/lib/deep/a';",
    'vendor/local/package.json': { name: 'other-name', main: 'start.js' },
    'packages/core/package.json': { name: '@x/core', main: 'lib/index.js' },
    'packages/core/tsconfig.json': { compilerOptions: { rootDir: 'code', outDir: 'lib' } },
    ...empty('vendor/local/start.js', 'packages/core/code/index.ts', 'packages/core/code/deep/a.ts'),
  });
  assert.deepEqual(targets('index.ts'), [
    'vendor/local/start.js',
    'packages/core/code/index.ts',
    'packages/core/code/deep/a.ts',
  ]);
  assert.deepEqual(problems(), []);
});

test('what a fresh clone lacks is no problem', () => {
  const files = {
    'package.json': listing('listed', '@sveltejs/kit'),
    '.gitignore': 'secrets.json\n/made',
    'index.js': `import 'listed/deep'; import './secrets.json'; import './made/a'; import './api/generated/client';
      import './dist/bundle.js'; import '$app/stores'; import 'virtual:thing'; import './node_modules/listed/a.js';`,
    'test/fixtures/broken.js': "import './nothing';",
  };
  assert.deepEqual(checkout(files).problems(), []);
  assert.deepEqual(checkout(files, { packages: true }).problems(), []);
});

test('an unlisted name is an error only where packages are installed, and a missing file always', () => {
  const files = { 'package.json': { name: 'a' }, 'index.js': "import 'stranger'; import './gone.js';" };
  assert.deepEqual(checkout(files).problems(), ['warning missing index.js', 'error missing index.js']);
  assert.deepEqual(checkout({ ...files, 'node_modules/b/index.js': '' }).problems(), [
    'error missing index.js',
    'error missing index.js',
  ]);
});

test('a broken manifest or config is named, and the rest goes on', () => {
  const { problems, unused } = checkout({
    'package.json': { workspaces: ['a', 'b'] },
    'a/package.json': '{ "main": "start.js", ',
    'b/package.json': { name: 'b' },
    'b/.mocharc.yml': 'require: [./set-up.js\n',
    'b/vite.config.js': 'export default {{',
    ...empty('a/index.js', 'a/start.js', 'b/index.js', 'b/set-up.js', 'b/dead.js'),
  });
  assert.deepEqual(problems(), [
    'error syntax a/package.json',
    'warning syntax b/.mocharc.yml',
    'error syntax b/vite.config.js',
  ]);
  assert.deepEqual(unused(), ['b/dead.js']);
});
