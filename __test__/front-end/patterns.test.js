'use strict';
const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { promisify } = require('node:util');
const esbuild = require('esbuild');
const { traced, blank } = require('./tracing');

const PAGES = blank(...['a.js', 'b.ts', 'a.test.js', '.hidden.js', 'deep/c.js'].map((name) => `src/pages/${name}`));
const inPages = (...names) => names.map((name) => `src/pages/${name}`);

for (const [call, matches] of [
  ['"./pages/*.js"', ['a.js', 'a.test.js']],
  ['"./pages/**/*.{js,ts}"', ['a.js', 'a.test.js', 'b.ts', 'deep/c.js']],
  ['["./pages/**/*.js", "!**/*.test.js", "!./pages/deep/*"]', ['a.js']],
  ['"./(pages|views)/?.@(js|ts)"', ['a.js', 'b.ts']],
  ['"/src/pages/*.ts"', ['b.ts']],
  ['"@/pages/*.ts"', ['b.ts']],
  ['"./*.ts", { base: "./pages" }', ['b.ts']],
  ['"./pages/a.js"', ['a.js']],
  ['"./nowhere/*.js"', []],
]) {
  test(`import.meta.glob(${call})`, () => {
    const { described, problems } = traced({
      'src/main.js': `import.meta.glob(${call})`,
      'package.json': {},
      ...PAGES,
    });
    assert.deepEqual(
      described(),
      inPages(...matches).map((name) => `lazy glob ${name}`),
    );
    assert.deepEqual(problems(), []);
  });
}

test('an eager glob loads at once, and a raw match is not read', () => {
  for (const query of ['query: "?raw"', 'query: { url: true }', 'as: "raw"']) {
    const { described, problems } = traced({
      'main.js': `import.meta.glob("./samples/*", { eager: true, ${query} })`,
      'samples/a.js': 'import "./missing.js"',
    });
    assert.deepEqual(described(), ['load glob samples/a.js']);
    assert.deepEqual(problems(), []);
  }
});

const GLOBBED = blank(
  ...['a.js', 'A.JS', 'a.test.js', '1.js', '2.ts', '10.js', '.dot.js', '.in/b.js', 'deep/c.js', 'deep/er/d.ts'].map(
    (name) => `src/x/${name}`,
  ),
  ...['src/x/node_modules/p/e.js', 'src/[id]/f.js', 'src/y/g.js', 'top/h.js'],
);

/** The files that a version of Vite bundles. */
async function builtByVite(name, root) {
  const { build } = await import(name);
  const ids = [];
  const plugins = [
    {
      name: 'ids',
      buildEnd() {
        ids.push(...this.getModuleIds());
      },
    },
  ];
  const options = { write: false, minify: false, rollupOptions: { input: `${root}/src/main.js` } };
  await build({
    root,
    configFile: false,
    logLevel: 'silent',
    plugins,
    build: options,
    resolve: { alias: { '@': `${root}/src` } },
  });
  return ids.filter((id) => id.startsWith(root)).sort();
}

test('import.meta.glob matches what Vite bundles', async () => {
  const everywhere = [
    '"./x/**/*.js"',
    '"./x/**/*.js", { exhaustive: true }',
    '["./x/**", "!**/deep/**", "!./x/*.JS"]',
    '["./x/.*.js", "./x/.in/*", "./x/node_modules/p/*.js"]',
    '"./x/node_modules/p/*.js"',
    '["./x/[0-9].{js,ts}", "/top/*.js", "@/y/*"]',
    '"./\\\\[id\\\\]/*.js"',
  ];
  const cases = [
    ...everywhere.map((call) => ['vite-6', call]),
    ...['"./x/!(*.test).js"', '"./x/+([0-9]).@(js|ts)"', '"./x/{1..2}.*"', '["./x/**/*.?s", "!./x/deep"]'].map(
      (call) => ['vite-6', call],
    ),
    ...[everywhere[0], everywhere[1], '"./*.js", { base: "/top" }', '"./x/a.j?", { caseSensitive: false }'].map(
      (call) => ['vite', call],
    ),
  ];
  for (const [vite, call] of cases) {
    const { trace, root } = traced({
      'src/main.js': `console.log(import.meta.glob(${call}))`,
      'package.json': {},
      ...GLOBBED,
    });
    const files = trace.getFiles().sort();
    assert(files.length > 1, call);
    assert.deepEqual(files, await builtByVite(vite, root), `${vite}: ${call}`);
  }
});

