'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { analyze } = require('../..');
const { seeded } = require('../support/random');
const { importsOf } = require('./imports');
const { traced, blank } = require('./tracing');

test('front matter, styles, client scripts and calls in the markup, at their places in the file', () => {
  const { described, places, order, problems } = traced(
    {
      'src/Page.astro': `<!-- --- -->
---
import type { T } from './types';
import Card from './Card.astro';
const rule = \`
---
\`, posts = await Astro.glob('./posts/*.md');
if (!posts) return Astro.redirect(<string>rule);
---
<script>import './client';</script><script src="./other.ts"></script>
<script is:inline src="/served.js"></script><script is:inline src="/elsewhere.js"></script>
{posts.map((post) => <p title="}">Don't {post.a < 1 && <img src={import('./a.png')}>}</p>)}
<style lang="scss" define:vars={{ a: 1 > 2 }}>@use "theme";</style>`,
      'package.json': {},
      ...blank('src/types.ts', 'src/Card.astro', 'src/posts/a.md', 'src/client.ts', 'src/other.ts', 'src/a.png'),
      ...blank('public/served.js', 'src/_theme.scss'),
    },
    { thorough: true },
  );
  assert.deepEqual(described(), [
    'type import src/types.ts',
    'load import src/Card.astro',
    'lazy glob src/posts/a.md',
    'lazy import src/client.ts',
    'lazy script src/other.ts',
    'lazy url public/served.js',
    'lazy dynamic-import src/a.png',
    'load use src/_theme.scss',
  ]);
  assert.deepEqual(places(), ['3:24', '4:18', '7:29', '10:16', '10:49', '11:24', '12:73', '13:52']);
  assert.deepEqual(order({ lazy: false }), ['src/Card.astro', 'src/_theme.scss', 'src/Page.astro']);
  assert.deepEqual(problems(), []);
});

for (const [text, problem] of [
  ['\n---\nimport "./a"', 'error syntax 2:1'],
  ['---\nimport "./a"\nconst b = {\n---\n<p />', 'error syntax 4:1'],
  ['---\nimport "./a"\n---\n<p>{b</p>', 'error syntax 4:4'],
  ['---\nimport "./a"\n---\n<p \n', 'error syntax 4:1'],
  ['---\nimport "./a"\n---\n<p title="b>', 'error syntax 4:1'],
  [`---\nimport "./a"\n---\n${'{'.repeat(3000)}`, 'error too-deep 4:2001'],
]) {
  test(`a flaw is reported, and the rest is kept: ${JSON.stringify(text.slice(0, 40))}`, () => {
    const { targets, problems } = traced({ 'a.astro': text, ...blank('a.js') }, { thorough: true });
    assert.deepEqual([targets(), problems()], [['a.js'], [problem]]);
  });
}

/** Each `N` becomes a name of its own, and each `…` more markup. */
const MARKUP = [
  "It's 1 / 2 --- import('N')",
  '<script>import "N"; const a = "<p>{";</script>',
  '<script src="N"></script>',
  '<script is:inline>import "N"</script>',
  '<script type="module">import "N"</script>',
  '<script define:vars={{ a: 1 > 2 }}>import "N"</script>',
  '<style>@import "N"; a { color: red }</style>',
  '<style is:global>@import "N";</style>',
  '<style is:inline>@import "N";</style>',
  '<!-- <script>import "N"</script> { -->',
  '{/* import("N") */}',
  '{await import("N")}',
  '{"}" + `${import("N")} import("N")`}',
  '<img alt="{import(\'N\')}" src={import("N")}>',
  '<pre is:raw>{import("N")}</pre>',
  '<div>…</div>',
  '<Card {...rest}>…</Card>',
  '<noscript><script>import "N"</script></noscript>',
  '<svg><style>@import "N";</style></svg>',
  '{list.map((item) => <div>…</div>)}',
  '{a ? <b>…</b> : <Fragment>…</Fragment>}',
];

test("generated components have the imports that Astro's compiler gives them", async () => {
  const { transform } = await import('@astrojs/compiler');
  const { pick, below } = seeded(1);
  const markup = (depth) =>
    Array.from({ length: depth > 2 ? 0 : 1 + below(3) }, () => pick(MARKUP))
      .join('\n')
      .replaceAll('…', () => markup(depth + 1));
  for (let round = 0; round < 80; round++) {
    let count = 0;
    const text = `---\nimport A from 'N';\n---\n${markup(0)}`.replaceAll('N', () => `n${count++}`);
    const { code, scripts, css } = await transform(text, { resolvePath: async (name) => name });
    const expected = [
      ...importsOf(code),
      ...scripts.flatMap((script) => script.src || importsOf(script.code)),
      ...(css.join().match(/n\d+/g) ?? []),
    ].filter((name) => /^n\d+$/.test(name));
    const { edges, diagnostics } = analyze(text, { path: 'a.astro' });
    assert.deepEqual(edges.map((edge) => edge.specifier).sort(), expected.sort(), text);
    assert.ok(diagnostics.every(({ code }) => code === 'missing'));
  }
});
