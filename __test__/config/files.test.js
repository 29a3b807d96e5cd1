'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { trace } = require('../..');
const { loadConfig } = require('../../lib/config');
const { makeProject } = require('../support/project');

/** The options that `child`, as a caller's overrides, and `parent`, as the config file, add up to. */
async function derived(parent, child) {
  const { root } = makeProject({ 'deptree.config.json': parent });
  const { cwd, ...options } = (await loadConfig({ cwd: root, overrides: child })).options;
  return options;
}

test('each kind of config file is found, and read anew once it changes', async () => {
  const commonJs = (entry) => `module.exports = { entries: '${entry}' };`;
  const esm = (entry) => `export default { entries: await '${entry}' };`;
  for (const [extension, type, text] of [
    ['js', 'commonjs', commonJs],
    ['js', 'module', esm],
    ['cjs', 'module', commonJs],
    ['mjs', 'commonjs', esm],
    ['json', 'commonjs', (entry) => Buffer.from(`\ufeff{ "entries": "${entry}" }`, 'utf16le')],
  ]) {
    const { root, at, write } = makeProject({ 'package.json': { type } });
    const name = `deptree.config.${extension}`;
    for (const entry of ['a.js', 'longer.js']) {
      write({ [name]: text(entry) });
      const expected = { file: at(name), entries: [entry], options: { cwd: root } };
      assert.deepEqual(await loadConfig({ cwd: root }), expected);
    }
    assert.deepEqual((await loadConfig({ cwd: root, file: false })).entries, []);
  }
});

test('files and packages derive by arraysConcatOrOverwrite', async () => {
  for (const key of ['files', 'packages']) {
    const value = async (parent, child) => (await derived({ [key]: parent }, { [key]: child }))[key];
    assert.deepEqual(await value(['a'], ['!b']), ['a', '!b']);
    assert.deepEqual(await value(['a'], 'b'), 'b');
    assert.deepEqual(await value(['a'], [[null], 'b']), ['b']);
    assert.deepEqual(await value(['a'], (inherited) => ['b', ...inherited]), ['b', 'a']);
    assert.equal(await value(['a'], null), undefined);
  }
  assert.deepEqual(await derived({ packages: ['a'] }, { packages: false }), { packages: false });
  assert.deepEqual(await derived({ packages: false }, { packages: ['a'] }), { packages: ['a'] });
});

test('objects merge deeply, and every other array replaces its parent', async () => {
  const parent = { resolve: { extensions: ['.a', '.b'], alias: { x: ['1', '2'], y: 'y' } }, amd: { packages: [1, 2] } };
  const child = { resolve: { extensions: ['.c'], alias: { x: ['3'] } }, amd: { packages: [3] } };
  assert.deepEqual(await derived(parent, child), {
    resolve: { extensions: ['.c'], alias: { x: ['3'], y: 'y' } },
    amd: { packages: [3] },
  });
});

test('parents are found from the file that names them, and the earlier one wins', async () => {
  const { root, short } = makeProject({
    'deptree.config.js': "module.exports = { derive: ['./shared/first.mjs', { types: true, files: ['object'] }] };",
    'shared/first.mjs': "export default { derive: './base.json', entries: ['b.js'], types: false, files: ['first'] };",
    'shared/base.json': { entries: ['a.js', 'c.js'], files: ['base'] },
  });
  const read = [];
  const { entries, options } = await loadConfig({ cwd: root, onRead: (file) => read.push(short(file)) });
  assert.deepEqual([entries, options], [['b.js'], { cwd: root, types: false, files: ['object', 'base', 'first'] }]);
  assert.deepEqual(read, ['deptree.config.js', 'shared/first.mjs', 'shared/base.json']);
});

test("paths start at the config file's folder, but a caller's entries at its own", async () => {
  const { root, at } = makeProject({ 'sub/config.json': { entries: 'a.js' }, 'moved.json': { cwd: 'sub' } });
  const own = await loadConfig({ cwd: root, file: 'sub/config.json' });
  assert.deepEqual([own.entries, own.options.cwd], [['a.js'], at('sub')]);
  const moved = await loadConfig({ cwd: root, file: 'moved.json', overrides: { entries: ['*.js', '!sub/b.js'] } });
  assert.deepEqual([moved.entries, moved.options.cwd], [['../*.js', '!b.js'], at('sub')]);
});

test('the settings of check derive key by key, and their paths start at the file that gives them', async () => {
  const { root, at } = makeProject({
    'deptree.config.json': { derive: './shared/base.json', check: { baseline: 'known.json' } },
    'shared/base.json': { check: { rules: 'rules.json', baseline: 'other.json' } },
  });
  const { check, options } = await loadConfig({ cwd: root });
  assert.deepEqual([check, options], [{ rules: at('shared/rules.json'), baseline: at('known.json') }, { cwd: root }]);
  await assert.rejects(derived({ check: true }, {}), { message: /config\.json: check must be an object/ });
});

