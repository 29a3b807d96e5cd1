'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { findFiles, trace, traceSync } = require('../..');
const { makeProject } = require('../support/project');
const { empty, everythingIn, traced } = require('../support/tracing');

const chain = (length) =>
  Object.fromEntries(Array.from({ length }, (_, at) => [`${at}.js`, at + 1 < length ? `import './${at + 1}.js'` : '']));

test('folders and globs respect .gitignore, and a file named outright does not', () => {
  const { root, short } = makeProject({
    '.gitignore': 'built/\n*.min.js',
    ...empty(
      'src/b.ts',
      'src/a.js',
      'src/a.min.js',
      'src/built/c.js',
      'src/notes.md',
      'src/.hidden/d.js',
      'src/[id].js',
    ),
    ...empty('src/node_modules/p/index.js'),
  });
  const entries = (given) => traceSync(given, { cwd: root }).entries().map(short);
  assert.deepEqual(entries('src'), ['src/[id].js', 'src/a.js', 'src/b.ts']);
  assert.deepEqual(entries(['src/**/*.{js,md}', '!src/[id].js']), ['src/a.js', 'src/notes.md']);
  assert.deepEqual(entries(['src/a.min.js', 'src/[id].js']), ['src/a.min.js', 'src/[id].js']);
  assert.deepEqual(findFiles('**/*.ts', { cwd: root }).map(short), ['src/b.ts']);
});

test('types, files and packages narrow the graph', () => {
  const files = {
    'main.ts': `import type { T } from './t'; import './a.test'; import 'p'; import '@s/q'`,
    ...empty('t.ts', 'a.test.ts', 'node_modules/p/index.js', 'node_modules/@s/q/index.js'),
  };
  assert.deepEqual(traced(files, { types: false, packages: false }).targets(), [
    'a.test.ts',
    'excluded:p',
    'excluded:@s/q',
  ]);
  assert.deepEqual(traced(files, { files: '!**/*.test.ts', packages: (name) => name === '@s/q' }).files, [
    'main.ts',
    't.ts',
    'node_modules/@s/q/index.js',
  ]);
});

test('a project that lies in node_modules is no package, and its neighbours are', () => {
  const { root, at, short } = makeProject({
    'node_modules/@s/app/main.js': `import './own.js'; import './skipped.js'; import 'neighbour'`,
    ...empty('node_modules/@s/app/own.js', 'node_modules/@s/app/skipped.js', 'node_modules/neighbour/index.js'),
  });
  const files = (entry, options) =>
    traceSync(entry, { ...options, packages: false })
      .getFiles()
      .map(short);
  const expected = ['node_modules/@s/app/main.js', 'node_modules/@s/app/own.js'];
  assert.deepEqual(files('main.js', { cwd: at('node_modules/@s/app'), files: '!skipped.js' }), expected);
  assert.deepEqual(files(expected[0], { cwd: root }), [...expected, 'node_modules/@s/app/skipped.js']);
});

test('a problem is a diagnostic with its place, and the rest of the graph is there', () => {
  const { problems, files, trace } = traced({
    'main.js': `import './gone.js';\ntry { require('optional') } catch {}\nrequire(name);\nimport './broken.js';`,
    'broken.js': `import './a.js';\nconst = ;\nimport './b.js';`,
    ...empty('a.js', 'b.js'),
  });
  assert.deepEqual(problems, [
    'error missing main.js:1:8',
    'warning missing main.js:2:15',
    'warning computed main.js:3:9',
    'error syntax broken.js:2:7',
  ]);
  assert.match(trace.diagnostics[0].message, /'\.\/gone\.js'/);
  assert.deepEqual(files, ['main.js', 'broken.js', 'a.js', 'b.js']);
});

test('only a thorough trace reports a syntax error that can hide nothing', () => {
  const files = { 'main.js': `import './a.js';\nf();\nconst = ;`, 'a.js': '' };
  assert.deepEqual(traced(files).problems, []);
  assert.deepEqual(traced(files, { thorough: true }).problems, ['error syntax main.js:3:7']);
});

test('a call that cannot run throws an error that names the cause', async () => {
  const { root: cwd } = makeProject(empty('a.js'));
  const calls = [
    ['gone.js', {}, 'no-entry', /gone\.js/],
    [['a.js', '*.ts'], {}, 'no-entry', /\*\.ts/],
    [[], {}, 'invalid-argument', /entries/],
    [[7], {}, 'invalid-argument', /7 is not a path/],
    ['a.js', { thorogh: true }, 'invalid-argument', /'thorogh'.*'thorough'/],
    ['a.js', { types: 'no' }, 'invalid-argument', /types must be true or false, not 'no'/],
    ['a.js', { resolve: { extensions: '.js' } }, 'invalid-argument', /resolve\.extensions/],
    ['a.js', { resolve: { tsconfig: 'gone.json' } }, 'invalid-argument', /gone\.json/],
    ['a.js', { files: 3 }, 'invalid-argument', /files/],
    ['a.js', { cwd: `${cwd}/gone` }, 'invalid-argument', /cwd/],
  ];
  for (const [entries, options, code, message] of calls) {
    assert.throws(() => traceSync(entries, { cwd, ...options }), { code, message });
    await assert.rejects(trace(entries, { cwd, ...options }), { code, message });
  }
});

test('trace leaves the event loop free, reports progress, and answers as traceSync does', async () => {
  const { root: cwd } = makeProject(chain(2000));
  const reports = [];
  let turns = 0;
  let next;
  const turn = () => {
    turns++;
    next = setImmediate(turn);
  };
  turn();
  const result = await trace('0.js', { cwd, onProgress: (...report) => reports.push(report) });
  clearImmediate(next);
  assert(turns > 1);
  assert.deepEqual(reports.at(-1), [2000, 2000]);
  assert(reports.every(([done, found]) => done <= found));
  assert.deepEqual(everythingIn(result), everythingIn(traceSync('0.js', { cwd })));
});

test('a trace can be aborted before it starts and while it runs', async () => {
  const { root: cwd } = makeProject(chain(200));
  const aborted = { name: 'AbortError', code: 'ABORT_ERR' };
  assert.throws(() => traceSync('0.js', { cwd, signal: AbortSignal.abort() }), aborted);
  const controller = new AbortController();
  const running = trace('0.js', { cwd, signal: controller.signal });
  controller.abort('enough');
  await assert.rejects(running, { ...aborted, cause: 'enough' });
});

test('what a callback throws reaches the caller', async () => {
  const { root: cwd } = makeProject(chain(3));
  const fail = () => assert.fail('from the callback');
  await assert.rejects(trace('0.js', { cwd, onProgress: fail }), /from the callback/);
  await assert.rejects(trace('0.js', { cwd, files: fail }), { code: 'callback-failed', message: /1\.js/ });
});
