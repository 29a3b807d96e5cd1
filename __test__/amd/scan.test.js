'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { depsScan } = require('../../lib/systems/dojo');
const { cliProject } = require('../cli/run');
const { installed, makeProject } = require('../support/project');
const { DOJO, EMPTY, modules, scanned, traced, viewOf } = require('./support');

const OTHERS = {
  ...modules('app/a', 'app/b', 'app/c'),
  'app/nls/words.js': '({})',
  'app/nls/de/words.js': '{}',
  'app/t.html': 'T',
};
const PLATFORMS = 'dojo.platformRequire({ common: ["app.a"], browser: [["app.b", true]], "default": ["app.c"] });';

for (const [source, expected, profile] of [
  ['a();dojo.require("app.a"); if (x) {dojo . require ( "app." + "b", true )}', ['app/a.js', 'app/b.js']],
  ['dojo["require"]("app.a"); " dojo.require(\'app.b\')"; // dojo.require("app.c")', []],
  [
    '(function () { dojo.require("app.a"); })(); function later() { dojo.require("app.b"); }',
    ['app/a.js', '~app/b.js'],
  ],
  ['dojo.provide("app.part"); dojo.require("app.part");', []],
  [
    'dojo.requireIf(dojo.isIE, "app.a"); dojo.requireAfterIf(false, "app.b"); dojo.require("app.c");',
    ['app/a.js', 'app/c.js'],
  ],
  ['dojo.loadInit(function () { dojo.require("app.a"); });', ['app/a.js']],
  [PLATFORMS, ['app/a.js']],
  [PLATFORMS, ['app/a.js', 'app/b.js'], { platform: 'browser' }],
  [PLATFORMS, ['app/a.js', 'app/c.js'], { platform: 'rhino' }],
  ['dojo.requireLocalization("app", "words", "ROOT", "de");', ['dojo/i18n.js', 'app/nls/words.js']],
  ['dojo.requireLocalization("app", "words", "DE");', ['dojo/i18n.js', 'app/nls/words.js', 'app/nls/de/words.js']],
  ['x = dojo.cache("app", "t.html"); y = dojo.cache("app", "given.html", "text");', ['app/t.html']],
  ['define(["./a"], function () { dojo.require("app.b"); });', ['app/a.js', 'app/b.js']],
]) {
  test(`${source} ${JSON.stringify(profile) ?? ''}`, async () => {
    const { needs, problems } = await scanned({ ...OTHERS, 'app/x.js': `dojo.provide("app.x");\n${source}` }, profile);
    assert.deepEqual([needs('app/x.js'), problems()], [expected, []]);
  });
}

test('a plain trace follows legacy code, and converts nothing', () => {
  const files = {
    ...DOJO,
    ...OTHERS,
    'app/x.js': 'dojo.provide("app.x"); dojo.require("app.a"); dojo.requireLocalization("app", "words");',
  };
  const { needs, file } = traced(files, {}, 'app/x.js');
  assert.deepEqual(needs('app/x.js'), ['app/a.js', 'dojo/i18n.js', 'app/nls/words.js']);
  assert.deepEqual(needs('app/nls/words.js'), ['~app/nls/de/words.js']);
  assert.deepEqual(
    [file('app/x.js').format, file('app/x.js').name, file('app/x.js').contents],
    ['dojo', 'app/x', undefined],
  );
});

test('problems name their place, and the scan goes on', async () => {
  const { problems, needs, file } = await scanned({
    ...OTHERS,
    'app/broken.js': 'dojo.provide("app.broken");\nif (',
    'app/nls/broken.js': '{\n a: }',
    'app/nls/de/orphan.js': '({})',
    'app/up.js': 'define(["../../a"], f);',
    'app/x.js':
      'dojo.require("app.gone");\ndojo.require(name);\ndojo.cache("app", "gone.html");\ndojo.require("app.a");',
  });
  assert.deepEqual(problems(), [
    'app/broken.js:2 error syntax',
    'app/nls/broken.js:2 error syntax',
    'app/nls/de/orphan.js: warning missing',
    'app/up.js:1 error missing',
    'app/x.js:1 error missing',
    'app/x.js:2 warning computed',
    'app/x.js:3 error missing',
  ]);
  assert.deepEqual([needs('app/x.js').at(-1), file('app/broken.js').contents], ['app/a.js', undefined]);
});

test("a package's tags leave files out unless they are needed, and make untagged AMD a warning", async () => {
  const { trace, short, problems } = await scanned({
    'app/package.json': { main: './start.js', dojoBuild: 'app.profile.js' },
    'app/app.profile.js': `const profile = (() => ({ resourceTags: {
      amd: (file, id) => id.startsWith('app/tagged'), test: /tests/, copyOnly: (file, id) => id === 'app/copied' } }))();`,
    'app/tagged.js': 'define(["app", "./tests/needed"], f);',
    'app/start.js': '//>> pure-amd\ndefine({});',
    'app/script.js': 'var x = require("fs");',
    ...modules('app/untagged', 'app/copied', 'app/tests/needed', 'app/tests/other', 'app/.hidden'),
  });
  const files = trace
    .getFiles()
    .map(short)
    .filter((file) => file.startsWith('app/'));
  assert.deepEqual(files, ['app/script.js', 'app/start.js', 'app/tagged.js', 'app/untagged.js', 'app/tests/needed.js']);
  assert.deepEqual(problems(), ['app/untagged.js:1 warning untagged-amd']);
});

