'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const ts = require('typescript');
const { traceSync } = require('../..');
const { installed } = require('../support/project');
const { traced, blank } = require('./tracing');

test('Vue: scripts, styles, other blocks and media, at their places in the file', () => {
  const { described, places, order, problems } = traced({
    'App.vue': `<style lang="scss" scoped>@use "theme";</style>
<template>
  <template v-if="a > b"><img alt="😀" src="./a.png" srcset="./b.png 2x, /served.png 3x"></template>
  {{ "</template><script>import './no'</script>" }} <i v-pre>{{ <i></i></i> <Image src="./no.png" />
  <!-- </template> --><img :src="x"><img src="served.png">
</template>
<script setup lang="ts" generic="T extends Array<string>">
import type { T } from './types';
import Child from './Child.vue';
const page = <any>(() => import('./Page.vue'));
</script>
<!-- <script src="./no.js"></script> -->
<style src="./plain.css" />
<i18n src="./words.json"></i18n>
<docs><script>import './no'</script></docs>`,
    'Child.vue': '<template src="./child.html"/><script src="./child"></script>',
    ...blank(
      '_theme.scss',
      'a.png',
      'b.png',
      'types.ts',
      'Page.vue',
      'plain.css',
      'words.json',
      'child.html',
      'child.ts',
    ),
  });
  assert.deepEqual(described(), [
    'load use _theme.scss',
    'lazy url a.png',
    'lazy url b.png',
    'type import types.ts',
    'load import Child.vue',
    'lazy dynamic-import Page.vue',
    'load stylesheet plain.css',
    'load import words.json',
  ]);
  assert.deepEqual(places(), ['1:32', '3:45', '3:62', '8:24', '9:19', '10:33', '13:13', '14:12']);
  const child = ['child.ts', 'child.html', 'Child.vue'];
  assert.deepEqual(order({ lazy: false }), [...child, '_theme.scss', 'plain.css', 'words.json', 'App.vue']);
  assert.deepEqual(problems(), []);
});

test('Vue: Pug and TSX are passed over or read, and an unknown language is reported', () => {
  const { targets, problems } = traced({
    'App.vue': `<template lang="pug">p {{ a < b <template></template>
<script lang="tsx">import './a'; const b: any = <p />; import './b';</script>
<style lang="stylus">@import 'c'</style><style lang="stylus">a\n  b c</style>`,
    ...blank('a.ts', 'b.ts'),
  });
  assert.deepEqual(targets(), ['a.ts', 'b.ts']);
  assert.deepEqual(problems(), ['warning unsupported 3:22']);
});

test('Svelte: both scripts, the style, and import() in the markup', () => {
  const { described, places, order, problems } = traced({
    'src/App.svelte': `<script lang="ts">
  import A from '$lib/A.svelte';
  import { state } from './state.svelte';
  import { page } from '$app/state';
</script>
<script module>import './first.js';</script>
<svelte:head><script src="./no.js"></script>{@html \`<script>import './no' \${'}'}</script>\`}</svelte:head>
<p title="it's <script>" onclick={() => a > b && /['}]/.test(c) /* } */} {...rest}>Don't {a / b}</p>
{#if a < b}{#await import('./Lazy.svelte') then { default: Lazy }}<Lazy />{/await}{/if}
<style lang="less">@import "theme";</style>`,
    'package.json': {},
    ...blank('src/lib/A.svelte', 'src/state.svelte.ts', 'src/first.js', 'src/Lazy.svelte', 'src/theme.less'),
  });
  assert.deepEqual(described(), [
    'load import src/lib/A.svelte',
    'load import src/state.svelte.ts',
    'load import excluded $app/state',
    'load import src/first.js',
    'lazy dynamic-import src/Lazy.svelte',
    'load import src/theme.less',
  ]);
  assert.deepEqual(places(), ['2:17', '3:25', '4:24', '6:23', '9:27', '10:28']);
  assert.equal(order()[0], 'src/first.js');
  assert.deepEqual(problems(), []);
});

for (const [name, text, place] of [
  ['a.vue', '<script>import "./a"</script>\n<template><template></template><style></style>', '2:1'],
  ['a.vue', '<script>import "./a"</script>\n<!-- <style></style>', '2:1'],
  ['a.vue', '\n<script>import "./a"', '2:1'],
  ['a.vue', '<script>import "./a";\nimport {</script>', '2:'],
  ['a.svelte', '<script>import "./a"</script>\n<p>{a</p><style>', '2:4'],
  ['a.svelte', '<script>import "./a"</script>\n<p a="b><style></style>', '2:1'],
]) {
  test(`what is left open is reported, and the rest is kept: ${JSON.stringify(text)}`, () => {
    const { targets, problems } = traced({ [name]: text, ...blank('a.js') });
    assert.deepEqual(targets(), ['a.js']);
    assert.equal(problems().length, 1);
    assert.ok(problems()[0].startsWith(`error syntax ${place}`), problems()[0]);
  });
}

/** The scripts of a component, as its own compiler finds them. */
const SCRIPTS = {
  vue(text) {
    const { script, scriptSetup } = require('vue/compiler-sfc').parse(text).descriptor;
    return [script, scriptSetup].filter(Boolean).map((block) => block.content);
  },
  svelte(text) {
    const { module, instance } = require('svelte/compiler').parse(text, { modern: true });
    return [module, instance].filter(Boolean).map(({ content }) => text.slice(content.start, content.end));
  },
};

for (const [name, format, entries] of [
  ['buefy', 'vue', ['src/index.ts', 'src/scss/buefy.scss']],
  ['bits-ui', 'svelte', ['dist/index.js']],
]) {
  test(`${name} traces with nothing missing, and its components have the imports that ${format} sees`, () => {
    const trace = traceSync(entries, { cwd: installed(name) });
    assert.deepEqual(
      trace.diagnostics.filter(({ code }) => code !== 'computed'),
      [],
    );
    const components = trace.getFiles().filter((file) => trace.getFile(file).format === format);
    assert.ok(components.length > 50);
    for (const file of components) {
      const imports = SCRIPTS[format](fs.readFileSync(file, 'utf8')).flatMap(
        (code) => ts.preProcessFile(code).importedFiles,
      );
      const specifiers = trace.edgesOf(file).flatMap((edge) => (edge.kind === 'declaration' ? [] : edge.specifier));
      assert.deepEqual(specifiers.sort(), imports.map((item) => item.fileName).sort(), file);
    }
  });
}
