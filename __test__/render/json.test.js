'use strict';
const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { formatOf, render, renderDot, renderJson } = require('../../lib/render');
const { application } = require('./samples');

const { trace, cwd } = application();
const graph = (options) => JSON.parse(renderJson(trace, { cwd, ...options }));
const brief = ({ from, to, when, count, cycle }) => `${from} ${to} ${when} ${count}${cycle ? ' cycle' : ''}`;

test('a link joins two files once, as early as its earliest import', () => {
  assert.deepEqual(graph().links.map(brief), [
    'src/main.ts src/ui/button.ts load 1',
    'src/main.ts src/model/user.ts type 1',
    'src/main.ts src/pages/admin.ts lazy 1',
    'src/main.ts node_modules/@acme/kit/index.js load 1',
    'src/model/store.ts src/ui/button.ts load 1 cycle',
    'src/ui/button.ts src/ui/theme.ts load 1 cycle',
    'src/ui/button.ts src/model/store.ts load 1 cycle',
    'src/ui/theme.ts src/model/store.ts load 1 cycle',
  ]);
});

test('a file keeps every edge, and no path is absolute', () => {
  const { nodes, cycles, diagnostics } = graph();
  const [entry, ...others] = nodes.filter((node) => node.entry);
  assert.deepEqual([entry.path, others], ['src/main.ts', []]);
  assert.deepEqual(entry.edges.at(-1), trace.edgesOf(path.join(cwd, 'src/main.ts')).at(-1));
  assert.deepEqual(cycles[0].files.sort(), ['src/model/store.ts', 'src/ui/button.ts', 'src/ui/theme.ts']);
  assert.deepEqual(
    diagnostics.map((found) => [found.path, found.code]),
    [['src/pages/admin.ts', 'missing']],
  );
  assert.ok(!JSON.stringify({ nodes, cycles }).includes(path.basename(cwd)));
});

test('depth folds files into their folders, and counts the links between them', () => {
  const { nodes, links } = graph({ depth: 2 });
  assert.deepEqual(
    nodes.map((node) => [node.path, node.files, node.cycle]),
    [
      ['node_modules/@acme/kit/', 1, false],
      ['src/main.ts', undefined, false],
      ['src/model/', 2, true],
      ['src/pages/', 1, false],
      ['src/ui/', 2, true],
    ],
  );
  assert.deepEqual(links.slice(-2).map(brief), ['src/model/ src/ui/ load 1 cycle', 'src/ui/ src/model/ load 2 cycle']);
});

test('a step up out of cwd is no level of depth', () => {
  const { nodes } = graph({ cwd: path.join(cwd, 'src/ui'), depth: 1 });
  const paths = nodes.map((node) => node.path);
  assert.deepEqual(paths, ['../../node_modules/', '../main.ts', '../model/', '../pages/', 'button.ts', 'theme.ts']);
});

test('a link added by hand is drawn', () => {
  const own = application();
  own.trace.addDependency(path.join(own.cwd, 'src/model/user.ts'), path.join(own.cwd, 'extra.js'));
  const { links } = JSON.parse(render(own.trace, { cwd: own.cwd }));
  assert.ok(links.map(brief).includes('src/model/user.ts extra.js load 1'));
});

test('a wrong argument is named', () => {
  const wrong = [
    [() => render({}), /Expected a Trace/],
    [() => render(trace, 'dot'), /options must be an object/],
    [() => render(trace, { format: 'png' }), /format must be one of/],
    [() => renderDot(trace, { depth: 0 }), /depth must be/],
    [() => renderDot(trace, { dept: 1 }), /Unknown render option 'dept'/],
    [() => renderDot(trace, { cwd: 1 }), /cwd must be a string/],
  ];
  for (const [call, message] of wrong) assert.throws(call, { code: 'invalid-argument', message });
});

test('formatOf reads an extension', () => {
  assert.deepEqual(['a.HTML', 'a.gv', 'b/a.mmd', 'json'].map(formatOf), ['html', 'dot', 'mermaid', undefined]);
});

test('the renderers are named exports for ES modules too', async () => {
  assert.equal((await import('../../lib/render/index.js')).renderDot, renderDot);
});
