'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { traceProjectSync, traceSync } = require('../..');
const { check, updateBaseline } = require('../../lib/check');
const { makeProject } = require('../support/project');
const { EVERY_KIND, RULES } = require('./sample');

const SAMPLE = fs.readFileSync(require.resolve('../samples/baseline-1.json'), 'utf8').replaceAll('\r\n', '\n');
const NAME = 'deptree.baseline.json';

/** A project whose present findings are in its baseline. `after` edits it, and gives what is new and what is stale. */
function baselined(files, options) {
  const project = makeProject(files);
  const trace = () => traceSync('main.js', { cwd: project.root });
  updateBaseline(trace(), options);
  const after = (edits) => {
    project.write(edits);
    const { findings, stale } = check(trace(), { ...options, baseline: NAME });
    return { found: findings.map(({ kind, path, line }) => `${kind} ${project.short(path)}:${line}`), stale };
  };
  return { ...project, trace, after };
}

test('the stored sample of format 1 forgives every kind, and is what is written', () => {
  const { root, at } = makeProject({ ...EVERY_KIND, 'sample.baseline.json': SAMPLE });
  const project = traceProjectSync({ cwd: root });
  assert.deepEqual(check(project, { rules: RULES, baseline: 'sample.baseline.json' }), {
    findings: [],
    forgiven: 8,
    stale: [],
    unchecked: [],
  });
  assert.equal(check(project, { rules: RULES, baseline: JSON.parse(SAMPLE) }).forgiven, 8);
  assert.deepEqual(updateBaseline(project, { rules: RULES }), { path: at(NAME), count: 8 });
  assert.equal(fs.readFileSync(at(NAME), 'utf8'), SAMPLE);

  updateBaseline(project, { only: ['cycle'] });
  assert.equal(fs.readFileSync(at(NAME), 'utf8'), SAMPLE, 'the kinds that were not checked keep their entries');
  assert.deepEqual(check(project, { only: ['cycle'], baseline: NAME }).stale, []);

  updateBaseline(project, { baseline: 'new/folder/known.json' });
  assert.match(fs.readFileSync(at('new/folder/known.json'), 'utf8'), /"path":"\.\.\/\.\.\/src\/old\.js"/);
  assert.deepEqual(check(project, { baseline: 'new/folder/known.json' }).findings, []);
});

test('one more import on a known cycle is new, even between the same files', () => {
  const { after } = baselined({
    'main.js': "import './a.js';",
    'a.js': "import './b.js';",
    'b.js': "import './main.js';",
  });
  assert.deepEqual(after({ 'a.js': "\n\nimport './b.js';" }), { found: [], stale: [] });
  assert.deepEqual(after({ 'a.js': "import './b.js';\nimport './main.js';" }).found, ['cycle a.js:2']);
  assert.deepEqual(after({ 'a.js': "import './b.js';\nexport * from './b.js';" }).found, ['cycle a.js:2']);
  const mended = after({ 'a.js': '' });
  assert.deepEqual([mended.found, mended.stale.length], [[], 3]);
});

test('a diagnostic is known by what it is about, and forgiven only as often as it is listed', () => {
  const { after } = baselined({ 'main.js': "import './x.js';" });
  assert.deepEqual(after({ 'main.js': "\nimport './x.js';\nimport './x.js';" }).found, ['diagnostic main.js:3']);
  assert.deepEqual(after({ 'main.js': "import './y.js';" }), {
    found: ['diagnostic main.js:1'],
    stale: [{ kind: 'diagnostic', path: 'main.js', code: 'missing', name: './x.js' }],
  });
});

test('a circular rule blames one import for each cycle, but its baseline knows them all', () => {
  const options = { only: ['rule'], rules: { forbidden: [{ from: {}, to: { circular: true } }] } };
  const files = {
    'main.js': "import './a.js';",
    'a.js': "import './b.js';\nimport './main.js';",
    'b.js': "import './main.js';",
  };
  const { after } = baselined(files, options);
  assert.deepEqual(after({ 'a.js': "import './b.js';" }).found, []);
  assert.deepEqual(after({ 'a.js': files['a.js'], 'main.js': "import './a.js';\nimport './b.js';" }).found, [
    'rule main.js:2',
  ]);
});

test('a damaged, foreign or newer baseline is refused by name, and never written over', () => {
  const { trace, write, at } = baselined({ 'main.js': '' });
  for (const [text, code, message] of [
    [SAMPLE.slice(0, 99), 'bad-baseline', /deptree\.baseline\.json is no baseline/],
    ['{"name":"shop"}', 'bad-baseline', /no version/],
    ['{"version":1}', 'bad-baseline', /`findings` is not a list/],
    ['{"version":1,"findings":[null]}', 'bad-baseline', /findings\[0\] is null/],
    [SAMPLE.replace('"count":2', '"count":-2'), 'bad-baseline', /findings\[0\]\.count is -2/],
    [SAMPLE.replace('"version": 1', '"version": 2'), 'newer-format', /upgrade/],
  ]) {
    write({ [NAME]: text });
    assert.throws(() => check(trace(), { baseline: NAME }), { code, message });
    assert.throws(() => updateBaseline(trace()), { code });
    assert.equal(fs.readFileSync(at(NAME), 'utf8'), text);
  }
  assert.throws(() => check(trace(), { baseline: 'none.json' }), { code: 'missing-baseline' });
});

test('a write that fails halfway leaves the old baseline, and no draft', (t) => {
  const { trace, write, at, root } = baselined({ 'main.js': "import './x.js';" });
  const before = fs.readFileSync(at(NAME), 'utf8');
  write({ 'main.js': "import './y.js';" });
  const { writeFileSync } = fs;
  t.mock.method(fs, 'writeFileSync', (file, text) => {
    writeFileSync(file, text.slice(0, 10));
    throw new Error('The disk is full');
  });
  assert.throws(() => updateBaseline(trace()), { code: 'unwritable' });
  assert.deepEqual([fs.readFileSync(at(NAME), 'utf8'), fs.readdirSync(root).sort()], [before, [NAME, 'main.js']]);
});
