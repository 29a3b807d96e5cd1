'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { cliProject } = require('./run');

test('flags set the trace options', () => {
  const { cli } = cliProject({
    'main.js': "import 'pkg';\nimport '@/x';\nimport 'mapped';\nimport './y';",
    'src/x.js': '',
    'src/mapped.js': '',
    'y.web.js': '',
    'other.json': { compilerOptions: { paths: { mapped: ['./src/mapped.js'] } } },
    'vendor/pkg/package.json': { exports: { worker: './worker.js', default: './index.js' } },
    'vendor/pkg/worker.js': '',
    'vendor/pkg/index.js': '',
  });
  const resolving = ['--alias', '@=./src', '--tsconfig', 'other.json', '--extensions', 'web.js,.js'];
  const { lines, stderr } = cli('main.js', ...resolving, '--modules', 'vendor', '--conditions', 'worker');
  assert.deepEqual(lines, ['vendor/pkg/worker.js', 'src/x.js', 'src/mapped.js', 'y.web.js', 'main.js'], stderr);
});

test('flags choose the packages, types and depth of parsing', () => {
  const { cli } = cliProject({
    'main.ts': "import 'one';\nimport 'two';\nimport type { T } from './gone';",
    'late.js': "import 'one';\nvar x;\nconst = ;",
    'node_modules/one/index.js': '',
    'node_modules/two/index.js': '',
  });
  assert.deepEqual(cli('main.ts', '--packages', '!one').lines, ['node_modules/two/index.js', 'main.ts']);
  const { status, lines } = cli('main.ts', '--no-packages', '--no-types');
  assert.deepEqual([status, lines], [0, ['main.ts']]);
  assert.match(cli('late.js', '--thorough').stderr, /^late\.js:3:.*\[syntax\]/);
});

const configured = cliProject({
  'deptree.config.js': "module.exports = { entries: ['main.js'], files: ['!a.js', '!', /\\.spec\\./] };",
  'sub/other.json': { entries: ['c.js'] },
  'sub/c.js': '',
  'main.js': "import './a.js';\nimport './b.js';",
  'a.js': '',
  'b.js': '',
});

test('the config file gives entries and options, and flags are its child', () => {
  assert.deepEqual(configured.cli().lines, ['b.js', 'main.js']);
  assert.deepEqual(configured.cli('--files', '!b.js').lines, ['main.js']);
  assert.deepEqual(configured.cli('b.js').lines, ['b.js']);
});

test('--config names another file, whose paths start at its own folder', () => {
  assert.deepEqual(configured.cli('--config', 'sub/other.json').lines, ['sub/c.js']);
  assert.deepEqual(configured.cli('--config', 'sub/other.json', 'a.js').lines, ['a.js']);
});

test('config prints the blended result', () => {
  const { stdout, stderr } = configured.cli('config', '--files', '!b.js', '--thorough', '--json');
  assert.deepEqual(JSON.parse(stdout), {
    entries: ['main.js'],
    cwd: configured.root,
    files: ['!a.js', '!', '/\\.spec\\./', '!b.js'],
    thorough: true,
  });
  assert.equal(stderr, 'Read from deptree.config.js.\n');
  assert.match(configured.cli('config').stdout, /files: \[ '!a\.js', '!', \/\\\.spec\\\.\/ \]/);
});

test('an unknown key in the config is a wrong call', () => {
  const { status, stderr } = cliProject({ 'deptree.config.json': { thorogh: true }, 'a.js': '' }).cli('a.js');
  assert.equal(status, 2);
  assert.match(stderr, /deptree\.config\.json.*thorogh.*thorough/);
});
