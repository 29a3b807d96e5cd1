'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { fileURLToPath } = require('node:url');
const less = require('less');
const sass = require('sass');
const { traceSync } = require('../..');
const { installed } = require('../support/project');
const { traced, blank } = require('./tracing');

function loadedBySass(file) {
  const { loadedUrls } = sass.compile(file, {
    logger: sass.Logger.silent,
    importers: [new sass.NodePackageImporter()],
  });
  return loadedUrls.map((url) => fileURLToPath(url)).sort();
}

async function loadedByLess(filename) {
  const { imports } = await less.render(fs.readFileSync(filename, 'utf8'), { filename, quiet: true });
  return [filename, ...imports.map((file) => path.resolve(file))].sort();
}

test('SCSS loads what Sass loads', () => {
  const { trace, at, described, problems } = traced({
    'main.scss': `@use "sass:meta"; // @use "no"; it's a comment
      @use 'partial' as p with ($a: "#{meta.type-of("}")}");
      @use "folder"; @use "both"; @use "plain"; @use "dotted.name"; @use "explicit.scss";
      @use "pkg:library"; @use "pkg:library/extra";
      @forward "indented" show a;
      @import "first", "deep/second";
      a { b: url(//example.com/a); @include meta.load-css("late", $with: ()) }`,
    '_partial.scss': '$a: 1 !default;',
    'node_modules/library/package.json': { main: 'index.js', style: 'built.css', sass: 'source.scss' },
    ...blank('folder/_index.scss', 'both.scss', 'both.css', 'both/index.scss', 'plain.css', '_dotted.name.scss'),
    ...blank('_explicit.scss', 'indented.sass', 'first.scss', '_first.import.scss', 'deep/_second.scss', 'late.scss'),
    ...blank(...['index.js', 'built.css', 'source.scss', '_extra.scss'].map((name) => `node_modules/library/${name}`)),
  });
  assert.deepEqual(trace.getFiles().sort(), loadedBySass(at('main.scss')));
  assert.equal(described()[0], 'load use builtin sass:meta');
  assert.ok(described().includes('load forward indented.sass'));
  assert.deepEqual(problems(), []);
});

test('indented Sass loads what Sass loads', () => {
  const { trace, at, places } = traced({
    'main.sass':
      '@use "a"\n// a comment\n  @import no\n/* another\n  @import no\n@import b, ./deep/c\n@import "d"\np\n  a: b',
    ...blank('_a.sass', 'b.scss', 'deep/_c.sass', 'd.sass'),
  });
  assert.deepEqual(trace.getFiles().sort(), loadedBySass(at('main.sass')));
  assert.deepEqual(places(), ['1:6', '6:9', '6:12', '7:9']);
});

test('an import that Sass leaves to the browser is resolved as CSS', () => {
  const { targets } = traced({
    'main.scss': '@import "a.css"; @import url(b); @import "c" print; @import "https://example.com/#{$d}";',
    ...blank('a.css', 'b.css', 'b.scss', 'c.css', 'c.scss'),
  });
  assert.deepEqual(targets(), ['a.css', 'b.css', 'c.css', 'excluded https://example.com/#{$d}']);
});

test('Sass finds packages, the working directory and the folders of resolve.modules', () => {
  const { targets } = traced(
    {
      'src/main.scss': '@use "~kit/scss/grid"; @use "kit"; @use "mapped/theme"; @use "src/own"; @use "shared";',
      'node_modules/kit/package.json': { main: 'index.js' },
      'node_modules/mapped/package.json': { exports: { './theme': { sass: './lib/_theme.scss' } } },
      ...blank('node_modules/kit/scss/_grid.scss', 'node_modules/kit/_index.scss', 'node_modules/kit/index.js'),
      ...blank('node_modules/mapped/lib/_theme.scss', 'src/_own.scss', 'styles/_shared.scss'),
    },
    { resolve: { modules: ['node_modules', './styles'] } },
  );
  const packages = ['kit/scss/_grid.scss', 'kit/_index.scss', 'mapped/lib/_theme.scss'];
  assert.deepEqual(targets(), [
    ...packages.map((name) => `node_modules/${name}`),
    'src/_own.scss',
    'styles/_shared.scss',
  ]);
});

