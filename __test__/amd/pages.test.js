'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { traceSync } = require('../..');
const { needsBrowser, openPage, serve } = require('../support/browser');
const { installed, makeProject } = require('../support/project');
const { EMPTY, modules, needing, traced } = require('./support');

const page = (...tags) => `<!doctype html>\n${tags.join('\n')}\n`;
const script = (src, attributes = '') => `<script src="${src}" ${attributes}></script>`;
const inline = (code) => `<script>${code}</script>`;
const LOADERS = { 'require.js': '', 'dojo/dojo.js': '' };
const REQUIRE = script('require.js');
const DOJO = script('dojo/dojo.js', 'data-dojo-config="async: true"');

/** Traces index.html, and leaves the loader out of what the page needs. */
function visited(tags, files, options) {
  const view = traced({ ...LOADERS, ...files, 'index.html': page(...tags) }, options, 'index.html');
  return { ...view, asked: view.needs('index.html').filter((name) => !(name in LOADERS)) };
}

const WIDGET = 'define([], function () { return function () {}; });';
const SITE = {
  'staged.html': page(script('require.js', 'data-main="js/staged"')),
  'js/staged.js': 'requirejs(["./common"], function () { requirejs(["app/a"], function () { window.done = 1; }); });',
  'js/common.js': 'requirejs.config({ baseUrl: "js/lib", paths: { app: "../app" }, shim: { plain: ["base"] } });',
  'js/app/a.js': needing('plain', './b'),
  'js/lib/plain.js': 'var plain;',
  'preset.html': page(
    inline(
      'var root = "js"; var require = { baseUrl: root + "/lib", deps: ["base"] }; require.paths = { app: "../app" };',
    ),
    script('require.js', 'data-main="app/b.js"'),
    script('js/named.js'),
    inline('define("settings", {}); require(["named", "settings", "js/url.js", "app/b"], () => { window.done = 1; });'),
  ),
  'js/named.js': 'define("named", ["other"], function () {});',
  'sub/dojo.html': page(
    '<p data-dojo-type="shop/Basket" data-dojo-mixins="shop/Mixin"></p>',
    '<script type="dojo/require">tax: "shop/tax"</script>',
    inline(`var here = location.pathname.split('/').slice(0, -2).join('/');
      dojoConfig = { packages: [] }; dojoConfig.packages.push({ name: 'shop', location: here + '/code/shop' });`),
    script('../dojo/dojo.js', `data-dojo-config="async: true, deps: ['beside/run']"`),
    inline('require(["dojo/parser", "beside/run"], (parser) => parser.parse().then(() => { window.done = 1; }));'),
  ),
  'code/shop/Basket.js': 'define([], function () { function B() {} B.createSubclass = () => B; return B; });',
  'code/shop/Mixin.js': WIDGET,
  ...modules('js/app/b', 'js/lib/base', 'js/lib/other', 'js/url', 'beside/run', 'code/shop/tax'),
  ...modules('js/lib/common', 'js/lib/named', 'js/lib/settings', 'js/base', 'shop/Basket'),
};

test('a page needs what Chromium fetches for it with the real loaders', needsBrowser, async (t) => {
  const { root, at, short } = makeProject(SITE);
  fs.copyFileSync(path.join(installed('requirejs'), 'require.js'), at('require.js'));
  fs.symlinkSync(installed('dojo'), at('dojo'), 'junction');
  const [url, tab] = await Promise.all([serve(t, root), openPage(t)]);
  const fetched = [];
  tab.on('response', (response) => response.ok() && fetched.push(new URL(response.url()).pathname.slice(1)));
  for (const name of ['staged.html', 'preset.html', 'sub/dojo.html']) {
    fetched.length = 0;
    await tab.goto(`${url}/${name}`);
    await tab.waitForFunction('window.done');
    const trace = traceSync(name, { cwd: root });
    const isOwn = (file) => file in SITE;
    const toolkit = fetched.filter((file) => file.startsWith('dojo/'));
    assert.deepEqual(trace.getFiles().map(short).filter(isOwn).sort(), fetched.filter(isOwn).sort());
    assert.deepEqual(
      toolkit.filter((file) => !trace.hasFile(fs.realpathSync(at(file)))),
      [],
    );
  }
});

test('two pages with different configs share a trace, and a module that both load needs what either does', () => {
  const { needs, problems } = traced(
    {
      ...LOADERS,
      'a.html': page(REQUIRE, inline('require({ paths: { lib: "one" } }, ["shared", "a"]);')),
      'b.html': page(REQUIRE, inline('require({ paths: { lib: "two" } }, ["shared"]);')),
      'shared.js': needing('lib'),
      'a.js': needing('lib'),
      'other.js': needing('lib'),
      ...modules('one', 'two', 'lib'),
    },
    {},
    ['a.html', 'b.html', 'other.js'],
  );
  assert.deepEqual(
    [needs('shared.js'), needs('a.js'), needs('other.js'), problems()],
    [['one.js', 'two.js'], ['one.js'], ['lib.js'], []],
  );
});

test("an entry that a page loads by a computed id goes by that page's config", () => {
  const files = {
    'www/index.html': page(script('../require.js'), inline('require({ paths: { lib: "ext/lib-2" } }, [pick()]);')),
    'www/late.js': needing('lib'),
    'tool/far.js': needing('lib'),
    ...modules('www/ext/lib-2'),
  };
  const { needs, trace } = traced({ ...LOADERS, ...files }, {}, ['www/index.html', 'www/late.js', 'tool/far.js']);
  assert.deepEqual([needs('www/late.js'), needs('tool/far.js')], [['www/ext/lib-2.js'], ['missing:lib']]);
  assert.match(trace.diagnostics.find(({ code }) => code === 'computed').message, /pick\(\).*entries/);
});

