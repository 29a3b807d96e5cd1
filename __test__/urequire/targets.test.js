'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { blendConfigs, traceBundle } = require('../../lib/systems/urequire');
const { makeProject } = require('../support/project');

const targets = {
  _all: { filez: 'all' },
  _defaults: { filez: 'defaults' },
  dev: { filez: 'dev' },
  min: { derive: ['dev', '_defaults'], filez: 'min' },
  lean: { derive: 'dev' },
  alone: { derive: [], filez: 'alone' },
};

test('a target derives from its siblings, from _defaults unless it says otherwise, and from _all', () => {
  for (const [name, filez] of [
    ['dev', 'all defaults dev'],
    ['min', 'all defaults dev min'],
    ['lean', 'all dev'],
    ['alone', 'all alone'],
  ]) {
    const { bundle, build } = blendConfigs([name], { targets });
    assert.deepEqual([bundle.filez.join(' '), build.target], [filez, name]);
  }
});

test('a name that is no target is a file, or an error that lists the targets', () => {
  const { root: cwd } = makeProject({ 'base.json': { filez: 'file' } });
  assert.deepEqual(blendConfigs([{ derive: ['dev', 'base.json'] }], { targets, cwd }).bundle.filez, ['file', 'dev']);
  assert.throws(() => blendConfigs('mni', { targets, cwd }), { code: 'missing-config', message: /'mni'.*dev, min/ });
  assert.throws(() => blendConfigs('a', { targets: { a: { derive: 'b' }, b: { derive: 'a' } } }), {
    code: 'derive-cycle',
  });
  assert.throws(() => blendConfigs('a', { targets: 7 }), { code: 'invalid-argument' });
});

test('a target of CoffeeScript modules is traced, with its imports', async () => {
  const { root, at, short } = makeProject({
    'code/main.coffee': "define ['types/type'], (type) ->\n",
    'code/types/type.coffee': "util = require 'util2'\nplain = require 'types/plain'\n",
    'code/types/plain.ls': 'module.exports = 1\n',
    'code/util2.js': '',
    'code/globals.js': '',
  });
  const set = { _all: { dependencies: { imports: { globals: 'g' } } }, _defaults: { path: 'code' }, dev: {} };
  const trace = await traceBundle('dev', { targets: set, cwd: root });
  assert.deepEqual(trace.dependenciesOf(at('code/types/type.coffee')).map(short).sort(), [
    'code/globals.js',
    'code/types/plain.ls',
    'code/util2.js',
  ]);
  assert.deepEqual(
    trace.diagnostics.map(({ path, code }) => `${short(path)} ${code}`),
    ['code/types/plain.ls unsupported'],
  );
});
