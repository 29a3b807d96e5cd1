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
  <!-- </template> --><img :src="x"><img src="served.png"><Child />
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

test('Vue: subpath names and calls in the template are those in the code that Vue makes of it', () => {
  const template = `<img src="#logo" srcset="#logo 2x"><svg><use href="#icon" /></svg><img src="#">\r
<img :src="a &amp;&amp;\r\n require('./a.png')" title="require('./no')" @click="() => import(&quot;./b.js&quot;)">
{{ "require('./no')" }} {{ require('./c.json').name }} <i v-pre :a="require('./no')">{{ require('./no') }}</i>`;
  const { described, edges, places, problems } = traced({
    'App.vue': `<template>${template}</template>`,
    'package.json': { imports: { '#logo': './logo.png' } },
    ...blank('logo.png', 'a.png', 'b.js', 'c.json'),
  });
  assert.deepEqual(described(), [
    'lazy url logo.png',
    'lazy url logo.png',
    'lazy require a.png',
    'lazy dynamic-import b.js',
    'lazy require c.json',
  ]);
  assert.equal(places()[2], '3:10');
  assert.deepEqual(problems(), []);
  const { code } = require('vue/compiler-sfc').compileTemplate({ source: template, filename: 'App.vue', id: 'a' });
  const imported = ts.preProcessFile(code, true, true).importedFiles.map((item) => item.fileName);
  assert.deepEqual(new Set(['vue', ...edges().map((edge) => edge.specifier)]), new Set(imported));
});

test("Vue: a Pug template's images and calls", () => {
  const pug = `img(src="./a.png")\n//- img(src="./no.png")\np It's here\nimg(:src="require('./b.png')")`;
  const { targets } = traced({ 'App.vue': `<template lang="pug">${pug}</template>`, ...blank('a.png', 'b.png') });
  assert.deepEqual(targets(), ['a.png', 'b.png']);
});

for (const [before, after] of [
  ['<div>', '</div>'],
  ['{#if a}', '{/if}'],
  ['<p>a<br><Card /></p>{#each a as b}<li>c</li>{/each}', ''],
  ['<ul><li>a<li>b</ul><p>c<div></div>', ''],
]) {
  test(`Svelte: a script and a style are the component's only at the top: ${before}`, () => {
    const text = `${before}<script>import './a.js'</script><style>@import './b.css';</style>${after}`;
    const { instance, css } = require('svelte/compiler').parse(text, { modern: true });
    const { targets } = traced({ 'a.svelte': text, ...blank('a.js', 'b.css') });
    assert.deepEqual(targets(), [instance && 'a.js', css && 'b.css'].filter(Boolean));
  });
}

test('HTML: styles in attributes, objects, image buttons, preloaded sets and social images', () => {
  const { targets, places, problems } = traced({
    'index.html': `<!doctype html><meta property="og:image" content="a.png"><meta name="description" content="no.png">
<link rel="preload" as="image" imagesrcset="b.png 1x, c.png 2x">
<p style="color: red; background: url('d.png')"><object data="e.svg"></object>
<input type="IMAGE" src="f.png"><input type="text" src="no.png"><i style="mask: url(&quot;g.png&quot;), url(#h)">`,
    ...blank('a.png', 'b.png', 'c.png', 'd.png', 'e.svg', 'f.png', 'g.png'),
  });
  assert.deepEqual(targets(), ['a.png', 'b.png', 'c.png', 'd.png', 'e.svg', 'f.png', 'g.png']);
  assert.equal(places()[3], '3:35');
  assert.deepEqual(problems(), []);
});

test('Svelte: the images that the markup imports', () => {
  const { described } = traced({
    'a.svelte': `<enhanced:img src="./a.png?w=1" /><enhanced:img src={b} /><img src={new URL('./b.png', import.meta.url)}>`,
    ...blank('a.png', 'b.png'),
  });
  assert.deepEqual(described(), ['lazy url a.png', 'lazy url b.png']);
});

test('Vue: the imports that are erased are those that its build drops', () => {
  const text = `<script setup lang="ts">
import { Shape } from './shape'; import MyCard from './card'; import { vFocus } from './focus';
import { size } from './size'; import { colour } from './colour'; import { idle } from './idle'; import './effect';
const a: Shape = 1;
</script>
<template><my-card v-focus :width="a-size" /></template>
<style>p { color: v-bind(colour) }</style>`;
  const { parse, compileScript } = require('vue/compiler-sfc');
  const { content } = compileScript(parse(text).descriptor, { id: 'a', inlineTemplate: true });
  const { code } = require('esbuild').transformSync(content, { loader: 'ts' });
  const kept = ts.preProcessFile(code).importedFiles.filter(({ fileName }) => fileName !== 'vue');
  const modules = ['shape', 'card', 'focus', 'size', 'colour', 'idle', 'effect'].map((name) => `${name}.ts`);
  const { order } = traced({ 'App.vue': text, ...blank(...modules) });
  assert.deepEqual(order({ lazy: false }), [...kept.map(({ fileName }) => `${fileName.slice(2)}.ts`), 'App.vue']);
  assert.equal(kept.length, 5);
});
