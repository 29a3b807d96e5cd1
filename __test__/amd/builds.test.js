'use strict';
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { test } = require('node:test');
const { traceProjectSync, traceSync } = require('../..');
const { installed, makeProject } = require('../support/project');
const { seeded } = require('../support/random');
const { DOJO, EMPTY, modules, needing, scanned, traced } = require('./support');

const SITE = {
  'www/js/common.js': 'requirejs.config({ baseUrl: "js/lib", paths: { app: "../app" }, deps: ["early"] });',
  'www/js/page.js': needing('app/a', 'cdn'),
  'www/js/app/a.js': needing('./b', 'plain'),
  'www/js/lib/plain.js': 'var plain;',
  ...modules('www/js/app/b', 'www/js/app/extra', 'www/js/lib/base', 'www/js/lib/early', 'www/js/lib/unused'),
};
const SHARED = `mainConfigFile: '../www/js/common.js', paths: { cdn: 'empty:' }, shim: { plain: ['base'] }, optimize: 'none'`;

test("a build file needs the modules that RequireJS's optimiser builds from it", () => {
  for (const text of [
    `({ ${SHARED}, baseUrl: '../www/js/lib', name: '../page', include: ['app/extra'], out: '../out.js' })`,
    `// Bare.\n{ ${SHARED}, appDir: '../www', dir: '../built', modules: [
      { name: '../page', include: ['early'] }, { name: 'made', create: true, include: ['app/extra'] }] }`,
  ]) {
    const { trace, problems, at, short } = traced({ ...SITE, 'tools/all.js': text }, {}, 'tools/all.js');
    const optimiser = path.join(installed('requirejs'), 'bin/r.js');
    const printed = execFileSync(process.execPath, [optimiser, '-o', at('tools/all.js')], { encoding: 'utf8' });
    const built = Object.keys(SITE).filter((file) =>
      printed.replaceAll('lib/../', '').includes(`${file.slice('www/'.length)}\n`),
    );
    assert.equal(built.length, 7, printed);
    const expected = [...built, 'www/js/common.js', 'tools/all.js'];
    assert.deepEqual([trace.getFiles().map(short).sort(), problems()], [expected.sort(), []]);
    const asOption = traced({ ...SITE, 'tools/all.js': text }, { amd: 'tools/all.js' }, 'www/js/app/a.js');
    assert.deepEqual(asOption.needs('www/js/lib/plain.js'), ['www/js/lib/base.js']);
  }
});

test('a profile needs the modules of its layers, and is not run', () => {
  const files = modules('src/dojo/dojo', 'src/dojo/main', 'src/code/main', 'src/code/extra');
  const layers = `{ 'dojo/dojo': { boot: true }, 'app/made': { include: ['app/extra'] }, 'app/main': {} }`;
  for (const [text, expected] of [
    [
      `throw 1; var profile = (function () { var where = 'code'; return {
        basePath: '../src', packages: ['dojo', { name: 'app', location: where }], layers: ${layers} }; })();`,
      ['src/code/extra.js', 'src/code/main.js', 'src/dojo/dojo.js', 'src/dojo/main.js'],
    ],
    [
      `dependencies = { layers: [{ name: 'x.js', dependencies: ['app.main'] }], prefixes: [['app', '../src/code']] };`,
      ['src/code/main.js'],
    ],
  ]) {
    const { needs, problems } = traced({ ...files, 'profiles/a.js': text }, {}, 'profiles/a.js');
    assert.deepEqual([needs('profiles/a.js').sort(), problems()], [expected, []]);
  }
});

test('what is wrong with a build file is reported on it', () => {
  for (const [text, expected] of [
    [`({ baseUrl: '.',\n name: 'gone', out: 'x.js' })`, 'build.js:2 error missing'],
    [`({ mainConfigFile: 'gone.js' })`, 'build.js:1 error missing'],
    [`({ baseUrl: '.',\n name: 'a', out: })`, 'build.js:2 error syntax'],
    [`{ baseUrl: '.', name: pick(), out: 'x.js' }`, 'build.js:1 warning computed'],
    [`({ baseUrl: '.', dir: 'out' })`, 'build.js: warning computed'],
    [`({ baseUrl: '.', name: 'a', shim: 7 })`, 'build.js: error bad-config'],
    [`var profile = { basePath: '.', layers: make() };`, 'build.js:1 warning computed'],
  ]) {
    assert.deepEqual(traced({ 'build.js': text, 'a.js': EMPTY }, {}, 'build.js').problems(), [expected], text);
  }
});

test("a module in a layer's cache has the id of its key, and what the cache holds is no edge", () => {
  const layer = `require({ cache: {
    'app/text/title': function () { define(['./case', './accents', 'dojo/text!./t.html', 'dojo/text!./u.html'], f); },
    'app/text/case': function () { define([], f); },
    'url:app/text/t.html': '<p>',
    '*now': function (r) { r(['dojo/i18n!*preload*app/nls/all*[]']); } } });
    define(['app/text/title', './accents'], f);`;
  const files = { ...DOJO, 'app/all.js': layer, 'app/text/u.html': '', ...modules('app/accents', 'app/text/accents') };
  const { needs, problems } = traced(files, {}, 'app/all.js');
  assert.deepEqual(
    [[...new Set(needs('app/all.js'))], problems()],
    [['app/text/accents.js', 'dojo/text.js', 'app/text/u.html', 'app/accents.js'], []],
  );
});

