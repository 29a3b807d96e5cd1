'use strict';
// The manual's commands that run only the affected tests, with the real runners.
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { BIN } = require('../cli/run');
const { installed, makeProject } = require('../support/project');

const MANUAL = fs.readFileSync(path.join(__dirname, '../../docs/names.md'), 'utf8');
const RUNNERS = {
  jest: ['', { jest: { transform: {} } }],
  vitest: ["import { test } from 'vitest';", {}],
  'node --test': ["import { test } from 'node:test';", {}],
};

for (const [runner, [header, manifest]] of Object.entries(RUNNERS)) {
  test(`${runner} runs the affected tests and no others`, { skip: process.platform === 'win32' }, () => {
    const recipe = MANUAL.split('\n').find((line) => line.startsWith('npx deptree-native') && line.includes(runner));
    const testOf = (name) =>
      `${header} import fs from 'node:fs'; import { ${name} } from '../src/index.js';
      test('runs', () => fs.appendFileSync('node_modules/ran', ${name}));`;
    const { root, at, write } = makeProject({
      'package.json': { type: 'module', ...manifest },
      '.gitignore': 'node_modules',
      'node_modules/ran': '',
      'src/index.js': "export * from './a.js'; export * from './b.js';",
      'src/a.js': "export const a = 'a';",
      'src/b.js': "export const b = 'b';",
      'test/first one.test.js': testOf('a'),
      'test/b.test.js': testOf('b'),
    });
    fs.mkdirSync(at('node_modules/.bin'));
    fs.symlinkSync(installed('vitest'), at('node_modules/vitest'));
    const bins = { 'deptree-native': BIN, jest: installed('jest/bin/jest.js'), vitest: installed('vitest/vitest.mjs') };
    for (const [name, file] of Object.entries(bins)) {
      fs.writeFileSync(at(`node_modules/.bin/${name}`), `#!/bin/sh\nexec '${process.execPath}' '${file}' "$@"`, {
        mode: 0o755,
      });
    }
    const { NODE_TEST_CONTEXT, ...inherited } = process.env;
    const NODE_OPTIONS = runner === 'jest' ? '--experimental-vm-modules' : '';
    const env = { ...inherited, NODE_OPTIONS, PATH: `${at('node_modules/.bin')}:${process.env.PATH}` };
    const run = (command) => {
      const { status, stderr } = spawnSync('sh', ['-c', command.replaceAll('npx ', '')], {
        cwd: root,
        env,
        encoding: 'utf8',
      });
      assert.equal(status, 0, stderr);
      return fs.readFileSync(at('node_modules/ran'), 'utf8');
    };
    run(
      'git init -q -b main && git add . && git -c user.name=t -c user.email=t@example.invalid -c commit.gpgsign=false commit -qm t',
    );
    assert.equal(run(recipe), '');
    write({ 'src/a.js': "export const a = 'changed';" });
    assert.equal(run(recipe), 'changed');
  });
}
