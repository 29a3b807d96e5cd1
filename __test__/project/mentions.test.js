'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { empty } = require('../support/tracing');
const { checkout } = require('./support');

/** Each of `live` must be kept by the given files, and src/dead.js must not. */
function keeps(files, ...live) {
  const { unused, problems } = checkout({
    'package.json': { name: 'app', main: 'src/index.js' },
    ...empty('src/index.js', 'src/dead.js', ...live),
    ...files,
  });
  assert.deepEqual(unused(), ['src/dead.js']);
  assert.deepEqual(
    problems().filter((problem) => problem.startsWith('error')),
    [],
  );
}

const scripts = (all) => ({ 'package.json': { name: 'app', main: 'src/index.js', scripts: all } });

test('paths that a config builds', () => {
  const config = `
    import path, { join } from 'node:path';
    import { fileURLToPath } from 'node:url';
    import { places } from './config/places.js';
    const here = path.dirname(fileURLToPath(import.meta.url));
    const inSource = (name) => join(here, 'src', name);
    export default ({ mode }) => ({
      entry: { a: inSource('a'), b: mode ? './src/b.js' : below('c.ts'), d: \`\${places.source}/d.js\` },
      worker: fileURLToPath(new URL('./src/e.js', import.meta.url)),
      loader: require.resolve('./src/f'),
      page: path.resolve(process.cwd(), 'src', 'pages', name, 'main.js'),
    });
    function below(name) { return path.resolve(here, 'src/deep', name); }`;
  keeps(
    {
      'webpack.config.mjs': config,
      'config/places.js': "export const places = { source: path.join(__dirname, '../src') };",
    },
    ...['a.js', 'b.js', 'deep/c.ts', 'd.js', 'e.js', 'f.js', 'pages/one/main.js'].map((name) => `src/${name}`),
  );
});

test('paths in JSON, YAML and other settings', () => {
  keeps(
    {
      'angular.json': {
        projects: { app: { options: { polyfills: ['src/a.ts'], fileReplacements: [{ with: 'src/b.ts' }] } } },
      },
      'jest.config.json': { rootDir: 'src', setupFiles: ['<rootDir>/c.js'], testRegex: '\\.check\\.js$' },
      '.mocharc.yml': 'require:\r  - src/d\r',
      '.babelrc': '// comment\n{ "plugins": ["./src/e"] }',
      'serverless.yml': 'functions:\n  one:\n    handler: src/f.run\n',
      'wrangler.toml': 'main = "src/g.ts"',
      'src/odd/tool.json': { transformers: ['h.js'] },
      'views/page.ejs': '<script src="<%= base %>/js/i.js"></script>',
    },
    ...['a.ts', 'b.ts', 'c.js', 'x.check.js', 'd.js', 'e.js', 'f.js', 'g.ts', 'odd/h.js', 'js/i.js'].map(
      (name) => `src/${name}`,
    ),
  );
});

test('commands in scripts, workflows, Dockerfiles and the README', () => {
  keeps(
    {
      ...scripts({
        dev: 'concurrently "tsx watch src/a.ts" \'cd src && node b\'',
        test: "mocha 'checks/**/*.js' --require=src/c.js",
      }),
      '.github/workflows/ci.yml':
        'jobs:\n  a:\n    steps:\n      - run: |\n          npm ci\n          node d.js --fast\n        working-directory: src\n',
      Dockerfile: 'COPY src src\nCMD ["node", "src/e.js"]',
      'docker/base.dockerfile': 'COPY ./src/h.js .',
      'docker-compose.yml': 'volumes:\n  - ./src/i.js:/init/i.js',
      'deploy.sh': 'node "$ROOT/src/f.js" # node src/dead.js',
      'README.md': 'Run `node src/g.js`.\nOnce there was src/dead.js.',
    },
    ...['a.ts', 'b.js', 'c.js', 'd.js', 'e.js', 'f.js', 'g.js', 'h.js', 'i.js'].map((name) => `src/${name}`),
    'checks/deep/one.js',
  );
});

test('linters, formatters, coverage and include choose files without using them', () => {
  keeps(
    {
      ...scripts({
        lint: 'eslint src/dead.js "src/**/*.js" && prettier --write src',
        dev: 'nodemon --watch src --ignore src/dead.js',
      }),
      'eslint.config.js':
        "const config = [{ files: ['./src/dead.js'], rules: { x: [2, './src/rule.js'] } }]; export default config;",
      '.lintstagedrc': { 'src/*.js': 'eslint --fix' },
      'tsconfig.json': { include: ['src/dead.js', 'src/**/*'], files: ['src/listed.ts'] },
      'Gruntfile.js':
        "const changed = ['src/**/*.js']; module.exports = (grunt) => grunt.config(['watch'], { changed });",
      'known.json': { version: 1, findings: [{ kind: 'unused-file', path: 'src/dead.js' }] },
      'plopfile.js': "const choices = fs.readdirSync(path.join(__dirname, '.'));",
      'tailwind.config.js': "module.exports = { content: ['./src/**/*.js'] };",
      'vitest.config.js':
        "export default { test: { coverage: { include: ['src/d*.js'] }, exclude: ['src/dead.js'] } };",
      '.github/workflows/ci.yml':
        "on:\n  push:\n    paths: ['src/dead.js']\nx:\n  filters: |\n    a:\n      - 'src/d*'\n",
    },
    'src/rule.js',
    'src/listed.ts',
  );
});