test('a URL that a preprocessor fills in is computed', () => {
  const scss = traced({
    'a.scss': 'a { b: url($x), url("#{$x}/a"), url(#{$x}/a), url("a" + $x), url(f($x)), url("data:#{$x}"), url(@/no) }',
  });
  const names = ['$x', '#{$x}/a', '#{$x}/a', '"a" + $x', 'f($x)'];
  assert.deepEqual(scss.targets(), [...names.map((name) => `computed ${name}`), 'missing @/no']);
  assert.ok(scss.problems().every((problem) => problem.startsWith('warning')));
  const { targets } = traced({ 'a.less': '@import "@{theme}/a"; a { b: url(@x), url("@{x}/a") }' });
  assert.deepEqual(targets(), ['computed @{theme}/a', 'computed @x', 'computed @{x}/a']);
});

test('Less loads what Less loads', async () => {
  const { trace, at, problems } = traced({
    'main.less': `// @import "no"; it's a comment
      @import "a"; @import (reference, once) 'deep/b.less'; @import url(c.less); @import (less) "d.css";
      @import (optional) "absent"; @import (inline) "e.css"; @value: 1; @use: "no";
      .a { @import "f"; }`,
    'e.css': '@import "not-read.css";',
    ...blank('a.less', 'a.css', 'deep/b.less', 'c.less', 'd.css', 'f.less'),
  });
  // Less reads an inlined file, but does not list it.
  assert.deepEqual(trace.getFiles().sort(), [...(await loadedByLess(at('main.less'))), at('e.css')].sort());
  assert.deepEqual(problems(), []);
});

test("Less's plugins, inlined files and packages", () => {
  const { described } = traced({
    'main.less': '@plugin "tool"; @import "~kit"; a { b: data-uri("image/png", "a.png"); c: image-width("a.png") }',
    'node_modules/kit/package.json': { less: 'kit.less', style: 'kit.css' },
    ...blank('tool.js', 'a.png', 'node_modules/kit/kit.less', 'node_modules/kit/kit.css'),
  });
  const inlined = ['load url a.png', 'load url a.png'];
  assert.deepEqual(described(), ['load plugin tool.js', 'load import node_modules/kit/kit.less', ...inlined]);
});

test("Bootstrap's Sass and Less have the files that their compilers load", async () => {
  for (const [file, loadedBy] of [
    [path.join(installed('bootstrap'), 'scss/bootstrap.scss'), loadedBySass],
    [path.join(installed('bootstrap-3'), 'less/bootstrap.less'), loadedByLess],
  ]) {
    const trace = traceSync(file);
    assert.deepEqual(trace.getFiles().sort(), await loadedBy(file));
    assert.deepEqual(
      trace.diagnostics.filter(({ code }) => code !== 'computed'),
      [],
    );
  }
});

test('update notices a new partial', async () => {
  const { trace, write, at, targets } = traced({ 'main.scss': '@use "a";', ...blank('a/index.scss') });
  write(blank('_a.scss'));
  await trace.update(at('_a.scss'));
  assert.deepEqual(targets(), ['_a.scss']);
});

test("Less's options decide what it reads, and as what", async () => {
  const { trace, at, targets, problems } = traced({
    'main.less': `@import (less) "a.css"; @import (less) "deep/b.txt"; @import (css, less) "./c.less";
      @import (reference) "no.css"; @import (less, css) "served"; @import "./d";`,
    'a.css': `// it's Less, with src/* and\n// @import "no.css";\n@import "e"; @import (optional) "gone";`,
    'deep/b.txt': '@import "f"; @import (less) "b.txt";',
    ...blank('c.less', 'd', 'd.less', 'e.less', 'deep/f.less', 'no.css'),
  });
  assert.deepEqual(trace.getFiles().sort(), await loadedByLess(at('main.less')));
  assert.deepEqual(targets('a.css'), ['e.less', 'missing gone']);
  assert.deepEqual(problems(), ['warning missing 2:57']);
});
