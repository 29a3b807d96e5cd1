'use strict';
const assert = require('node:assert/strict');
const { spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const { text } = require('node:stream/consumers');
const { test } = require('node:test');
const { BIN, cliProject } = require('./run');

const hasScript = process.platform === 'linux' && !spawnSync('script', ['--version']).error;
const needsTerminal = { skip: hasScript ? false : 'no script(1) to make a terminal' };
const needsOddNames = { skip: process.platform === 'win32' && 'Windows forbids these file names' };

/** What the command line prints when both its outputs are a terminal. */
function onTerminal({ root }, args, variables) {
  const env = { ...process.env, TERM: 'xterm', NO_COLOR: '', NODE: process.execPath, BIN, ...variables };
  const options = { cwd: root, env, encoding: 'utf8' };
  return spawnSync('script', ['-qec', `"$NODE" "$BIN" ${args}`, '/dev/null'], options).stdout;
}

test('colour is for a terminal only, and NO_COLOR turns it off', needsTerminal, () => {
  const project = cliProject({ 'a.js': "import './nope.js';" });
  const red = '\x1b[31m';
  assert.ok(onTerminal(project, 'a.js').includes(`${red}error:`));
  assert.ok(onTerminal(project, 'a.js', { NO_COLOR: '1' }).includes(' error: '));
  assert.ok(!project.cli('a.js').stderr.includes('\x1b'));
});

test('a large cycle is cut short, unless --all is given', needsTerminal, () => {
  const names = Array.from({ length: 20 }, (_, n) => `${n}.js`);
  const hub = names.map((name) => `import './${name}';`).join('');
  const project = cliProject({
    ...Object.fromEntries(names.map((name) => [name, "import './hub.js';"])),
    'hub.js': hub,
  });
  assert.match(onTerminal(project, 'cycles hub.js'), /and 16 more/);
  const { stdout } = project.cli('cycles', 'hub.js', '--all');
  assert.deepEqual(
    names.filter((name) => !stdout.includes(name)),
    [],
  );
});

test('a slow trace shows progress on a terminal only, and wipes it', needsTerminal, () => {
  const project = cliProject({
    'a.js': "import './b.js';",
    'b.js': "import './c.js';",
    'c.js': '',
    'deptree.config.js': `
      const pause = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 120);
      module.exports = { files: [() => Boolean(pause())] };`,
  });
  const printed = onTerminal(project, 'a.js', { NO_COLOR: '1' }).split('\r\x1b[K');
  assert.match(printed.at(-2), /^Tracing/);
  assert.equal(printed.at(-1), 'c.js\r\nb.js\r\na.js\r\n');
  assert.equal(project.cli('a.js').stderr, '');
});

test('control characters in names and specifiers are spelt out', needsOddNames, () => {
  const name = 'a\x1b[2J\n\x9b\u202e.js';
  const { cli } = cliProject({ [name]: `import ${JSON.stringify(`./${name}`)};\nimport './\\x07gone';` });
  const spelt = 'a\\u001b[2J\\u000a\\u009b\\u202e.js';
  assert.deepEqual(cli('.').lines, [spelt]);
  assert.deepEqual(JSON.parse(cli('.', '--json').stdout), [name]);
  assert.equal(cli('.', '--null').stdout, `${name}\0`);

  for (const args of [['cycles', '.'], ['why', name, '.'], ['graph', '.'], [`${name}x`]]) {
    const { stdout, stderr } = cli(...args);
    assert.match(stdout + stderr, /^[\n -~→]+$/);
  }
});

const large = cliProject({ 'a.js': "import './b.js';\n".repeat(5000), 'b.js': '' });

test('a closed pipe ends the command quietly', async (t) => {
  const { child, printed, status } = large.start(t, 'graph', 'a.js');
  await once(child.stdout, 'data');
  child.stdout.destroy();
  assert.deepEqual([await status, printed.stderr], [0, '']);
});

test('a slow reader of a non-blocking pipe gets everything', async () => {
  large.write({ 'non-blocking.js': 'process.stdout.write("");' });
  const child = spawn(process.execPath, ['-r', './non-blocking.js', BIN, 'graph', 'a.js'], { cwd: large.root });
  await once(child.stdout, 'readable');
  await new Promise((resolve) => setTimeout(resolve, 100));
  assert.equal(JSON.parse(await text(child.stdout)).nodes[0].edges.length, 5000);
});

test('a full disk is an error', { skip: !fs.existsSync('/dev/full') && 'no /dev/full' }, () => {
  const stdio = ['ignore', fs.openSync('/dev/full', 'w'), 'pipe'];
  const { status, stderr } = spawnSync(process.execPath, [BIN, 'a.js'], { cwd: large.root, stdio, encoding: 'utf8' });
  fs.closeSync(stdio[1]);
  assert.equal(status, 2);
  assert.match(stderr, /^deptree-native: Cannot write the output: ENOSPC.*\n$/);
});

test('a plain call loads no other command, no renderer and no package', () => {
  large.write({ 'spy.js': "process.on('exit', () => console.error(Object.keys(require.cache).join('\\n')));" });
  const options = { cwd: large.root, encoding: 'utf8' };
  const loaded = spawnSync(process.execPath, ['-r', './spy.js', BIN, 'b.js'], options).stderr.replaceAll('\\', '/');
  assert.match(loaded, /commands\/order\.js/);
  assert.doesNotMatch(loaded, /node_modules\/(minimatch|chokidar|@dagrejs)|commands\/(?!order|index)|render\/(?!text)/);
});
