'use strict';
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { fileURLToPath, pathToFileURL } = require('node:url');
const esbuild = require('esbuild');
const { traceSync } = require('../..');
const { installed, makeProject } = require('../support/project');
const { empty, traced } = require('../support/tracing');

const lines = (specifiers, write) => specifiers.map((specifier) => write(JSON.stringify(specifier))).join('\n');
const requires = (...specifiers) => lines(specifiers, (name) => `require(${name});`);
const imports = (...specifiers) => lines(specifiers, (name) => `import ${name};`);
const node = (cwd, args, env) =>
  execFileSync(process.execPath, args, { cwd, env: { ...process.env, ...env }, encoding: 'utf8', stdio: 'pipe' });

test('import reads a specifier as a URL, as Node does', () => {
  const { root, write, at } = makeProject({
    'node_modules/p/package.json': { exports: { '.': './a%20b.mjs', './*': './*.mjs' } },
    'node_modules/q/package.json': { main: 'lib.js', exports: null },
    ...empty('a b.mjs', 'a%20b.mjs', 'c.mjs', 'c.mjs#d', 'e#f.mjs', 'sub/g.mjs', 'é.mjs'),
    ...empty('node_modules/p/a b.mjs', 'node_modules/q/lib.js'),
  });
  const url = pathToFileURL(at('a b.mjs')).href;
  const specifiers = ['./a%20b.mjs', './a%2520b.mjs', './c.mjs#d', './c.mjs?x', './e%23f.mjs', './sub\\g.mjs'];
  specifiers.push('./%C3%A9.mjs', 'p', 'p/a%20b', 'q', url, `${url}?x#y`, url.replace('file:', 'FILE:'));
  specifiers.push(url.replace('//', '//localhost'), url.replace('//', ''), url.replaceAll('/', '\\'));
  write({
    'main.mjs': imports(...specifiers),
    'ask.mjs': lines(specifiers, (name) => `console.log(import.meta.resolve(${name}));`),
  });
  const inNode = node(root, ['ask.mjs']).trim().split('\n');
  assert.deepEqual(
    traceSync('main.mjs', { cwd: root })
      .edgesOf('main.mjs')
      .map((edge) => edge.path),
    inNode.map((answer) => fileURLToPath(answer)),
  );
});

test('what only other tools know never hides the answer of Node', () => {
  const specifiers = ['./a', './b', './c', './d.js', 'p', 'q', 'q/sub', 'events'];
  const { trace, at } = traced({
    'main.js': requires(...specifiers),
    'jsconfig.json': { compilerOptions: { baseUrl: 'base' } },
    'c/package.json': { main: 'lib.js', module: 'esm.js' },
    'node_modules/p/package.json': { module: 'esm.js' },
    ...empty('a.mjs', 'a/index.js', 'b.ts', 'b/index.json', 'c.jsx', 'c/lib.js', 'c/esm.js', 'd.ts', 'd.js/index.js'),
    ...empty('node_modules/p/esm.js', 'node_modules/p/index.js', 'node_modules/q.ts', 'node_modules/q/index.js'),
    ...empty('node_modules/q/sub.mjs', 'node_modules/q/sub/index.js', 'base/events.js'),
  });
  const inNode = require('node:module').createRequire(at('main.js'));
  assert.deepEqual(
    trace.edgesOf('main.js').map((edge) => edge.path ?? edge.specifier),
    specifiers.map((specifier) => inNode.resolve(specifier)),
  );
});

test('NODE_PATH serves require, after node_modules, and not the import of an ES module', (context) => {
  const specifiers = ['a', 'b', 'b/c', 'both', 'exported/x'];
  const { root, at } = makeProject({
    'main.js': requires(...specifiers),
    'native.mjs': imports('a'),
    'two/exported/package.json': { name: 'exported', exports: { './x': './y.js' } },
    ...empty('one/a.js', 'two/a.js', 'two/b/index.js', 'two/b/c.json', 'one/both.js', 'node_modules/both.js'),
    ...empty('two/exported/x.js', 'two/exported/y.js'),
  });
  const before = process.env.NODE_PATH;
  context.after(() => Object.assign(process.env, { NODE_PATH: before ?? '' }));
  process.env.NODE_PATH = ['one', at('two')].join(path.delimiter);
  const trace = traceSync(['main.js', 'native.mjs'], { cwd: root });
  const inNode = node(root, ['-e', lines(specifiers, (name) => `console.log(require.resolve(${name}));`)]);
  assert.deepEqual(trace.dependenciesOf(at('main.js')), inNode.trim().split('\n'));
  assert.equal(trace.edgesOf('native.mjs')[0].state, 'missing');
});

test("Bun's own modules are built in", () => {
  const { targets } = traced({ 'main.ts': imports('bun', 'bun:test', 'bun:sqlite') });
  assert.deepEqual(targets(), ['builtin:bun', 'builtin:bun:test', 'builtin:bun:sqlite']);
});