test('a bad parent is named with its key, and works once it is mended', async () => {
  const { root, write } = makeProject({ 'deptree.config.json': { derive: './parent.cjs', entries: 'a.js' } });
  write({ 'a.js': "import './b.js';", 'b.js': '' });
  async function traceWith(source) {
    write({ 'parent.cjs': `module.exports = ${source};` });
    const { entries, options } = await loadConfig({ cwd: root });
    return trace(entries, options);
  }
  for (const [source, code, message] of [
    ["{ derive: './deptree.config.json' }", 'derive-cycle', /parent\.cjs: derive: .*derives from itself/],
    ["{ derive: './gone.json' }", 'missing-config', /parent\.cjs: derive: .*gone\.json/],
    ['{ files: [5] }', 'invalid-argument', /parent\.cjs: files: 5 is not a glob/],
    ["{ files: [() => { throw new Error('no'); }] }", 'callback-failed', /parent\.cjs: files: .*b\.js: no/],
    ["{ packages() { throw 'no'; } }", 'callback-failed', /parent\.cjs: packages: .*'no'/],
    ["{ files: (name) => name.endsWith('.js') }", 'callback-failed', /parent\.cjs: files: .*in a list: \[test\]/],
    ['{ entires: [] }', 'unknown-key', /parent\.cjs: .*'entires'.*Did you mean 'entries'/],
    ['{ resolve: { aliases: {} } }', 'unknown-key', /parent\.cjs: resolve: .*'aliases'.*Did you mean 'alias'/],
    ["{ resolve: { extensions: '.js' } }", 'invalid-argument', /parent\.cjs: .*resolve\.extensions must be an array/],
    ['{ entries: [5] }', 'invalid-argument', /parent\.cjs: entries must be/],
    ['[]', 'invalid-argument', /parent\.cjs: a config must be an object/],
    ['}', 'bad-config', /parent\.cjs: cannot be loaded/],
  ]) {
    await assert.rejects(traceWith(source), { code, message });
    assert.equal((await traceWith('{}')).size(), 2);
  }
  await assert.rejects(loadConfig({ cwd: root, file: 'gone.js' }), { code: 'missing-config' });
});

test('a __proto__ key changes no prototype', async () => {
  const key = '"__proto__": { "polluted": "x" }';
  await assert.rejects(derived(`{ ${key} }`, {}), { code: 'unknown-key' });
  assert.deepEqual(await derived(`{ "amd": { ${key} } }`, {}), { amd: {} });
  assert.equal({}.polluted, undefined);
});

test('production is a setting of the config, and no option of the trace', async () => {
  const { root } = makeProject({ 'deptree.config.json': { production: true } });
  const { production, options } = await loadConfig({ cwd: root });
  assert.deepEqual([production, options], [true, { cwd: root }]);
  assert.equal((await loadConfig({ cwd: root, overrides: { production: false } })).production, false);
  await assert.rejects(loadConfig({ cwd: root, overrides: { production: 'yes' } }), /production must be true or false/);
});

test('a JSON config may hold comments and trailing commas, and a broken one is named with the place', async () => {
  const { root, write } = makeProject({ 'deptree.config.json': '// ours\n{ "entries": ["a//b.js", /* b */], }' });
  assert.deepEqual((await loadConfig({ cwd: root })).entries, ['a//b.js']);
  write({ 'deptree.config.json': '// ours\n{ "entries" 1 }' });
  await assert.rejects(loadConfig({ cwd: root }), { code: 'bad-config', message: /^\S+deptree\.config\.json:2:13: / });
});

test('a JS config is read in any encoding, and can still load its neighbours', async () => {
  const encodings = [
    (text) => Buffer.from(text, 'latin1'),
    (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
    (text) => Buffer.from(text, 'utf16le').swap16(),
  ];
  const commonJs = "module.exports = { entries: ['café.js', require('./more.cjs')] };";
  const esm = "import more from './more.cjs'; export default { entries: ['café.js', more] };";
  for (const encode of encodings) {
    for (const [extension, text] of [
      ['js', commonJs],
      ['cjs', commonJs],
      ['js', esm],
      ['mjs', esm],
    ]) {
      const { root } = makeProject({
        [`deptree.config.${extension}`]: encode(text),
        'more.cjs': "module.exports = 'b.js';",
      });
      assert.deepEqual((await loadConfig({ cwd: root })).entries, ['café.js', 'b.js']);
    }
  }
});
