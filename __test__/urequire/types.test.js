'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { minimatch } = require('../../node_modules/minimatch');
const { appliesTo, dependenciesBindings, matchesFilespecs } = require('../../lib/systems/urequire');
const { seeded } = require('../support/random');

const chosen = (specs, names) => names.filter((name) => matchesFilespecs(name, specs));

test("the specification's filespecs: globs, RegExps, functions and their exclusions", () => {
  assert.deepEqual(chosen(['**/*.coffee', '!**/DRAFT*.*'], ['a/b.coffee', 'a/DRAFT1.coffee', 'b.js']), ['a/b.coffee']);
  assert.deepEqual(chosen([/./, '!', /regexp/], ['a.js', 'my-regexp.js']), ['a.js']);
  assert.deepEqual(chosen([/./, '!', (f) => f === 'excludeMe.js'], ['a.js', 'excludeMe.js']), ['a.js']);

  const filez = [
    '**/recources/*.*',
    '!dummy.json',
    /.*\.someExtension$/i,
    '!',
    /.*\.excludeExtension$/i,
    (filename) => filename === 'includedFile.ext',
  ];
  const included = ['a/recources/b.txt', 'c.SOMEEXTENSION', 'includedFile.ext'];
  assert.deepEqual(chosen(filez, [...included, 'dummy.json', 'recources/d.excludeExtension', 'e.js']), included);
});

test('a nested list is judged alone, and counts as one item', () => {
  const nested = ['AllowMe*.*', '!', (f) => f === 'AllowMeNot.js', ['*.css', []]];
  const names = ['AllowMe.js', 'AllowMeNot.js', 'a.css', 'a.js'];
  assert.deepEqual(chosen([nested], names), ['AllowMe.js', 'a.css']);
  assert.deepEqual(chosen(['*', nested], names), names);
  assert.deepEqual(chosen(['*', '!', nested], names), ['AllowMeNot.js', 'a.js']);
});

test('the last match decides, and a list starts from no', () => {
  assert.deepEqual(chosen(['*.js', '!a*', 'ab.js'], ['a.js', 'ab.js', 'b.js']), ['ab.js', 'b.js']);
  assert.deepEqual(chosen(['!a.js'], ['a.js', 'b.js']), []);
  assert.deepEqual(chosen(['*', '!!a.js'], ['a.js', 'b.js']), ['a.js']);
  assert.deepEqual(chosen(['*', '!', '!a.js', '!', null, 'c.js'], ['a.js', 'b.js', 'c.js']), ['b.js', 'c.js']);
  assert.deepEqual(chosen(undefined, ['a.js']), []);
});

test('only true itself is a match, and a RegExp keeps no state', () => {
  assert.deepEqual(chosen([() => 1], ['a.js']), []);
  assert.deepEqual(chosen(/a/g, ['a', 'a', 'ba']), ['a', 'a', 'ba']);
  assert.deepEqual(chosen(/a/y, ['a', 'a', 'ba']), ['a', 'a']);
  assert.deepEqual(chosen(/(?<!\.min)\.js$/, ['a.js', 'a.min.js']), ['a.js']);
});

test('globs match as minimatch does', () => {
  const { below, pick } = seeded(7);
  const parts = ['*', '**', 'a', '?', '*.js', '.*', '{a,b}', '[a-c]', '[!a]', '+(a|b)', 'a.@(js|ts)', '{1..3}', 'é*'];
  const segments = ['a', 'b', 'ab', '2', '.a', 'a.js', '.b.js', 'a.ts', 'été'];
  const some = (list) => Array.from({ length: 1 + below(3) }, () => pick(list)).join('/');
  let matches = 0;
  for (let round = 0; round < 1500; round++) {
    const [glob, name] = [some(parts), some(segments)];
    const expected = minimatch(name, glob);
    assert.equal(matchesFilespecs(name, glob), expected, `${glob} on ${name}`);
    if (expected) matches++;
  }
  assert.ok(matches > 50);
});

test('a filespec of a wrong type, or one that throws, is an error that leaves later calls alone', () => {
  const endless = [];
  endless.push(endless);
  for (const specs of [5, [{}], ['*', [true]], endless]) {
    assert.throws(() => matchesFilespecs('a.js', specs), { name: 'TypeError', code: 'invalid-argument' });
  }
  assert.throws(() => matchesFilespecs(5, '*'), /file name must be a string, not 5/);
  assert.throws(() => matchesFilespecs('a.js', () => assert.fail('no')), {
    code: 'callback-failed',
    message: /a\.js: no/,
  });
  assert.equal(matchesFilespecs('a.js', '*'), true);
});

test('booleanOrFilespecs applies to all, none or some', () => {
  const applies = (value) => appliesTo('models/PersonModel', value);
  for (const value of [true, ['models/PersonModel'], 'models/*', /Person/]) assert.equal(applies(value), true);
  for (const value of [false, undefined, null, [], ['models/PersonModel.js']]) assert.equal(applies(value), false);
});

test('depsVars and its shortcuts end up in the formal shape', () => {
  const formal = (value) => dependenciesBindings(undefined, value);
  const full = { dep1: ['dep1VarName1', 'dep1VarName2'], underscore: ['_'], Backbone: ['backbone'] };
  assert.deepEqual(formal(full), full);
  assert.deepEqual(formal(['arrayDep1', 'arrayDep2']), { arrayDep1: [], arrayDep2: [] });
  assert.deepEqual(formal('soloDep'), { soloDep: [] });
  assert.deepEqual(formal({ lodash: '_', xxx: [] }), { lodash: ['_'], xxx: [] });
});