test('the object form of browser swaps what esbuild swaps', () => {
  const browser = {
    './main.js': './web.js',
    './a': './a-web.js',
    'b.js': './b-web',
    './dir': './dir-web.js',
    './gone.js': './found.js',
    './off.js': false,
    fs: false,
    crypto: 'other',
    net: './net-web.js',
  };
  const own = ['main', 'a', 'a-web', 'b', 'b-web', 'dir/index', 'dir-web', 'found', 'off', 'crypto', 'net-web'];
  const files = {
    'main.js': requires('p', 'p/b.js'),
    'node_modules/p/package.json': { main: 'main.js', browser },
    'node_modules/p/web.js': requires('./a.js', './dir', './gone.js', './off', 'fs', 'crypto', './crypto', 'net'),
    ...empty('node_modules/other/index.js', ...own.map((name) => `node_modules/p/${name}.js`)),
  };
  const forWeb = traced(files, { resolve: { mainFields: ['browser', 'main'] } });
  const build = { entryPoints: ['main.js'], absWorkingDir: forWeb.root, bundle: true, metafile: true, write: false };
  const bundled = Object.keys(esbuild.buildSync(build).metafile.inputs).filter((name) => !name.startsWith('('));
  assert.deepEqual([forWeb.files.sort(), forWeb.problems], [bundled.sort(), []]);
  assert.deepEqual(traced(files).files, ['main.js', 'node_modules/p/main.js', 'node_modules/p/b.js']);
});

test('import maps lead where Deno goes', () => {
  const { root, trace, problems } = traced({
    'main.ts': imports('one', 'lib/a.ts', 'lib/deep/b.ts', './old.ts', './scoped/c.ts', '@w/kit', '@w/kit/more'),
    'deno.jsonc': `// Comments are allowed.\n${JSON.stringify({
      imports: { one: './one.ts', 'lib/': './src/', 'lib/deep/': './other/', './old.ts': './new.ts' },
      scopes: { './scoped/': { one: './two.ts' } },
      workspace: ['./packages/*'],
    })}`,
    'scoped/c.ts': imports('one', 'lib/a.ts'),
    'packages/kit/deno.json': {
      name: '@w/kit',
      exports: { '.': './mod.ts', './more': './m.ts' },
      imports: { one: './own.ts' },
    },
    'packages/kit/mod.ts': imports('one', 'lib/a.ts'),
    ...empty('one.ts', 'two.ts', 'src/a.ts', 'src/deep/b.ts', 'other/b.ts', 'old.ts', 'new.ts'),
    ...empty('packages/kit/m.ts', 'packages/kit/own.ts'),
  });
  const env = { DENO_DIR: path.join(root, 'cache'), DENO_NO_UPDATE_CHECK: '1' };
  const { modules } = JSON.parse(
    node(root, [path.join(installed('deno'), 'bin.cjs'), 'info', '--json', 'main.ts'], env),
  );
  const inDeno = modules.map((it) => [
    it.local,
    (it.dependencies ?? []).map(({ code }) => fileURLToPath(code.specifier)),
  ]);
  const ours = trace.getFiles().map((file) => [file, trace.dependenciesOf(file)]);
  assert.deepEqual([Object.fromEntries(ours), problems], [Object.fromEntries(inDeno), []]);
});

test('what Deno would fetch is excluded, unless it is installed', () => {
  const { targets } = traced({
    'main.ts': imports('std/path', 'p/x.js', 'npm:p@1/x.js', 'npm:@a/absent@2', 'remote', 'sub/main.ts'),
    'deno.json': {
      imports: { std: 'jsr:@std/all@1', p: 'npm:p@^1', remote: 'https://example.com/a.ts', 'sub/': './s/' },
    },
    ...empty('node_modules/p/x.js', 's/main.ts'),
  });
  const [excluded, file] = [(name) => `excluded:${name}`, 'node_modules/p/x.js'];
  assert.deepEqual(targets(), [
    excluded('std/path'),
    file,
    file,
    ...['npm:@a/absent@2', 'remote'].map(excluded),
    's/main.ts',
  ]);
  const named = { 'main.js': imports('a'), 'deno.json': { importMap: 'maps/m.json' }, 'a.js': '' };
  assert.deepEqual(traced({ ...named, 'maps/m.json': { imports: { a: '../a.js' } } }).targets(), ['a.js']);
  assert.match(traced({ ...named, 'maps/m.json': '{' }).trace.diagnostics[0].message, /m\.json: Invalid JSON/);
});