test('a config may be a variable, come first in require, or make a context', () => {
  const config = '{ paths: { a: "ext/a" }, deps: ["b"] }';
  for (const code of [
    `var config = ${config}; require(config, ['a']);`,
    `var config = ${config}, ids = ['a']; require(config, ids, f);`,
    `window.dojoConfig = ${config}; require(window.dojoConfig, ['a'], f);`,
    `var config = ${config}; require.config(config); require(['a']);`,
    `require.config(${config})(['a']);`,
    `var local = require.config(${config}); local(['a']);`,
  ]) {
    const { needs, problems } = traced({ ...modules('ext/a', 'b'), 'main.js': code });
    assert.deepEqual([needs(), problems()], [['~b.js', '~ext/a.js'], []], code);
  }
});

test('a plugin that wraps has chooses as has does; others find their resource', () => {
  const files = {
    ...DOJO,
    'features.js': needing('dojo/has'),
    'main.js': needing('features!on?a:gone', 'features!open?:b', 'hbs!view', 'use!c', 'mapped'),
    'view.hbs': '',
    'a.html': '',
    ...modules('a', 'b', 'c', 'hbs', 'use'),
  };
  const { needs, problems } = traced(files, {
    amd: { has: { on: true }, map: { '*': { mapped: 'dojo/text!a.html' } } },
  });
  assert.deepEqual(
    [needs().join(' '), problems()],
    ['features.js a.js features.js b.js hbs.js view.hbs use.js c.js dojo/text.js a.html', []],
  );
});

test('tags may call each other through this', async () => {
  const resourceTags = {
    copyOnly: (_, id) => id === 'app/copied',
    amd(file, id) {
      return !this.copyOnly(file, id);
    },
  };
  const { trace, at, problems } = await scanned(modules('app/a', 'app/copied'), { resourceTags });
  assert.deepEqual([trace.hasFile(at('app/a.js')), trace.hasFile(at('app/copied.js')), problems()], [true, false, []]);
});

test('parsing less finds what a whole parse does', () => {
  const { pick, below } = seeded(3);
  const gap = () => pick(['', ' ', '\n', '/* { */', '// "x" {\n']);
  const some = (items, mark) => Array.from({ length: below(4) }, () => gap() + pick(items) + gap()).join(mark);
  const idle = `function idle(a) { return { b: { c: a / 2, d: '}${'x'.repeat(700)}' } }; }`;
  const statements = [
    idle,
    idle,
    'x(function () { require(["./a"]); });',
    'x = { k: { f() { return require("./b"); } } };',
    'x(function () { ids.push("./c"); }); var ids = ["./a"]; require(ids, f);',
    'x(function () { r(["./b"]); });',
    'x(function (require) { require("./c"); });',
    'x = { k: { templatePath: dojo.moduleUrl("m", "t.html") } };',
  ];
  const make = () => {
    const vector = pick([
      `[${some(['"./a"', "'./b'", '"require"', '"./\\x63"', 'x ? "./a" : "./b"'], ',')}]${gap()},`,
      '',
    ]);
    const parameters = ['r', 'require', '$b', 'é'].filter(() => below(2)).join(`${gap()},`);
    const factory = pick([`function${gap()}(${parameters})${gap()}{${some(statements, '\n')}}`, '{ a: 1 }', '({})']);
    return `${gap()}define${gap()}(${pick(['', '"id",'])}${gap()}${vector}${factory});`;
  };
  const sources = Object.fromEntries(Array.from({ length: 400 }, (_, at) => [`m${at}.js`, make()]));
  const { trace, root } = traced({ ...sources, ...modules('a', 'b', 'c') }, {}, 'm*.js');
  const whole = traceSync('m*.js', { cwd: root, thorough: true });
  for (const [name, text] of Object.entries(sources)) {
    const view = (graph, file = path.join(root, name)) => [
      graph.edgesOf(file),
      graph.bindingsOf(file),
      graph.getFile(file).name,
    ];
    assert.deepEqual(view(trace), view(whole), text);
  }
});

test('in a project, a broken build file is a diagnostic, and the rest goes on', () => {
  const { root, at, short } = makeProject({
    'package.json': { main: 'index.js' },
    'index.js': 'require("./lib");',
    'lib.js': '',
    'compile.json': { applications: [] },
    'build.js': '({ baseUrl: ".", name: "lib", paths: { a: 1',
    'a.profile.js': 'var profile = { basePath: ".", packages: {}, layers: { lib: {} } };',
  });
  const project = traceProjectSync({ cwd: root });
  const problems = project.diagnostics.map((it) => `${short(it.path)} ${it.code}`);
  assert.deepEqual(problems.sort(), ['a.profile.js bad-config', 'build.js syntax', 'compile.json bad-config']);
  assert.deepEqual(project.dependenciesOf(at('index.js')), [at('lib.js')]);
});

test("the modules that Dojo's own plugins pick as they run are needed", () => {
  for (const [name, entry, picked] of [
    ['dojo', 'request.js', 'request/xhr.js'],
    ['dojox', 'gfx.js', 'gfx/svg.js'],
  ]) {
    assert(traceSync(path.join(installed(name), entry)).hasFile(path.join(installed(name), picked)), picked);
  }
});
