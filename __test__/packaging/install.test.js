'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const manifest = require('../../package.json');
const { installed, makeProject } = require('../support/project');
const { ROOT, consumer, pack, run } = require('./support');

/** Each subpath, and a function that it exports by name. */
const EXPORTS = {
  '': 'traceSync',
  '/check': 'check',
  '/dojo': 'depsScan',
  '/mako': 'default',
  '/qooxdoo': 'traceApplication',
  '/render': 'renderDot',
  '/uize': 'ModuleInfo',
  '/urequire': 'blendConfigs',
  '/vite': 'default',
  '/webpack': 'default',
};

const SHORT_CUTS = `require('deptree-native');
  const loader = require('./node_modules/deptree-native/lib/base/loader.js');
  const hasSearched = Object.keys(require.cache).some((file) => file.endsWith('binding.js'));
  console.log('bundled: %s, searched for the binary: %s', loader.opened.size > 0, hasSearched);`;

test('the packed tarball', async (t) => {
  const { tarball, files } = pack(ROOT);
  const project = consumer([tarball]);

  await t.test('holds only what runs, with its licences', () => {
    const expected =
      /^(index\.(js|d\.ts)|package\.json|README\.md|LICENSE|NOTICES\.md|(lib|tasks|types|npm\/native)\/.*)$/;
    assert.deepEqual(
      files.filter((file) => !expected.test(file) || /^(lib|npm)\/.*\.ts$/.test(file)),
      [],
    );
    const notices = fs.readFileSync(project.at('node_modules/deptree-native/npm/native/THIRD-PARTY.txt'), 'utf8');
    assert.match(notices, /^swc_ecma_parser \S+; Apache-2\.0/m);
  });

  await t.test('traces with no Rust and no install scripts', () => assert.equal(project.order(), 'b.js\na.js\n'));

  await t.test('takes the quick way to its code', () => {
    assert.equal(project.node('-e', SHORT_CUTS), 'bundled: true, searched for the binary: false\n');
  });

  await t.test('serves every subpath to CommonJS and ESM', () => {
    assert.deepEqual(Object.keys(manifest.exports), [
      ...Object.keys(EXPORTS).map((subpath) => `.${subpath}`),
      './package.json',
    ]);
    const lines = Object.entries(EXPORTS).map(([subpath, name], at) => {
      const required = `require('deptree-native${subpath}')${name === 'default' ? '' : `.${name}`}`;
      return `import { ${name} as f${at} } from 'deptree-native${subpath}'; console.log(typeof f${at}, f${at} === ${required});`;
    });
    const header = `import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);`;
    project.write({ 'use.mjs': [header, ...lines].join('\n') });
    assert.equal(project.node('use.mjs'), 'function true\n'.repeat(lines.length));
  });

  await t.test('serves every subpath to strict TypeScript', () => {
    const source = fs.readFileSync(path.join(__dirname, 'consumer.ts'));
    project.write({ 'use.mts': source, 'use.cts': source });
    const tsc = path.join(installed('typescript'), 'bin/tsc');
    const strict = ['--strict', '--noEmit', '--target', 'es2022'];
    assert.equal(project.node(tsc, ...strict, '--module', 'nodenext', 'use.mts', 'use.cts'), '');
    assert.equal(project.node(tsc, ...strict, '--module', 'preserve', 'use.mts'), '');
  });
});

test('the packages of a release', async (t) => {
  const release = makeProject();
  run(process.execPath, ['scripts/stage-release.js', release.root, 'npm/native'], { cwd: ROOT });
  const [platform] = fs.readdirSync(release.at('platforms'));
  const [main, binary] = ['main', `platforms/${platform}`].map((name) => pack(release.at(name)));

  await t.test('trace together', () => {
    assert(!main.files.some((file) => file.endsWith('.node')));
    assert.deepEqual(Object.keys(require(release.at('main/package.json')).optionalDependencies), [
      `deptree-native-${platform}`,
    ]);
    const project = consumer([main.tarball, binary.tarball]);
    assert.equal(project.order(), 'b.js\na.js\n');
    assert.equal(project.node('-e', SHORT_CUTS), 'bundled: true, searched for the binary: false\n');

    fs.rmSync(project.at(`node_modules/deptree-native-${platform}`), { recursive: true });
    const load = `try { require('deptree-native') } catch (error) { console.log(error.code, error.message) }`;
    assert.match(project.node('-e', load), /^no-binary .*optional dependencies.*npm run build/);
  });

  await t.test('cover every target', () => {
    const platforms = fs.readdirSync(path.join(ROOT, 'npm')).filter((name) => name !== 'native');
    const workflow = fs.readFileSync(path.join(ROOT, '.github/workflows/release.yml'), 'utf8');
    assert.equal(platforms.length, manifest.napi.targets.length);
    assert.deepEqual(
      manifest.napi.targets.filter((target) => !workflow.includes(`target: ${target},`)),
      [],
    );
  });
});
