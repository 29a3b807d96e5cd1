'use strict';
// Under `ulimit -v`, as on shared hosts, where what is only reserved counts too.
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { describe, test } = require('node:test');
const { makeProject } = require('../support/project');

const PRODUCT = JSON.stringify(require.resolve('../..'));

/** The threads of a later Node take all spare room for their arenas before any addon loads, as the manual says. */
const env = { ...process.env, ...(Number.parseInt(process.versions.node, 10) > 20 && { MALLOC_ARENA_MAX: '1' }) };

function under(megabytes, code, cwd) {
  const limited = `ulimit -c 0 && ulimit -v ${megabytes * 1024} && exec "$0" -e "$1"`;
  return spawnSync('sh', ['-c', limited, process.execPath, code], { cwd, env, encoding: 'utf8', timeout: 60_000 });
}

/** What Node holds when it has reserved only what it must. */
function bareMegabytes() {
  const code = "/VmSize:\\s*(\\d+)/.exec(fs.readFileSync('/proc/self/status', 'utf8'))[1]";
  const frugal = { ...env, MALLOC_ARENA_MAX: '1' };
  return Math.ceil(spawnSync(process.execPath, ['-p', code], { env: frugal, encoding: 'utf8' }).stdout / 1024);
}

/** The number of files in a trace of `code` and its one dependency, and the diagnostics. */
function traceWith(spare, code) {
  const { root } = makeProject({ 'main.js': `${code};\nrequire('./dep.js');`, 'dep.js': '' });
  const script = `require(${PRODUCT}).trace('main.js', { thorough: true })
    .then((trace) => console.log(trace.size(), ...trace.diagnostics.map(({ code, message }) => code + ': ' + message)))`;
  const { status, stdout, stderr } = under(bareMegabytes() + spare, script, root);
  assert.deepEqual([status, stderr], [0, '']);
  return stdout.trim();
}

describe('a limited address space', { skip: process.platform !== 'linux' }, () => {
  test('300 MB more than Node’s own is enough, and so is any more', () => {
    for (const spare of [300, 330, 600, 1100, 1400]) assert.equal(traceWith(spare, ''), '2');
  });

  test('a deep file gets a larger stack', () => {
    assert.equal(traceWith(600, `x = ${'a + '.repeat(10_000)}1`), '2');
    assert.equal(traceWith(600, `x = ${'['.repeat(1900)}${']'.repeat(1900)}`), '2');
  });

  test('a file that needs more than there is gets a diagnostic', () => {
    assert.match(traceWith(300, `x = ${'a + '.repeat(45_000)}1`), /too-deep: .*ulimit -v/);
    assert.match(traceWith(300, 'f(a.b, [c]);'.repeat(1_500_000)), /too-deep: .*ulimit -v/);
  });
});