test('a package inside another keeps its own ids, and a link that loops is followed once', async () => {
  const { root, at } = makeProject(modules('app/a', 'app/lib/b', 'shared/c'));
  fs.symlinkSync(at('shared'), at('app/shared'), 'junction');
  fs.symlinkSync(at('app'), at('shared/back'), 'junction');
  const scan = await depsScan({ basePath: root, packages: ['app', { name: 'lib', location: 'app/lib' }] });
  assert.deepEqual(
    scan.getFiles({ objects: true }).map((file) => file.name),
    ['app/a', 'app/shared/c', 'lib/b'],
  );
});

test("the builder's features are decided by default", async () => {
  const files = { ...OTHERS, 'app/x.js': 'define(["dojo/has!host-browser?./a:./gone", "dojo/has!host-node?./b"], f);' };
  assert.deepEqual((await scanned(files)).needs('app/x.js'), ['app/a.js']);
  assert.deepEqual((await scanned(files, { staticHasFeatures: { 'host-node': 1 } })).needs('app/x.js'), [
    'app/a.js',
    'app/b.js',
  ]);
});

test('a profile is a script, in the form of Dojo 1.7 or 1.6', async () => {
  const project = makeProject({
    ...DOJO,
    'app/x.js': 'define(["dojo"], f);',
    'build/new.profile.js': 'var profile = { basePath: "..", packages: ["dojo", "app"].map((name) => ({ name })) };',
    'build/old.profile.js': 'dependencies = { layers: [], prefixes: [["app", "../app"]] };',
  });
  for (const name of ['build/new.profile.js', 'build/old']) {
    assert.deepEqual(viewOf(project, await depsScan(project.at(name))).needs('app/x.js'), ['dojo/main.js']);
  }
});

test('a broken profile says which file and why', async () => {
  for (const [text, message] of [
    ['var profile = {\n a b };', /cannot be loaded: .* \(line 2\)/],
    ['throw new Error("no way");', /cannot be loaded: no way/],
    ['var other = {};', /sets no profile/],
    ['var profile = {};', /lists no packages/],
    ['var profile = { packages: ["gone"] };', /package gone: there is no folder/],
    ['var profile = { packages: [{}] };', /packages: \{\} is neither/],
    ['var profile = { packages: ["app"], map: [1] };', /map: invalid type/],
    ['var profile = { packages: ["app"], scopeNames: ["a){"] };', /not an identifier/],
    [
      'var profile = { packages: ["app"], resourceTags: { amd() { throw new Error("oh"); } } };',
      /amd fails on app\/a: oh/,
    ],
  ]) {
    const file = makeProject({ 'x.profile.js': text, 'app/a.js': EMPTY }).at('x.profile.js');
    await assert.rejects(depsScan(file), (error) => {
      assert.match(error.message, message);
      return error.code === 'bad-config' && error.message.startsWith(file);
    });
  }
  await assert.rejects(depsScan('gone.profile.js'), { code: 'missing-config' });
});

test('passing over factories loses nothing in dojo, dijit and dojox', async () => {
  const profile = { packages: ['dojo', 'dijit', 'dojox'].map((name) => ({ name, location: installed(name) })) };
  const edges = (scan) => scan.getFiles().map((file) => [file, scan.edgesOf(file)]);
  const quick = edges(await depsScan(profile));
  assert.ok(quick.length > 3700);
  assert.deepEqual(quick, edges(await depsScan(profile, { thorough: true })));
});

const LEGACY = {
  ...DOJO,
  'app.profile.js': 'var profile = { packages: ["dojo", "app"], scopeMap: [["dijit", false], ["dojox", false]] };',
  'app/a.js': 'dojo.provide("app.a");',
  'app/b.js': EMPTY,
};

test('the command reports, and writes the converted modules', () => {
  const { cli, write, at } = cliProject(LEGACY);
  const fine = cli('dojo', 'app.profile.js', '--out', 'out');
  assert.deepEqual(
    [fine.status, fine.stderr, fine.lines[0]],
    [0, '', '9 modules scanned, 1 converted: 0 errors, 0 warnings.'],
  );
  assert.deepEqual(fs.readdirSync(at('out/app')), ['a.js']);
  assert.match(fs.readFileSync(at('out/app/a.js'), 'utf8'), /^define\(\["dojo"\]/);
  assert.deepEqual(JSON.parse(cli('dojo', 'app.profile.js', '--out', 'out', '--json').stdout).written, [
    'out/app/a.js',
  ]);

  write({ 'app/b.js': 'define([\n"./gone"], f);' });
  const failing = cli('dojo', 'app.profile.js');
  assert.equal(failing.status, 1);
  assert.match(failing.stderr, /^app\/b\.js:2:1: error: Cannot find '\.\/gone'/);
  assert.equal(cli('dojo').status, 2);
});

test('the command says when converted code needs a package that is not there', () => {
  const { cli } = cliProject({ ...LEGACY, 'app.profile.js': 'var profile = { packages: ["dojo", "app"] };' });
  assert.match(cli('dojo', 'app.profile.js').stderr, /loads dijit and dojox/);
});

test('the command never overwrites a source', () => {
  const { cli, at } = cliProject(LEGACY);
  fs.mkdirSync(at('linked'));
  fs.symlinkSync(at('app'), at('linked/app'), 'junction');
  for (const out of ['.', 'linked']) {
    const { status, stderr } = cli('dojo', 'app.profile.js', '--out', out);
    assert.deepEqual([status, /would overwrite the source app\/a\.js/.test(stderr)], [2, true]);
    assert.equal(fs.readFileSync(at('app/a.js'), 'utf8'), LEGACY['app/a.js']);
  }
});
