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

const MIXED = `${MARKUP} --- <> </> <svg> is:raw require( ~~~ \`\`\` $$ ![a]( - = \${ export`;
const COFFEE = `require define import export from 'a' "b #{ " ( ) [ ] { } -> a: @ . :: ? = , ; / /// ### # if then else try do new é <a> </a>`;

for (const [extension, list] of Object.entries({ astro: MIXED, mdx: MIXED, md: MIXED, coffee: COFFEE })) {
  test(`${extension}: any text is read to its end`, () => {
    const pieces = [...list.split(/\s+/), ...Array(8).fill(' '), '\n', '\n\n', '\r\n  '];
    const { pick, below } = seeded(1);
    for (let round = 0; round < 600; round++) {
      const text = Array.from({ length: below(30) }, () => pick(pieces)).join('');
      assert.notEqual(analyze(text, { cwd: root, path: `a.${extension}` }).format, 'unknown', text);
    }
  });
}
