'use strict';
const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { renderDot, renderMermaid } = require('../../lib/render');
const { needsBrowser, openPage } = require('../support/browser');
const { installed } = require('../support/project');
const { application, oddLabels, oddlyNamed } = require('./samples');

const app = application();
const odd = oddlyNamed();

async function graphviz({ trace, cwd }, { depth, format }) {
  const viz = await (await import('@viz-js/viz')).instance();
  const { errors, output } = viz.render(renderDot(trace, { cwd, depth }), { format });
  // This build of Graphviz has no fonts, and says so when it measures a letter outside ASCII.
  assert.deepEqual(
    errors.filter(({ message }) => !message.includes('no value for width')),
    [],
  );
  return output;
}

const drawnText = (object) => object._ldraw_?.find(({ op }) => op === 'T').text;

test('Graphviz tells the kinds of link apart by more than colour, and marks cycles', async () => {
  const { objects, edges } = JSON.parse(await graphviz(app, { depth: 2, format: 'json' }));
  const drawn = edges.map((edge) => [
    objects[edge.tail].name,
    objects[edge.head].name,
    edge.style,
    edge.penwidth,
    drawnText(edge),
  ]);
  assert.deepEqual(drawn.map((parts) => parts.filter(Boolean).join(' ')).sort(), [
    'src/main.ts node_modules/@acme/kit/',
    'src/main.ts src/model/ dotted',
    'src/main.ts src/pages/ dashed',
    'src/main.ts src/ui/',
    'src/model/ src/ui/ 2',
    'src/ui/ src/model/ 2 2',
  ]);
});

test('Graphviz draws odd names as they are', async () => {
  const svg = await graphviz(odd, { format: 'svg' });
  const NAMED = { amp: '&', lt: '<', gt: '>', quot: '"' };
  const decode = (xml) =>
    xml.replace(/&(?:#(\d+)|(\w+));/g, (_, code, name) => NAMED[name] ?? String.fromCodePoint(code));
  const labels = [...svg.matchAll(/<text[^>]*>([^<]*)<\/text>/g)].map(([, xml]) => decode(xml));
  assert.deepEqual(labels.sort(), oddLabels('/'));
  assert.equal(svg.match(/class="edge"/g).length, odd.trace.size() - 1);
});

test('Mermaid', needsBrowser, async (t) => {
  const page = await openPage(t);
  await page.addScriptTag({ path: path.join(installed('mermaid'), 'dist/mermaid.min.js') });
  const draw = ({ trace, cwd }, depth) =>
    page.evaluate(
      async (text) => {
        document.body.innerHTML = (await mermaid.render('chart', text)).svg;
        const all = (selector) => [...document.querySelectorAll(selector)];
        return {
          labels: all('.node .nodeLabel, .cluster .nodeLabel').map((label) => label.textContent),
          markup: all('.nodeLabel :not(p)').map((element) => element.tagName),
          links: all('.flowchart-link').map((link) => {
            const pattern = /edge-pattern-(dotted|solid)/.exec(link.getAttribute('class'))[1];
            const head = /(point|circle)End/.exec(link.getAttribute('marker-end'))[1];
            return `${pattern} ${head} ${getComputedStyle(link).strokeWidth === '3px' ? 'cycle' : 'plain'}`;
          }),
        };
      },
      renderMermaid(trace, { cwd, depth }),
    );

  await t.test('tells the kinds of link apart by more than colour, and marks cycles', async () => {
    const { labels, links } = await draw(app, 2);
    assert.ok(labels.includes('ui/ (2)'));
    assert.deepEqual(links.sort(), [
      'dotted circle plain',
      'dotted point plain',
      'solid point cycle',
      'solid point cycle',
      'solid point plain',
      'solid point plain',
    ]);
  });

  await t.test('draws odd names as they are', async () => {
    const { labels, markup, links } = await draw(odd);
    assert.deepEqual(labels.sort(), oddLabels('/'));
    assert.deepEqual(markup, []);
    assert.equal(links.length, odd.trace.size() - 1);
  });
});
