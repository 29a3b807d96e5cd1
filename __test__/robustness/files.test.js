'use strict';
// Files as people save them, and file systems that misbehave.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { test } = require('node:test');
const { traceSync } = require('../..');
const { makeProject } = require('../support/project');
const { SAVINGS } = require('../support/savings');
const { empty, traced } = require('../support/tracing');

const posixOnly = { skip: process.platform === 'win32' };

const PROJECT = {
  'main.ts': `// café\nimport './é ü#1';\nimport 'pkg';\n  import '~/mapped';\nimport './style.css';\n`,
  'style.css': `/* café */\n@import "./é.css";\n`,
  'tsconfig.json': `// café\n{\n "compilerOptions": { "paths": { "~/*": ["./dé/*"] } }\n}\n`,
  'node_modules/pkg/package.json': `{\n "author": "Zoë",\n "main": "é.js"\n}\n`,
};
const LEAVES = empty('é ü#1.ts', 'dé/mapped.ts', 'node_modules/pkg/é.js', 'é.css');

for (const [name, save] of Object.entries(SAVINGS)) {
  test(`a project saved with ${name} has the same graph and positions`, () => {
    const saved = Object.fromEntries(Object.entries(PROJECT).map(([file, text]) => [file, save(text)]));
    const { trace, files, problems } = traced({ ...saved, ...LEAVES });
    assert.deepEqual(problems, []);
    assert.deepEqual(files, ['main.ts', 'é ü#1.ts', 'node_modules/pkg/é.js', 'dé/mapped.ts', 'style.css', 'é.css']);
    assert.deepEqual(
      trace.edgesOf('main.ts').map(({ line, column }) => `${line}:${column}`),
      ['2:8', '3:8', '4:10', '5:8'],
    );
  });
}

test('shebangs, odd names and sloppy scripts are read', () => {
  const scripts = {
    tool: '#!/usr/bin/env node\n',
    'LOUD.JS': '',
    'Loud.TS': 'let x: number;',
    'sloppy.js': 'with (a) { var await = 010, yield; }\n<!-- old\nif (b) return;\n',
  };
  for (const [name, opening] of Object.entries(scripts)) {
    const { files, problems } = traced({ [name]: `${opening}require('./dep');`, 'dep.js': '' });
    assert.deepEqual([files, problems], [[name, 'dep.js'], []]);
  }
});

test('an import in the wrong letter case says so', (t) => {
  const { trace, at } = traced({
    'main.js': `import './button'; import './UI/a.js'`,
    ...empty('Button.js', 'ui/a.js'),
  });
  if (fs.existsSync(at('button.js'))) return t.skip('this disk ignores letter case');
  assert.match(trace.diagnostics[0].message, /letter case.*'Button\.js'/);
  assert.match(trace.diagnostics[1].message, /letter case.*'ui'/);
});

test('a link loop, a pipe, a device and a folder are each a diagnostic', posixOnly, () => {
  const names = ['loop.js', 'pipe.js', 'device.js', 'folder.js', 'fine.js'];
  const { root, at, short } = makeProject({
    'main.js': names.map((name) => `import './${name}';`).join(''),
    'fine.js': '',
  });
  fs.symlinkSync('loop.js', at('loop.js'));
  execFileSync('mkfifo', [at('pipe.js')]);
  fs.symlinkSync('/dev/zero', at('device.js'));
  fs.mkdirSync(at('folder.js'));
  fs.symlinkSync(root, at('folder.js/up'));

  const trace = traceSync(['main.js', 'pipe.js', '.'], { cwd: root });
  assert.deepEqual(trace.getFiles().map(short), ['main.js', 'pipe.js', 'fine.js']);
  const causes = [/loops/, /pipe/, /device/, /folder/, /Cannot read.*pipe/];
  assert.equal(trace.diagnostics.length, causes.length);
  for (const [at, cause] of causes.entries()) assert.match(trace.diagnostics[at].message, cause);
});

test('a file that vanishes or becomes a folder during the trace is a diagnostic', () => {
  const { root, at } = makeProject({ 'main.js': `import './a.js'; import './b.js'`, ...empty('a.js', 'b.js') });
  // The function is asked after a file is found and before it is read.
  const files = (name) => {
    fs.rmSync(at(name));
    if (name === 'b.js') fs.mkdirSync(at(name));
    return true;
  };
  const { diagnostics } = traceSync('main.js', { cwd: root, files });
  assert.deepEqual(
    diagnostics.map(({ code, path }) => [code, path]),
    ['a.js', 'b.js'].map((name) => ['unreadable', at(name)]),
  );
});

test('a file or folder without permission is a diagnostic', posixOnly, () => {
  const { root, at } = makeProject({
    'main.js': `import './secret.js'; import './locked/a.js'`,
    ...empty('secret.js', 'locked/a.js'),
  });
  for (const folder of [root, at('..')]) fs.chmodSync(folder, 0o755);
  for (const name of ['secret.js', 'locked']) fs.chmodSync(at(name), 0);
  // Nothing is forbidden to root.
  const isRoot = process.geteuid() === 0;
  if (isRoot) process.seteuid(65534);
  try {
    const { diagnostics } = traceSync('main.js', { cwd: root });
    assert.deepEqual(
      diagnostics.map(({ code }) => code),
      ['missing', 'unreadable'],
    );
    for (const { message } of diagnostics) assert.match(message, /permission/i);
  } finally {
    if (isRoot) process.seteuid(0);
    fs.chmodSync(at('locked'), 0o755);
  }
});

test('a file is read to its end, whatever its length', () => {
  const ending = `require('./dep')`;
  for (const length of [511, 512, 65_535, 65_536, 65_537, 200_000]) {
    assert.deepEqual(
      traced({ 'main.js': ending.padStart(length), 'dep.js': '' }).targets(),
      ['dep.js'],
      `${length} bytes`,
    );
  }
});
