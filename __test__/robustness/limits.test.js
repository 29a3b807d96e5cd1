'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { traceSync } = require('../..');
const { installed, makeProject } = require('../support/project');
const { traced } = require('../support/tracing');

const nested = (open, middle, close, depth) => `${open.repeat(depth)}${middle}${close.repeat(depth)};`;
const around = (name, code) =>
  traced({
    'main.js': `import './${name}'; import './after.js'`,
    [name]: `${code}\nrequire('./dep');`,
    'dep.js': '',
    'after.js': '',
  });

const LARGE = {
  'bundle.js': () => 'function f(a) { return a.b(1, "text") + 2 }\n'.repeat(240_000),
  'concatenation.js': () => nested('"a" + ', '1', '', 10_000),
  'branches.js': () => nested('if (a) {} else ', '{}', '', 2000),
  'data.js': () => `x = ${nested('[{ a: ', '1', ' }]', 500)}`,
  'list.js': () => `x = [${'-1, '.repeat(200_000)}];`,
};

for (const [name, code] of Object.entries(LARGE)) {
  test(`${name} is within the limits`, () => {
    const { files, problems } = around(name, code());
    assert.deepEqual([files.at(-1), problems], ['dep.js', []]);
  });
}

test('TypeScript’s own compiler is within the limits', () => {
  const trace = traceSync('lib/typescript.js', { cwd: installed('typescript'), thorough: true });
  assert(trace.edgesOf('lib/typescript.js').some((edge) => edge.specifier === 'fs'));
  assert.deepEqual(
    trace.diagnostics.filter(({ severity }) => severity === 'error'),
    [],
  );
});

const ABSURD = {
  'parentheses.js': () => nested('(', '1', ')', 100_000),
  'sum.js': () => nested('a + ', '1', '', 300_000),
  'negations.js': () => nested('!', '1', '', 300_000),
  'arrows.js': () => nested('a => ', '1', '', 100_000),
  'calls.js': () => nested('', 'a', '.b()', 200_000),
  'branches.js': () => nested('if (a) {} else ', '{}', '', 100_000),
  'labels.js': () => nested('while (a) ', '{}', '', 300_000),
  'constructions.js': () => nested('new ', 'A', '', 500_000),
  'templates.js': () => nested('`${', '1', '}`', 100_000),
  'tags.js': () => nested('', 'a', '``', 500_000),
  'elements.jsx': () => nested('<a>', '', '</a>', 200_000),
  'generics.ts': () => `let x: ${nested('A<', 'B', '>', 100_000)}`,
  'comparisons.ts': () => nested('a < ', '1', '', 30_000),
};

for (const [name, code] of Object.entries(ABSURD)) {
  test(`${name} is refused as too deep, and the trace goes on`, () => {
    const { files, problems } = around(name, code());
    assert(files.includes('after.js'));
    assert.match(problems.join(), new RegExp(`^error too-deep ${name}:1:\\d+$`));
  });
}

test('a huge file is refused without being read', () => {
  const { root, at } = makeProject({ 'main.js': `import './huge.js'`, 'huge.js': '' });
  fs.truncateSync(at('huge.js'), 2 ** 30);
  const [{ code, path, message }] = traceSync('main.js', { cwd: root }).diagnostics;
  assert.deepEqual([code, path], ['too-large', at('huge.js')]);
  assert.match(message, /64 MiB/);
});

test('settings files that nest or extend without end are diagnostics', () => {
  const { problems } = traced({
    'main.ts': `import 'deep'`,
    'tsconfig.json': { extends: './tsconfig.json' },
    'node_modules/deep/package.json': `{ "exports": ${'['.repeat(500_000)}${']'.repeat(500_000)} }`,
  });
  assert.deepEqual(problems.map((problem) => problem.split(' ')[1]).sort(), ['config', 'missing']);
});
