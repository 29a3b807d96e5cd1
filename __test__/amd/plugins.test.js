'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { seeded } = require('../support/random');
const { DOJO, modules, traced } = require('./support');

const FILES = {
  ...DOJO,
  ...modules('a', 'b', 'c', 'text', 'css', 'json', 'tpl', 'nls/de/words', 'nls/fr/words', 'nls/it/words'),
  ...modules('dojo/selector/_loader', 'dojo/selector/lite', 'dojo/selector/acme'),
  'nls/words.js': 'define({ root: { yes: true }, de: true, "fr": 1, it: false });',
  'a.html': '<script src="b.js"></script>',
  'a.css': '@import "b.css";',
  'b.css': '',
  'a.json': '{}',
};
const withId = (id, amd) =>
  traced({ ...FILES, 'main.js': `define([${JSON.stringify(id)}], function () {});` }, { amd });

for (const [id, expected, amd] of [
  ['dojo/text!./a.html', ['dojo/text.js', 'a.html']],
  ['text!a.html!strip', ['text.js', 'a.html']],
  ['load!./a.html', ['dojo/text.js', 'a.html'], { aliases: [['load', 'dojo/text']] }],
  ['css!./a', ['css.js', 'a.css']],
  ['css!a.css', ['css.js', 'a.css']],
  ['json!./a.json', ['json.js', 'a.json']],
  ['tpl!./a.html', ['tpl.js', 'a.html']],
  ['tpl!anything', ['tpl.js']],
  ['dojo/domReady!', ['dojo/domReady.js']],
  ['dojo/i18n!./nls/words', ['dojo/i18n.js', 'nls/words.js']],
  ['dojo/i18n!./nls/de/words', ['dojo/i18n.js', 'nls/words.js', 'nls/de/words.js']],
  ['dojo/require!a,b', ['dojo/require.js', 'a.js', 'b.js']],
  ['dojo/selector/_loader!default', ['dojo/selector/_loader.js']],
  ['dojo/selector/_loader!default', ['dojo/selector/_loader.js', 'dojo/selector/acme.js'], { selectorEngine: 'acme' }],
  ['dojo/has!p?a:b', ['dojo/has.js', 'a.js', 'b.js']],
  ['dojo/has!p?a:b', ['dojo/has.js', 'a.js', 'b.js'], { staticHasFeatures: { p: -1 } }],
  ['dojo/has!p?a:b', ['b.js'], { staticHasFeatures: { p: 0 } }],
  ['dojo/has!p?:b', [], { staticHasFeatures: { p: true } }],
  ['dojo/has!p?q?a', ['dojo/has.js'], { staticHasFeatures: { q: false } }],
  ['dojo/has!p?q?a:b:c', ['c.js'], { staticHasFeatures: { p: false } }],
  ['dojo/has!p?dojo/text!./a.html', ['dojo/text.js', 'a.html'], { staticHasFeatures: { p: 1 } }],
]) {
  test(`${id} ${JSON.stringify(amd) ?? ''}`, () => {
    const { needs, problems } = withId(id, amd);
    assert.deepEqual([needs(), problems()], [expected, []]);
  });
}

test('text is data, but a stylesheet is followed', () => {
  assert.deepEqual(withId('text!a.html').needs('a.html'), []);
  assert.deepEqual(withId('css!a').needs('a.css'), ['b.css']);
});

test('a root bundle needs the translations that it flags, lazily', () => {
  const { needs, trace, short } = withId('dojo/i18n!./nls/words');
  assert.deepEqual(needs('nls/words.js'), ['~nls/de/words.js', '~nls/fr/words.js']);
  assert.deepEqual(trace.loadOrder({ lazy: false }).map(short), ['dojo/i18n.js', 'nls/words.js', 'main.js']);
});

test('the selector loader needs either engine, lazily', () => {
  const engines = withId('dojo/selector/_loader!css3').needs('dojo/selector/_loader.js');
  assert.deepEqual(engines, ['~dojo/selector/lite.js', '~dojo/selector/acme.js']);
});

test('a missing template is an error that names it', () => {
  const [{ severity, message }, ...others] = withId('dojo/text!./gone.html').trace.diagnostics;
  assert.deepEqual([severity, message.includes('./gone.html'), others], ['error', true, []]);
});

test('has! gives the branches that some value of the undecided features would take', () => {
  const { below, pick } = seeded(4);
  const tree = (depth) =>
    depth === 0 || below(4) === 0 ? pick(['a', 'b', 'c', '']) : [pick([...'pqr']), tree(depth - 1), tree(depth - 1)];
  const spell = (node) => (Array.isArray(node) ? `${node[0]}?${spell(node[1])}:${spell(node[2])}` : node);
  const staticHasFeatures = { p: 1, q: 0 };
  const leaves = (node) => {
    if (!Array.isArray(node)) return node ? [`${node}.js`] : [];
    const value = staticHasFeatures[node[0]];
    return [...(value === 0 ? [] : leaves(node[1])), ...(value === 1 ? [] : leaves(node[2]))];
  };
  const trees = Array.from({ length: 200 }, () => tree(4));
  const ids = trees.map((node) => `dojo/has!${spell(node)}`);
  const { needs } = traced(
    { ...FILES, 'main.js': `define(${JSON.stringify(ids)}, f);` },
    { amd: { staticHasFeatures } },
  );
  assert.deepEqual(
    needs().filter((file) => file !== 'dojo/has.js'),
    trees.flatMap(leaves),
  );
});
