'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { analyze } = require('../..');
const { seeded } = require('../support/random');
const { importsOf } = require('./imports');
const { traced, blank } = require('./tracing');

const GUIDE = `---
title: import 'no'
layout: "./Frame.astro" # around it
---
import { Note } from './note.js'
export * from './more.js'

é <img src={require('./a.png').default} /> ![a chart](./chart.png "Chart") ![](./gone.png)

\`\`\`mdx-code-block
import Tabs from './tabs.js'
\`\`\`

$$
\\left\\{ x' {
$$`;
const NEEDED = blank('Frame.astro', 'note.js', 'more.js', 'a.png', 'chart.png', 'tabs.js');

test('MDX: the layout, declarations and calls, at their places in the file', () => {
  const { described, places, problems } = traced({ 'guide.mdx': GUIDE, ...NEEDED });
  assert.deepEqual(described(), [
    'load import Frame.astro',
    'load import note.js',
    'load export more.js',
    'lazy require a.png',
    'load import tabs.js',
  ]);
  assert.deepEqual(places(), ['3:10', '5:22', '6:15', '8:21', '11:18']);
  assert.deepEqual(problems(), []);
});

test('images are edges where a site generator imports them', () => {
  const manifest = { devDependencies: { astro: '5' } };
  const { described, problems } = traced({ 'guide.mdx': GUIDE, 'package.json': manifest, ...NEEDED });
  assert.deepEqual(described().slice(3), ['lazy require a.png', 'lazy url chart.png', 'load import tabs.js']);
  assert.deepEqual(problems(), []);
});

test('Markdown has only the edges that lead somewhere, and no problems', () => {
  const { targets, problems, trace, at } = traced({
    'page.md': `---\nlayout: ./Frame.astro\n---\nexport your data (see {below
\nimport Gone from './gone.js'\n\nimport Note from './note.js'\n\n    import './more.js'
\n\`\`\`js\nimport './more.js'\n\`\`\`\n<script setup>\nimport './tabs.js'\nimport './plain.md'\n</script>`,
    'plain.md': '---\nlayout: post\n---\n# Title',
    ...NEEDED,
  });
  assert.deepEqual(targets(), ['Frame.astro', 'note.js', 'tabs.js', 'plain.md']);
  assert.deepEqual(problems(), []);
  assert.deepEqual(
    ['page.md', 'plain.md'].map((name) => trace.getFile(at(name)).format),
    ['markdown', 'asset'],
  );
});

for (const [text, problem] of [
  ['import "./a"\n\nOne { brace', 'error syntax 3:5'],
  ['import "./a"\n\n<Note title="', 'error syntax 3:1'],
  ['export const b = {\n\nimport "./a"', 'error syntax 1:19'],
]) {
  test(`MDX: a flaw is reported, and the rest is kept: ${JSON.stringify(text)}`, () => {
    const { targets, problems } = traced({ 'a.mdx': text, ...blank('a.js') }, { thorough: true });
    assert.deepEqual([targets(), problems()], [['a.js'], [problem]]);
  });
}

/** Each `N` becomes a name of its own. */
const BLOCKS = [
  "import 'N'",
  "import {\n  N as _N,\n\n} from 'N'",
  "export { N } from 'N';",
  "export const N = () => (\n\n  <p>It's {import('N')}</p>\n\n)",
  'export const N =\n\n  `\n\nimport "N"\n`',
  "  import 'N'",
  "> import 'N'",
  "- import 'N'",
  "Don't import('N')",
  "# Title {import('N')}",
  '***',
  "```js\nimport 'N'\n\nimport 'N' {\n```",
  "````\n```\n\nimport 'N'\n````",
  "  ~~~\n\nimport 'N'\n~~~",
  "> ```\n> {import('N')}",
  "1. ```\n   {import('N')}\n   ```",
  "`{import('N')}` and `` ` {import('N')} ``",
  "\\{import('N')}",
  "{/* import('N') */}",
  "{[1].map(() => <b>Don't</b>) && import('N')}",
  '<Note a="{" b={import(\'N\')} />',
  "<Code text={`\n\nimport 'N'\n`} />",
  "<Note>\n\nimport 'N'\n\n</Note>",
];

test('generated documents have the imports that the MDX compiler gives them', async () => {
  const { compileSync } = await import('@mdx-js/mdx');
  const { pick, below } = seeded(1);
  let compared = 0;
  for (let round = 0; round < 300; round++) {
    let count = 0;
    const blocks = Array.from({ length: 1 + below(5) }, () => pick(BLOCKS) + pick(['\n', '\n\n', '\n\n']));
    const text = blocks.join('').replace(/(?<![</])N/g, () => `n${count++}`);
    let compiled;
    try {
      compiled = String(compileSync(text));
    } catch {
      continue;
    }
    const expected = importsOf(compiled).filter((name) => name.startsWith('n'));
    const { edges, diagnostics } = analyze(text, { path: 'a.mdx' });
    assert.deepEqual(edges.map((edge) => edge.specifier).sort(), expected.sort(), text);
    assert.ok(
      diagnostics.every(({ code }) => code === 'missing'),
      text,
    );
    compared++;
  }
  assert.ok(compared > 200);
});
