'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { analyze } = require('../..');
const { makeProject } = require('../support/project');
const { seeded } = require('../support/random');

const { root } = makeProject();
const STYLE = `@import @use @\\69mport @value url( URL( u\\72l( image-set( data-uri( load-css( composes from "a" 'b' " ' c é 😀
  ( ) { } #{ @{ ; : , /* */ // \\ $d`;
const MARKUP = `<script> </script> <style> </style> <template> </template> <img <script <p v-pre src= srcset= lang=scss "./a"
  > /> <!-- --> {{ }} { } \` / " ' \\ é &amp; import( ) url( @import`;
const PIECES = { css: STYLE, scss: STYLE, sass: STYLE, less: STYLE, vue: MARKUP, svelte: MARKUP, html: MARKUP };

for (const [extension, list] of Object.entries(PIECES)) {
  const pieces = [...list.split(/\s+/), ' ', ' ', '\n', '\r\n  '];
  const read = (text, thorough) => analyze(text, { cwd: root, path: `a.${extension}`, thorough });

  test(`${extension}: any text is read, and stopping early loses no edge`, () => {
    const { pick, below } = seeded(1);
    for (let round = 0; round < 600; round++) {
      const text = Array.from({ length: below(30) }, () => pick(pieces)).join('');
      const [quick, thorough] = [read(text, false), read(text, true)];
      assert.equal(thorough.format, extension, text);
      assert.deepEqual(quick.edges, thorough.edges, text);
    }
  });

  test(`${extension}: nesting has no limit`, () => {
    for (const opening of ['(', '{', 'a{', '"#{', '<template>', '{`${']) {
      assert.equal(read(opening.repeat(100_000), true).format, extension);
    }
  });
}