test('a location may be built from the address of the page', () => {
  for (const here of [
    "location.pathname.replace(/\\/[^/]+$/, '')",
    "window.location.pathname.substring(0, location.pathname.lastIndexOf('/'))",
    "location.href.slice(0, document.location.href.lastIndexOf('/') + 1) + '.'",
    "location.protocol + '//' + location.host + location.pathname.replace(/(.*)\\/.*/, '$1')",
    "`${location.origin}${location.pathname.replace('/index.html', '')}`",
  ]) {
    const code = `require({ packages: [{ name: 'app', location: ${here} + '/code' }] }, ['app/a']);`;
    const { asked, problems } = visited([DOJO, inline(code)], modules('code/a'));
    assert.deepEqual([asked, problems()], [['~code/a.js'], []], here);
  }
});

test("a toolkit on a CDN is external, and the application's packages are not", () => {
  const config = inline("dojoConfig = { packages: [{ name: 'app', location: '/code' }] };");
  const files = { 'code/a.js': needing('dojo/text!./a.html', 'dijit/Tree'), 'code/a.html': '' };
  for (const [url, toolkit] of [
    ['https://js.arcgis.com/3.37compact/', 'esri/map'],
    ['//cdn.invalid/dojo/1.10.4/dojo/dojo.js', 'dojox/gfx'],
  ]) {
    const tags = [config, script(url), inline(`require(['${toolkit}', 'app/a', 'app/gone', 'unknown/b']);`)];
    const { asked, needs, problems } = visited(tags, files);
    assert.deepEqual(asked.slice(1), [`~excluded:${toolkit}`, '~code/a.js', '~missing:app/gone', '~missing:unknown/b']);
    assert.deepEqual(needs('code/a.js'), ['excluded:dojo/text', 'code/a.html', 'excluded:dijit/Tree']);
    assert.deepEqual(problems(), ['index.html:4 error missing', 'index.html:4 warning missing']);
  }
});

test("Dojo's older pages: djConfig, modulePaths, dojoType, and the base that a synchronous loader adds", () => {
  const tags = [
    script('dojo/dojo.js', `djConfig="modulePaths: { 'my.app': '../code' }"`),
    inline('dojo.registerModulePath("extra", "../ext"); dojo.require("my.app.View"); dojo.require("extra.util");'),
    '<div dojoType="my.app.Button"></div><div dojoType="declared.Elsewhere"></div>',
    '<script type="text/template"><p data-dojo-type="my/app/Row"></p></script>',
  ];
  const { asked, problems } = visited(tags, modules('dojo/main', 'code/View', 'code/Button', 'code/Row', 'ext/util'));
  assert.deepEqual(
    [asked, problems()],
    [['dojo/main.js', 'code/View.js', 'ext/util.js', '~code/Button.js', '~code/Row.js'], []],
  );
});

test('what only running could tell is a warning that names the option, and the option settles it', () => {
  const tags = [REQUIRE, inline('require.config({ paths: { lib: find(), a: "js/a" } }); require(["lib", "a"]);')];
  const files = modules('ext/lib', 'js/a');
  const { problems, trace } = visited(tags, files);
  assert.deepEqual(problems(), ['index.html:3 warning computed', 'index.html:3 warning missing']);
  assert.match(trace.diagnostics[0].message, /`paths\.lib`.*`amd` option/);
  const settled = visited(tags, files, { amd: { paths: { lib: 'ext/lib' } } });
  assert.deepEqual([settled.asked, settled.problems()], [['~ext/lib.js', '~js/a.js'], []]);
});

test('a loader that finds nothing never passes silently', () => {
  for (const [tags, expected] of [
    [[REQUIRE], 'index.html:2 warning computed'],
    [[DOJO, inline('start();')], 'index.html:2 warning computed'],
    [[script('require.js', 'data-main="{{ main }}"')], 'index.html:2 warning computed'],
    [[script('require.js', 'data-main="gone"')], 'index.html:2 error missing'],
    [[REQUIRE, inline('require(["<%= name %>"]);')], 'index.html:3 warning computed'],
    [[REQUIRE, inline('require(["a"], function ( {')], 'index.html:3 error syntax'],
    [[REQUIRE, inline('require({ paths: { b: 1 } }, ["a"]);')], 'index.html: error bad-config'],
  ]) {
    assert.deepEqual(visited(tags, modules('a')).problems(), [expected], tags.join());
  }
});

test("a server's placeholders do not hide the rest of a script", () => {
  const code = 'require.config({ urlArgs: {{ stamp }}, paths: { a: "js/a" } }); {% if x %} require(["a"]); {% endif %}';
  const { asked, problems } = visited([REQUIRE, inline(code)], modules('js/a'));
  assert.deepEqual([asked, problems()], [['~js/a.js'], []]);
});

test('a page is a config for other entries, as the amd option', () => {
  const files = { ...LOADERS, ...SITE, 'test.js': needing('app/b', 'base') };
  assert.deepEqual(traced(files, { amd: 'staged.html' }, 'test.js').needs('test.js'), [
    'js/app/b.js',
    'js/lib/base.js',
  ]);
  assert.throws(() => traced({ 'main.js': EMPTY, 'plain.html': page() }, { amd: 'plain.html' }), {
    code: 'bad-config',
  });
});

test('a page with no loader is left alone', () => {
  const { asked, problems } = visited([script('a.js'), inline('var x = 1;')], { 'a.js': 'start();' });
  assert.deepEqual([asked, problems()], [['a.js'], []]);
});