test('an eager glob loads before all else, wherever it stands', () => {
  const source = `import './a.js'; export const all = () => import.meta.glob('./x/*.js', { eager: true });`;
  assert.deepEqual(traced({ 'main.js': source, ...blank('a.js', 'x/b.js') }).order(), ['x/b.js', 'a.js', 'main.js']);
});

test('contexts and magic comments lead to the files that webpack builds', async () => {
  for (const source of [
    String.raw`require.context('./x', true, /^\.\/[a-z]+$/)`,
    String.raw`require.context('./x', true, /deep\/$|e\.js/)`,
    `require.context(__dirname + '/y')`,
    String.raw`import.meta.webpackContext('./x', { regExp: /\.js$/, include: /[ac]\./, exclude: /deep$/ })`,
    'import(/* webpackInclude: /[\\/]\\d+\\.js$/, webpackChunkName: "n" */ /* webpackExclude: /10/ */ `./x/${n}`)',
    'import(`./y/${n}` /* webpackIgnore: true */); import(/* webpackMode: "eager" */ "./x/a.js"); require.resolveWeak("./x/1.js")',
  ]) {
    const { trace, root, at } = traced({ 'src/main.js': source, 'src/x/deep/index.js': '', ...GLOBBED });
    const config = { context: root, entry: './src/main.js', mode: 'none', output: { path: at('out') } };
    const { compilation } = await promisify(require('webpack'))(config);
    const built = [...compilation.modules].map((module) => module.resourceResolveData?.path).filter(Boolean);
    assert.deepEqual(trace.getFiles().sort(), built.sort(), source);
  }
});

test('a template follows constants, mapped paths and the names of compiled files', () => {
  const { described } = traced({
    'src/main.ts': `const home = path.join(__dirname, 'pages'); require(path.join(home, 'deep', a));
      import(\`pages/\${b}.ts\`); import(\`./pages/b\${c}.js\`); import(\`pkg/\${d}\`)`,
    'tsconfig.json': { compilerOptions: { baseUrl: 'src' } },
    ...PAGES,
    ...blank('node_modules/pkg/index.js'),
  });
  const matches = ['load glob src/pages/deep/c.js', 'lazy glob src/pages/b.ts', 'lazy glob src/pages/b.ts'];
  assert.deepEqual(described(), [...matches, 'lazy dynamic-import computed `pkg/${d}`']);
});

test('require.context and loader prefixes lead to the files that webpack builds', async () => {
  const { trace, root, at, edges } = traced({
    'src/main.js': `require.context('./pages', false, /^\\.\\/\\w+\\.js$/);
      require.context('./pages/deep', true, /\\.js$/, 'lazy');
      import.meta.webpackContext('./all');
      require('pass-loader?mode=a!pass-loader!./one.js?x'); require('!!pass-loader?b!./two'); require('-!./three');`,
    'node_modules/pass-loader/index.js': 'module.exports = (text) => text;',
    ...PAGES,
    ...blank('src/all/a.js', 'src/all/deep/b.js', 'src/one.js', 'src/two.js', 'src/three.js'),
  });
  const config = { context: root, entry: './src/main.js', mode: 'none', output: { path: at('out') } };
  const { compilation } = await promisify(require('webpack'))(config);
  const built = [...compilation.modules].map((module) => module.resourceResolveData?.path).filter(Boolean);
  assert.deepEqual(trace.getFiles().sort(), built.sort());
  assert.deepEqual(
    edges().map((edge) => edge.when),
    ['load', 'lazy', 'load', 'load', 'load', 'load', 'load'],
  );
});

