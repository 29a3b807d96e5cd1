'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { traced, blank } = require('../front-end/tracing');

test('edges have the places and the words of the source', () => {
  const { described, places, edges, trace, at } = traced({
    'main.coffee': `# é\né = "😀"; a = require './a'\nb = ->\n  require "./words/#{name}"\n  require pick name, 2\nrequire "#{__dirname}/é"`,
    ...blank('a.litcoffee', 'words/en.js', 'é.coffee.md'),
  });
  assert.deepEqual(described(), [
    'load require a.litcoffee',
    'lazy glob words/en.js',
    'lazy require computed pick name, 2',
    'load require é.coffee.md',
  ]);
  assert.deepEqual(places(), ['2:23', '4:11', '5:11', '6:9']);
  assert.equal(edges()[1].specifier, '"./words/#{name}"');
  assert.equal(trace.getFile(at('main.coffee')).format, 'coffeescript');
});

test("AMD ids follow the loader's config, and need no extension", () => {
  const { described, order, problems } = traced(
    {
      'app/main.coffee': "define ['kit/a', './b', 'text!./c.html'], (a, b) ->\n  require ['kit/later']",
      'app/b.coffee': "define (require) -> require 'kit/a'",
      ...blank('vendor/a.js', 'vendor/later.coffee', 'app/c.html', 'text.js'),
    },
    { amd: { baseUrl: '.', paths: { kit: 'vendor' } } },
  );
  assert.deepEqual(described().slice(0, 2), ['load define vendor/a.js', 'load define app/b.coffee']);
  assert.equal(described().at(-1), 'lazy require vendor/later.coffee');
  assert.deepEqual(order().slice(0, 2), ['vendor/a.js', 'app/b.coffee']);
  assert.deepEqual(problems(), []);
});

test('a missing file is a warning inside try', () => {
  const { problems } = traced({ 'a.coffee': "try require './b'\ntry\n  require './c'\nfinally\n  d" });
  assert.deepEqual(problems(), ['warning missing 1:13', 'error missing 3:11']);
});

test('what only version 1 of the compiler takes is read too', () => {
  const { targets, problems } = traced({
    'a.coffee': "require './b' if c <d",
    'b.litcoffee': "Prose\n\n   that's indented\n\n    require './c'",
    ...blank('c.js'),
  });
  assert.deepEqual([targets(), targets('b.litcoffee'), problems()], [['b.litcoffee'], ['c.js'], []]);
});

for (const [flaw, problem] of [
  ["'b", 'error syntax 2:1'],
  ['"#{b', 'error syntax 2:2'],
  ['### b', 'error syntax 2:1'],
  ['b)', 'error syntax 2:2'],
  ['var b = function () {};', 'error syntax 2:1'],
  ['['.repeat(100_000) + ']'.repeat(100_000), 'error too-deep 2:2001'],
  ['-> '.repeat(100_000), 'error too-deep 2:6001'],
]) {
  test(`a flaw is reported, and the rest is kept: ${flaw.slice(0, 30)}`, () => {
    const { targets, problems } = traced({ 'a.coffee': `require './b'\n${flaw}`, ...blank('b.js') });
    assert.deepEqual([targets(), problems()], [['b.js'], [problem]]);
  });
}

test('a module in a language that no format reads gets a warning', () => {
  const { trace, short } = traced({
    'a.js': "define(['./b'], function () {}); require('./Main.elm'); require('./c.styl'); require('./plain.styl');",
    'b.ls': 'require! d',
    'Main.elm': '',
    'c.styl': '@import "d"',
    'plain.styl': 'a\n  color red',
  });
  assert.deepEqual(
    trace.diagnostics.map(({ severity, code, path }) => `${severity} ${code} ${short(path)}`).sort(),
    ['Main.elm', 'b.ls', 'c.styl'].map((name) => `warning unsupported ${name}`),
  );
});
