'use strict';
const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const esbuild = require('esbuild');
const { traceSync } = require('../..');
const { installed } = require('../support/project');
const { traced, blank } = require('./tracing');

test('every spelling of @import loads before the sheet, and url() later', () => {
  const { described, places, order, problems } = traced({
    'main.css': [
      '@import "./a.css";',
      "@IMPORT url('b.css') layer(base) supports(background: url(no.png)) print;",
      '@import url( c.css );@\\69mport"d";',
      '/* é😀 */ p { background: URL(i.png), url("i\\ 2.png?v=1#x") }',
    ].join('\r\n'),
    ...blank('a.css', 'b.css', 'c.css', 'd.css', 'i.png', 'i 2.png'),
  });
  const imports = ['a', 'b', 'c', 'd'].map((name) => `load import ${name}.css`);
  assert.deepEqual(described(), [...imports, 'lazy url i.png', 'lazy url i 2.png']);
  assert.deepEqual(places(), ['1:9', '2:9', '3:9', '3:31', '4:27', '4:39']);
  assert.deepEqual(order(), ['a.css', 'b.css', 'c.css', 'd.css', 'main.css', 'i.png', 'i 2.png']);
  assert.deepEqual(problems(), []);
});

test('comments, strings, fragments and data name nothing', () => {
  const { targets, problems } = traced({
    'main.css': `@namespace svg url(ns); /* @import "no.css"; url(no.png) */
      @supports (background: url(no.png)) { a { content: "url(no.png)"; fill: url(#gradient); mask: url() } }
      b { background: url(data:image/png;base64,AA==), my-url(no.png), url("DATA:,x") }
      i { background: url(https://example.com/a.png), url(//example.com/b.png) }`,
  });
  assert.deepEqual(targets(), ['excluded https://example.com/a.png', 'excluded //example.com/b.png']);
  assert.deepEqual(problems(), []);
});

test('image-set takes bare strings, but not its types', () => {
  const { targets } = traced({
    'main.css': 'a { background: image-set("a.avif" type("image/avif"), url(a%20b.png) 2x, "c.png" 3x) }',
    ...blank('a.avif', 'a b.png', 'c.png'),
  });
  assert.deepEqual(targets(), ['a.avif', 'a b.png', 'c.png']);
});

test('a bare name is a sibling first, then a package or an alias', () => {
  const { targets } = traced(
    {
      'src/main.css': `@import "near"; @import "styled"; @import "~styled/more.css"; @import "exported";
        @import "theme/dark.css"; @import "script"; a { background: url(@/a.png), url(~@/a.png), url(/b.png) }`,
      'package.json': {},
      'node_modules/styled/package.json': { main: 'index.js', style: 'styled.css' },
      'node_modules/exported/package.json': { exports: { style: './out.css', default: './out.js' } },
      ...blank('src/near.css', 'node_modules/near/index.css', 'themes/dark.css', 'src/a.png', 'public/b.png'),
      ...blank('node_modules/styled/styled.css', 'node_modules/styled/more.css', 'node_modules/exported/out.css'),
      'node_modules/script/package.json': { main: 'main.js' },
      ...blank('node_modules/script/main.js'),
    },
    { resolve: { alias: { theme: './themes' } } },
  );
  const packages = ['styled/styled.css', 'styled/more.css', 'exported/out.css'].map((name) => `node_modules/${name}`);
  const assets = ['src/a.png', 'src/a.png', 'public/b.png'];
  assert.deepEqual(targets(), ['src/near.css', ...packages, 'themes/dark.css', 'missing script', ...assets]);
});

test('a URL from the root is looked for in each folder above the sheet', () => {
  const { targets } = traced({ 'www/css/main.css': 'a { background: url(/img/a.png) }', ...blank('www/img/a.png') });
  assert.deepEqual(targets(), ['www/img/a.png']);
});

test('CSS modules: composes, @value and :import', () => {
  const { described } = traced({
    'a.module.css': `@value palette: "./colors.css"; @value red, blue from palette; @value small from './sizes.css';
      :import("./icss.css") { a: b }
      .a { composes: b c from "./b.css", d from global; composes: local }
      .composes { animation: from 1s }`,
    ...blank('colors.css', 'sizes.css', 'icss.css', 'b.css'),
  });
  assert.deepEqual(
    described(),
    ['colors', 'sizes', 'icss', 'b'].map((name) => `load composes ${name}.css`),
  );
});

test("Tailwind's @config and @plugin lead to scripts", () => {
  const { files } = traced({
    'main.css': '@config "./config.js"; @plugin "./plugin"; @reference "./theme.css";',
    'config.js': 'require("./colors")',
    ...blank('colors.js', 'plugin.js', 'theme.css'),
  });
  assert.deepEqual(files(), ['colors.js', 'config.js', 'main.css', 'plugin.js', 'theme.css']);
});

test('a missing file is an error, unless the server could provide it', () => {
  const { problems } = traced({ 'main.css': '@import "a.css";\na{b:url(b.png)}\na{b:url(/c.png)}' });
  assert.deepEqual(problems(), ['error missing 1:9', 'error missing 2:5', 'warning missing 3:5']);
});

test('a syntax error that hides a name is reported, and the rest is kept', () => {
  const { targets, problems } = traced({
    'main.css': '@import "a.css;\n@import "b.css"\n@import "c.css";\na{b:url(a b.png)}\n/* url(d.png)',
    ...blank('b.css', 'c.css'),
  });
  assert.deepEqual(targets(), ['b.css', 'c.css']);
  assert.deepEqual(problems(), ['error syntax 1:9', 'error syntax 4:5', 'error syntax 5:1']);
});

test("Dijit's theme has the files that esbuild bundles", () => {
  const cwd = installed('dijit');
  const entry = 'themes/claro/claro.css';
  const loader = { '.png': 'empty', '.gif': 'empty' };
  const settings = { bundle: true, write: false, metafile: true, logLevel: 'silent' };
  const { metafile } = esbuild.buildSync({ entryPoints: [entry], absWorkingDir: cwd, loader, ...settings });
  const bundled = Object.keys(metafile.inputs).map((name) => path.resolve(cwd, name));
  assert.ok(bundled.length > 50);
  assert.deepEqual(traceSync(entry, { cwd }).getFiles().sort(), bundled.sort());
});
