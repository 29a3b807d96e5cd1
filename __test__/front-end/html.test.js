'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { needsBrowser, openPage, serve } = require('../support/browser');
const { traced, blank } = require('./tracing');

test("a page's scripts, stylesheets, inline code and media", () => {
  const { described, places, problems } = traced({
    'site/index.html': `<!DOCTYPE html><title><script src="no.js"></script></title>
<LINK REL="alternate Stylesheet" HREF=a.css?v=1><link rel="canonical" href="no.html">
<link rel="icon" href="/icon.svg"><link rel="modulepreload" href="later.js">
<script src="a&amp;b.js"></script><script src="https://example.com/c.js"></script>
<script type="module" src="/src/main.ts"></script>
<script type="module">import './inline.js'; '<style>'</script>
<script>onclick = () => import('./later.js')</script><script>require('no')</script>
<script type="text/template"><img src="no.png"></script><!-- <script src="no.js"></script> -->
<svg><title/><use href="#own"/></svg><style>@import "b.css";</style><img src="a.png"><a href="no.html">`,
    ...blank('site/a.css', 'site/public/icon.svg', 'site/later.js', 'site/a&b.js', 'site/src/main.ts'),
    ...blank('site/inline.js', 'site/b.css', 'site/a.png'),
  });
  assert.deepEqual(described(), [
    'load stylesheet site/a.css',
    'lazy url site/public/icon.svg',
    'lazy url site/later.js',
    'load script site/a&b.js',
    'load script excluded https://example.com/c.js',
    'load script site/src/main.ts',
    'load import site/inline.js',
    'lazy dynamic-import site/later.js',
    'load import site/b.css',
    'lazy url site/a.png',
  ]);
  assert.deepEqual(places(), ['2:39', '3:24', '3:67', '4:14', '4:48', '5:28', '6:30', '7:32', '9:53', '9:79']);
  assert.deepEqual(problems(), []);
});

test('scripts are in the order that a browser runs them', needsBrowser, async (t) => {
  const names = ['lib/module.js', 'lib/needed.js', 'lib/deferred.js', 'lib/mapped/one.js', 'lib/first.js', 'second.js'];
  const scripts = Object.fromEntries(names.map((name) => [name, `(globalThis.ran ??= []).push('${name}');`]));
  scripts['lib/module.js'] += 'import "./needed.js";';
  const { root, order } = traced({
    'index.html': `<!doctype html><base href="lib/">
      <script type="importmap">{ "imports": { "kit/": "./mapped/" } }</script>
      <script type="module" src="module.js"></script><script defer src="deferred.js"></script>
      <script type="module">import 'kit/one.js'</script>
      <script src="first.js"></script><body><script src="/second.js"></script>`,
    ...scripts,
  });
  const page = await openPage(t);
  await page.goto(`${await serve(t, root)}/index.html`);
  assert.deepEqual(order(), [...(await page.evaluate('ran')), 'index.html']);
  assert.equal(order().length, names.length + 1);
});

test('a placeholder is computed, and a missing script is an error', () => {
  const { targets, problems } = traced({
    'public/index.html': `<html><link rel="icon" href="%PUBLIC_URL%/icon.png">
<script src="<%= BASE_URL %>a.js"></script>
<script src="%CDN%/b.js"></script>
<script src="c%20d%20e.js"></script>
<img src="f.png">`,
    ...blank('public/icon.png'),
  });
  assert.equal(targets()[0], 'public/icon.png');
  const expected = ['warning computed 2:14', 'warning computed 3:14', 'error missing 4:14', 'warning missing 5:11'];
  assert.deepEqual(problems(), expected);
});

test('a piece of a page keeps the media that are beside it, and is silent about the rest', () => {
  const { targets, problems } = traced({
    'card.html': '<p><img src="a.png"><img src="assets/b.png"><img src="{{ c }}"></p>',
    ...blank('a.png'),
  });
  assert.deepEqual(targets(), ['a.png']);
  assert.deepEqual(problems(), []);
});