/** Has the real Yarn install a project, with its cache outside it. */
function installedByYarn(settings) {
  const dependencies = { a: 'file:../a', renamed: 'file:../b', peer: 'file:../peer', own: 'workspace:*' };
  const project = makeProject({
    'app/package.json': { name: 'app', workspaces: ['own'], dependencies },
    'app/yarn.lock': '',
    'app/main.js': requires('a', 'a/sub', 'renamed', 'own', 'peer/package.json'),
    'app/own/package.json': { name: 'own', peerDependencies: { peer: '*' } },
    'app/own/index.js': requires('peer'),
    'app/undeclared.js': requires('b'),
    'app/typed.ts': `import type { T } from 'renamed';`,
    'a/package.json': {
      name: 'a',
      exports: { '.': './lib/a.js', './sub': './lib/sub.js' },
      imports: { '#peer': 'peer' },
      peerDependencies: { peer: '*' },
    },
    'a/lib/a.js': `${requires('./inner', '#peer', 'a/sub')}${' '.repeat(100_000)}`,
    'b/package.json': { name: 'b', main: 'm' },
    'peer/package.json': { name: 'peer' },
    ...empty('a/lib/sub.js', 'a/lib/inner/index.js', 'b/m.js', 'b/m.d.ts', 'peer/index.js'),
  });
  const offline = { enableNetwork: false, enableTelemetry: false, enableImmutableInstalls: false };
  project.write({ 'app/.yarnrc.yml': { ...offline, globalFolder: project.at('global'), ...settings } });
  node(project.at('app'), [path.join(installed('@yarnpkg/cli-dist'), 'bin/yarn.js'), 'install']);
  return project;
}

for (const settings of [{}, { enableGlobalCache: false, compressionLevel: 9, pnpEnableInlining: false }]) {
  test(`Plug'n'Play gives the files that Yarn loads, with ${JSON.stringify(settings)}`, () => {
    const cwd = installedByYarn(settings).at('app');
    const report = `require('./main.js');
      const real = (file) => require('pnpapi').resolveVirtual(file) ?? file;
      console.log(JSON.stringify(Object.keys(require.cache).map(real).filter((file) => !file.includes('.pnp.'))))`;
    const loaded = JSON.parse(node(cwd, ['-r', './.pnp.cjs', '-e', report]));
    const trace = traceSync('main.js', { cwd });
    assert.deepEqual([trace.getFiles().sort(), trace.diagnostics], [loaded.sort(), []]);
    assert.match(traceSync('typed.ts', { cwd }).getFiles()[1], /\.zip.node_modules.renamed.m\.d\.ts$/);
    assert.equal(traceSync('undeclared.js', { cwd }).diagnostics[0].code, 'missing');
    assert.equal(traceSync('main.js', { cwd, packages: false }).size(), 2);

    const zip = trace.inputs().files.find((file) => path.basename(file).startsWith('a-'));
    const whole = fs.readFileSync(zip);
    for (const damaged of [whole.subarray(0, 200), whole.subarray(200), Buffer.from(whole).fill(255, 0, 600)]) {
      fs.writeFileSync(zip, damaged);
      const codes = traceSync('main.js', { cwd }).diagnostics.map(({ code }) => code);
      assert(codes.length > 0 && !codes.includes('internal'), codes.join());
    }
  });
}

test("a table of Yarn's that cannot be read is named as the cause", () => {
  const { trace } = traced({
    'main.js': requires('a'),
    'package.json': {},
    '.pnp.cjs': `const RAW_RUNTIME_STATE =\n'{'`,
  });
  assert.match(trace.diagnostics[0].message, /\.pnp\.cjs: Cannot read Yarn's table/);
});

test('with packages left out, a listed one need not be installed', () => {
  const files = {
    'app/main.js': imports('listed', 'listed/sub', '@s/above', 'here', 'unlisted'),
    'app/package.json': { dependencies: { listed: '1', here: '1' } },
    'package.json': { devDependencies: { '@s/above': '1' } },
    'node_modules/here/index.js': '',
  };
  const states = (packages) =>
    traced(files, { packages })
      .trace.edgesOf('app/main.js')
      .map((edge) => edge.state);
  assert.deepEqual(states(false), ['excluded', 'excluded', 'excluded', 'excluded', 'missing']);
  assert.deepEqual(states(['listed']), ['missing', 'missing', 'excluded', 'excluded', 'missing']);
});

test('each tool may list the workspaces, however its file was saved', () => {
  const pnpm = `# The list.\rcatalog:\r  packages: x\rpackages:\r  - "packages/*" # all\r  - '!**/old/**'\r`;
  const lists = [
    { 'package.json': { workspaces: { packages: ['packages/**', '!packages/old'] } } },
    { 'pnpm-workspace.yaml': pnpm },
    { 'pnpm-workspace.yaml': Buffer.from(`\ufeff${pnpm}`, 'utf16le') },
    { 'lerna.json': { packages: ['packages/{kit,none}'] } },
  ];
  for (const list of lists) {
    const { targets } = traced({
      'main.ts': imports('@w/kit', '@w/kit/lib/deep/x', 'old'),
      'packages/kit/package.json': { name: '@w/kit', main: 'lib/index.js' },
      'packages/kit/tsconfig.json': { compilerOptions: { outDir: 'lib', rootDir: 'code' } },
      'packages/old/package.json': { name: 'old' },
      ...empty('packages/kit/code/index.ts', 'packages/kit/code/deep/x.ts', 'packages/old/index.js'),
      ...list,
    });
    assert.deepEqual(targets(), ['packages/kit/code/index.ts', 'packages/kit/code/deep/x.ts', 'missing:old']);
  }
});
