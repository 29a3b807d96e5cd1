'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { makeProject } = require('../support/project');
const { ROOT, run } = require('./support');

/** A copy of the checkout with fresh bundles, in which `node` runs a function and gives what it prints. */
function bundledCheckout() {
  const { root, at } = makeProject();
  for (const name of ['index.js', 'package.json', 'lib', 'scripts', 'example']) {
    fs.cpSync(path.join(ROOT, name), at(name), { recursive: true });
  }
  fs.mkdirSync(at('npm/native'), { recursive: true });
  for (const name of fs.readdirSync(path.join(ROOT, 'npm/native')).filter((name) => name.endsWith('.node'))) {
    fs.copyFileSync(path.join(ROOT, 'npm/native', name), at(`npm/native/${name}`));
  }
  fs.symlinkSync(path.join(ROOT, 'node_modules'), at('node_modules'), 'junction');
  const options = { cwd: root, env: { NODE_V8_COVERAGE: '' } };
  run(process.execPath, ['scripts/bundle.js'], options);
  return { at, node: (code) => run(process.execPath, ['-p', `(${code})()`], options).trim() };
}

function stackOfWrongCall() {
  try {
    require('./index.js').traceSync(1);
  } catch (error) {
    return error.stack;
  }
}

test('the bundles', async (t) => {
  const { at, node } = bundledCheckout();

  await t.test('serve the library, with bytecode that V8 accepts', () => {
    const rejected = () =>
      require('./index.js') && require('./lib/base/loader.js').opened.get('library').script.cachedDataRejected;
    assert.equal(node(rejected), 'false');
  });

  await t.test('give a stack trace with names, and with lines that can be looked up', () => {
    const [, file, line] = /at .*traceSync \((.*library\.js):(\d+):/.exec(node(stackOfWrongCall));
    assert.match(fs.readFileSync(file, 'utf8').split('\n')[line - 1], /readRequest\(/);
  });

  await t.test('share each module with what Node loads, before them or after', () => {
    assert.equal(
      node(() => require('./lib/trace/trace.js').Trace === require('./index.js').Trace),
      'true',
    );
    assert.equal(
      node(() => require('./index.js').Trace === require('./lib/trace/trace.js').Trace),
      'true',
    );
  });

  await t.test('give way to a file that was edited, though its size and times are as they were', () => {
    const file = at('lib/base/errors.js');
    const { atime, mtime } = fs.statSync(file);
    fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace('new TypeError(message)', "new TypeError('fresh')"));
    fs.utimesSync(file, atime, mtime);
    assert.match(node(stackOfWrongCall), /^TypeError: fresh\n/);
  });
});