test('templates and concatenations match the files that esbuild bundles', () => {
  const { trace, root } = traced({
    'src/main.js': `import(\`./pages/\${a}.js\`); require('./locale/in-' + b + '.json'); import(\`./[id]/\${c}.js\`);`,
    ...blank('src/pages/a.js', 'src/pages/b.ts', 'src/pages/deep/c.js', 'src/[id]/d.js', 'src/i/no.js'),
    ...Object.fromEntries(['in-en', 'other', 'in-deep/no'].map((name) => [`src/locale/${name}.json`, {}])),
  });
  const settings = { bundle: true, write: false, metafile: true };
  const { metafile } = esbuild.buildSync({ entryPoints: ['src/main.js'], absWorkingDir: root, ...settings });
  const bundled = Object.keys(metafile.inputs).map((name) => path.join(root, name));
  assert.deepEqual(trace.getFiles().sort(), bundled.sort());
});

test('a template may use an alias or leave out the extension; one that says too little is computed', () => {
  const { targets } = traced({
    'src/main.js': `import(\`@/pages/\${a}.ts\`); require('./pages/deep/' + b); import(\`./pages/\${c}.test\`);
      require(d + '/a'); require('./none/' + e); import.meta.glob(f); require.context('./none');`,
    'package.json': {},
    ...PAGES,
  });
  const unknown = ["computed d + '/a'", "computed './none/' + e", 'computed f', 'missing ./none'];
  assert.deepEqual(targets(), [...inPages('b.ts', 'deep/c.js', 'a.test.js'), ...unknown]);
});

test('update notices a match that comes or goes', async () => {
  const { trace, write, at, targets } = traced({ 'main.js': 'import.meta.glob("./pages/**/*.js")' });
  write(blank('pages/deep/a.js'));
  assert.deepEqual((await trace.update(at('pages/deep/a.js'))).added, [at('pages/deep/a.js')]);
  require('node:fs').rmSync(at('pages'), { recursive: true });
  assert.deepEqual((await trace.update(at('pages/deep/a.js'))).removed, [at('pages/deep/a.js')]);
  assert.deepEqual(targets(), []);
});

test("a bundler's suffix or loader does not hide the file, and may make it data or a worker", () => {
  const specifiers = ['./data.js?raw', './data.js?url', 'raw-loader!./data.js', './a.css?inline', './odd!name.js'];
  const workers = ['./worker.js?worker&url', 'worker-loader?inline!./worker.js'];
  const { described, files, problems } = traced({
    'main.js': [...specifiers, ...workers].map((specifier) => `import '${specifier}';`).join('\n'),
    'data.js': 'import "./missing.js"',
    'worker.js': 'import "./needed.js"',
    ...blank('a.css', 'odd!name.js', 'needed.js', 'node_modules/worker-loader/index.js'),
  });
  const loaded = ['data.js', 'data.js', 'data.js', 'a.css', 'odd!name.js'].map((name) => `load import ${name}`);
  assert.deepEqual(described(), [...loaded, 'lazy import worker.js', 'lazy import worker.js']);
  assert.ok(files().includes('needed.js'));
  assert.deepEqual(problems(), []);
});

test('a template does not search all that lies around its package', () => {
  const sources = blank('b/main.js', 'b/deep/main.js', 'node_modules/p/other.js', 'node_modules/q/index.js');
  const { targets } = traced({
    'a/main.js': `require('../' + name + '/main.js'); require('p')`,
    'node_modules/p/index.js': `require('../' + name + '/index.js'); require('./' + name)`,
    'a/package.json': {},
    ...sources,
  });
  assert.deepEqual(targets(), ['b/main.js', 'node_modules/p/index.js']);
  assert.deepEqual(targets('node_modules/p/index.js'), ["computed '../' + name + '/index.js'", "computed './' + name"]);
});
