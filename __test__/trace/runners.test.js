'use strict';
// Each project is really run, and every file notes that it was. None of those may be missing from the trace.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { installed } = require('../support/project');
const { traced } = require('../support/tracing');

/** `idle` are the files that must be there for the run, but that it does not load. */
function assertTracesWhatRuns(sources, type, command, idle = []) {
  const note = (name) => `;process.getBuiltinModule('fs').appendFileSync('ran', '${name} ');`;
  const noting = Object.entries(sources).map(([name, text]) => [name, text + note(name)]);
  const { root, at, files, problems } = traced({ ...Object.fromEntries(noting), 'package.json': { type } });
  const { NODE_TEST_CONTEXT: _, ...env } = process.env;
  execFileSync(process.execPath, command, { cwd: root, env, stdio: 'pipe' });
  const ran = new Set(fs.readFileSync(at('ran'), 'utf8').trim().split(' '));
  assert.deepEqual(files.filter((file) => !idle.includes(file)).sort(), [...ran].sort());
  assert(idle.every((file) => files.includes(file) && !ran.has(file)));
  assert.deepEqual(problems, []);
}

const MOCKED = Object.fromEntries(
  ['a', '__mocks__/a', 'b', '__mocks__/b', 'c', 'd/index', 'd/__mocks__/index', '../__mocks__/os'].map((name) => [
    path.posix.join('src', `${name}.js`),
    '',
  ]),
);
const IDLE = ['src/a.js', 'src/b.js', 'src/d/index.js'];

test('Jest', () => {
  const source = `jest.mock('./a').mock('./d'); jest.mock('./b', () => ({})); jest.mock('os');
    jest.mock('made-up', () => 1, { virtual: true }); jest.requireActual('./c');
    test('t', () => ['./a', './b', './d', 'os', 'made-up'].forEach(require))`;
  const command = [path.join(installed('jest'), 'bin/jest.js'), '-i', '--no-watchman', '--config', '{"transform":{}}'];
  assertTracesWhatRuns({ 'src/a.test.js': source, ...MOCKED }, 'commonjs', command, IDLE);
});

test('Vitest', () => {
  const source = `vi.mock(import('./a')); vi.mock('./d'); vi.mock('./b', () => ({})); vi.mock('os');
    await vi.importActual('./c'); await import('./a'); await import('./b'); await import('./d'); await import('os');
    test('t', () => {})`;
  const command = [path.join(installed('vitest'), 'vitest.mjs'), 'run', '--globals'];
  assertTracesWhatRuns({ 'src/a.test.js': source, ...MOCKED }, 'module', command, IDLE);
});

test("Node's threads, processes and hooks", () => {
  const source = `import { fork } from 'node:child_process'; import module from 'node:module'; import path from 'node:path';
    import { fileURLToPath } from 'node:url'; import { Worker } from 'node:worker_threads';
    const HOME = path.resolve(path.dirname(fileURLToPath(import.meta.url)), '..');
    const JOBS = \`\${HOME}/jobs\`;
    module.register('./hooks.js', { parentURL: import.meta.url });
    new Worker(path.join(JOBS, 'thread.js')); fork(JOBS + '/child.js'); fork('./from-root.js')`;
  const others = ['src/hooks.js', 'jobs/thread.js', 'jobs/child.js', 'from-root.js', 'src/from-root.js'];
  assertTracesWhatRuns({ 'src/main.js': source, ...Object.fromEntries(others.map((name) => [name, ''])) }, 'module', [
    'src/main.js',
  ]);
});
