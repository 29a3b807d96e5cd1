'use strict';
const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const { trace, traceSync } = require('../..');
const filespecs = require('../../lib/options/filespecs');
const { makeProject } = require('../support/project');

const { root, short } = makeProject({
  'main.js': "import './src/a.js'; import './src/a.spec.js'; import './.hidden/b.js'; import 'one'; import '@s/two';",
  'src/a.js': '',
  'src/a.spec.js': '',
  '.hidden/b.js': '',
  'node_modules/one/index.js': "require('./part');",
  'node_modules/one/part.js': '',
  'node_modules/@s/two/index.js': '',
});

for (const run of [trace, traceSync]) {
  describe(run.name, () => {
    const traced = async (options) => run('main.js', { cwd: root, ...options });
    const needed = async (options) => (await traced(options)).loadOrder().slice(0, -1).map(short);

    test('files takes any filespecs', async () => {
      for (const [files, expected] of [
        ['src/a.js', ['src/a.js']],
        ['./src/**', ['src/a.js', 'src/a.spec.js']],
        ['**/b.js', ['.hidden/b.js']],
        [/spec/, ['src/a.spec.js']],
        [(name) => name === 'src/a.js', ['src/a.js']],
        [['!src/**'], ['.hidden/b.js']],
        [
          ['!', /a\./, (name) => name.includes('spec')],
          ['src/a.spec.js', '.hidden/b.js'],
        ],
        [
          ['**', '!', ['src/**', '!**/*.spec.js']],
          ['src/a.spec.js', '.hidden/b.js'],
        ],
      ]) {
        assert.deepEqual(await needed({ files, packages: false }), expected, String(files));
      }
    });

    test('packages takes any filespecs, and each name is asked about once', async () => {
      const two = ['node_modules/@s/two/index.js'];
      for (const packages of ['@s/*', '!one', /two/]) assert.deepEqual(await needed({ files: [], packages }), two);
      const asked = [];
      assert.equal((await needed({ files: [], packages: (name) => asked.push(name) > 0 })).length, 3);
      assert.deepEqual(asked.sort(), ['@s/two', 'one']);
    });

    test('an edge to what is left out is excluded', async () => {
      const states = (await traced({ files: 'src/a.js', packages: 'one' }))
        .edgesOf('main.js')
        .map(({ state }) => state);
      assert.deepEqual(states, ['resolved', 'excluded', 'excluded', 'resolved', 'excluded']);
    });

    test('the addon comes back to JS only for functions', async (t) => {
      const { mock } = t.mock.method(filespecs, 'askCallbacks');
      await traced({ files: ['**', '!src/**', ['.hidden/*'], /a/], packages: '!one' });
      assert.equal(mock.callCount(), 0);
      await traced({ files: [() => true] });
      assert.equal(mock.callCount(), 3);
    });

    test('a wrong filespec or a function that throws fails only its own call', async () => {
      await assert.rejects(traced({ packages: [5] }), { code: 'invalid-argument', message: /packages: 5 is not/ });
      await assert.rejects(traced({ files: () => assert.fail('no') }), { code: 'callback-failed', message: /files: / });
      assert.equal((await needed()).length, 6);
    });
  });
}