test('what code could name is used', () => {
  keeps(
    {
      'src/index.js': `
        import(\`./locales/\${language}.js\`);
        import '@unknown-alias/parts/button';
        for (const name of fs.readdirSync(path.join(__dirname, 'routes'))) load(name);
        for (const name of ['./one', './two']) require(name);
        orm.autoloadModels('./src/models');
        glob.sync(path.join(root, 'plugins/*/server.js'));
        spawn('node', [path.resolve(__dirname, '..', 'jobs', 'nightly.js')]);
        navigator.serviceWorker.register('/offline.js');`,
    },
    ...['locales/en.js', 'parts/button.jsx', 'routes/deep/a.js', 'models/b.js', 'one.js', 'two.js', 'offline.js'].map(
      (name) => `src/${name}`,
    ),
    'plugins/a/server.js',
    'jobs/nightly.js',
  );
});

test('a config is never run, and one that doubles its values ends', () => {
  const doubling = Array.from(
    { length: 200 },
    (_, n) => `const a${n + 1} = [a${n}, a${n}], t${n + 1} = t${n} + t${n};`,
  );
  keeps(
    { 'vite.config.js': `process.exit(1); const a0 = ['./src/a.js'], t0 = 'x';\n${doubling.join('\n')}` },
    'src/a.js',
  );
});

test('settings read the same in any encoding and with any line ends', () => {
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
  const { unused, targets } = checkout({
    'package.json': utf16('{\r"name": "top"\r}'),
    'pnpm-workspace.yaml': utf16("packages:\r  - 'libs/*'\r"),
    '.gitignore': utf16('other\rignored.js\r'),
    'libs/a/package.json': Buffer.from('{"name": "a", "author": "Ren\xe9", "main": "caf\xe9.js"}', 'latin1'),
    'libs/a/tool.config.js': utf16("export default { run: './run.js' } // \r"),
    'index.js': "import 'a';",
    ...empty('libs/a/café.js', 'libs/a/run.js', 'libs/a/dead.js', 'ignored.js'),
  });
  assert.deepEqual([targets('index.js'), unused()], [['libs/a/café.js'], ['libs/a/dead.js']]);
});

test("a generator's templates, a CoffeeScript config and a published folder keep their files", () => {
  const { unused } = checkout({
    'package.json': { workspaces: ['*'] },
    'cli/package.json': { name: '@x/cli' },
    'cli/index.js': "export const code = `load(require('@x/core/lib/start'));`;",
    'cli/Gruntfile.coffee': "module.exports = (grunt) ->\n  grunt.initConfig run: { script: './job.js' }",
    'core/package.json': { name: '@x/core', version: '1.0.0', main: 'lib/index.js', files: ['lib', 'src', 'extras'] },
    ...empty('cli/job.js', 'core/src/index.ts', 'core/src/start.ts', 'core/src/dead.ts', 'core/extras/a.js'),
  });
  assert.deepEqual(unused(), ['core/src/dead.ts']);
});

test('patterns and folders as their tools mean them', () => {
  keeps(
    {
      ...scripts({ build: 'node make.mjs', seed: `node -e "require('./src/seed')"` }),
      'make.mjs': "bundle({ from: ['src/parts/*.ts'] });",
      'src/index.js': "yargs.commandDir('commands'); connect({ entities: ['src/tables/**/*.ts'] });",
      '.storybook/main.js': "export default { stories: [{ directory: '../shown', files: '*.jsx' }] };",
      'playwright.config.js': "export default { testDir: './flows', testMatch: '*.flow.js' };",
      'action.yml': 'runs:\n  post: dist/after/index.js',
      '.gitlab-ci.yml': 'job:\n  only:\n    changes: [src/dead.js]',
    },
    ...[
      'src/seed.js',
      'src/parts/a.ts',
      'src/commands/a.js',
      'src/tables/a.ts',
      'shown/a.jsx',
      'flows/deep/a.flow.js',
      'src/after.ts',
    ],
  );
});

test('listing a folder uses only the modules right in it', () => {
  const code =
    "const featuresDir = path.join(__dirname, 'features'); export const names = fs.readdirSync(featuresDir);";
  const files = empty('features/a.js', 'features/b/index.js', 'features/b/dead.js');
  assert.deepEqual(checkout({ 'package.json': {}, 'index.js': code, ...files }).unused(), ['features/b/dead.js']);
});

test('code that loads by a name that cannot be told keeps the folders whose paths it builds, but not its own', () => {
  const unusedBeside = (load) =>
    checkout({
      'package.json': { main: 'src/core/robot.js' },
      'src/core/robot.js': `
        class Robot {
          constructor() {
            this.home = __dirname;
            this.adapters = path.join(__dirname, 'adapters');
          }
          use(name) { ${load} }
        }`,
      ...empty('src/core/adapters/shell.js', 'src/core/dead.js'),
    }).unused();
  assert.deepEqual(unusedBeside('require(this.placeOf(name))'), ['src/core/dead.js']);
  assert.deepEqual(unusedBeside(''), ['src/core/adapters/shell.js', 'src/core/dead.js']);
});
