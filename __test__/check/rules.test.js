'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { traceProjectSync } = require('../..');
const { check, loadSettings, traceOptionsFor } = require('../../lib/check');
const { makeProject } = require('../support/project');
const { seeded } = require('../support/random');
const { empty, traced } = require('../support/tracing');

const broken = (trace, rules) => check(trace, { rules, only: ['rule'] }).findings;
const forbidding = (to, from = {}) => ({ forbidden: [{ name: 'mine', from, to }] });
const importing = (names) =>
  traced({ 'main.js': names.map((name) => `import ${JSON.stringify(name)};`).join('\n') }).trace;

test('a pattern means what it does in JavaScript', () => {
  const { below, pick } = seeded(5);
  const several = (most, make) => Array.from({ length: 1 + below(most) }, make).join('');
  const names = [...new Set(Array.from({ length: 60 }, () => `n${several(5, () => pick([...'aab1/._- {}[]&~é']))}`))];
  const pieces =
    String.raw`a a b 1 . / - & ~ é { } ] ^ $ | | * + ? *? {2} {1,} {,2} {1,2} ( ( ) ) (?: (?= (?! (?<= (?<! (?<x>
    [ [^ [] [^] [a-b] [\w-.] [a&&b] [[] [--/] \d \D \w \W \s \S \b \B \. \- \/ \a \z \p{L} \x61 \u0062 \141 \8 \cA \k`.split(
      /\s+/,
    );
  const sources = ['(a|b)\\1', '(?<x>a)\\k<x>', '(x)?a\\1', '(?<=a+)b', '(?<!^n.?)1'];
  while (sources.length < 500) {
    const source = several(5, () => pick(pieces));
    try {
      sources.push(new RegExp(source) && source);
    } catch {}
  }
  const findings = broken(importing(names), {
    forbidden: sources.map((path, at) => ({ name: `${at}`, from: {}, to: { path } })),
  });
  for (const [at, source] of sources.entries()) {
    const matched = findings.filter(({ rule }) => rule === `${at}`).map(({ to }) => to);
    assert.deepEqual(
      matched,
      names.filter((name) => new RegExp(source).test(name)),
      source,
    );
  }
});

test('a slow pattern either answers or is named, and never hangs', () => {
  const trace = importing([`${'a'.repeat(80)}!`]);
  assert.deepEqual(broken(trace, forbidding({ path: '^(a+)+$' })), []);
  assert.throws(() => broken(trace, forbidding({ path: '^(a(?=a*)|a(?!b))+\\1$' })), {
    code: 'bad-rules',
    message: /forbidden\[0\] \(mine\): the pattern .* takes too long to match a+!/,
  });
  assert.throws(() => broken(trace, forbidding({ path: `${'('.repeat(3000)}a${')'.repeat(3000)}` })), {
    code: 'bad-rules',
  });
});

test('what $1 captured stays text', () => {
  const { trace, short } = traced({
    'app/[id]/page.js': "import './own.js';\nimport '../i/other.js';",
    ...empty('app/[id]/own.js', 'app/i/other.js'),
  });
  const findings = broken(trace, forbidding({ pathNot: '^app/$1/' }, { path: /^app\/([^/]+)\// }));
  assert.deepEqual(
    findings.map(({ to, line }) => [short(to), line]),
    [['app/i/other.js', 2]],
  );
});

test('a key that is wrong, out of place or not supported is named', () => {
  const trace = importing([]);
  for (const [rules, message] of [
    [{ forbiden: [] }, /forbiden is not supported. Did you mean forbidden/],
    [forbidding({ pathnot: 'x' }), /forbidden\[0\] \(mine\)\.to\.pathnot .* Did you mean pathNot/],
    [forbidding({ reachable: true, circular: true }), /to\.circular is not supported/],
    [forbidding({ path: 'x' }, { orphan: true }), /to\.path is not supported/],
    [forbidding({ exoticRequire: 'want' }), /to\.exoticRequire is not supported/],
    [forbidding({ dependencyTypes: ['exotic-require'] }), /dependencyTypes\[0\] .* not 'exotic-require'/],
    [forbidding({ path: '(' }), /to\.path: Invalid regular expression/],
    [forbidding({ circular: 'yes' }), /to\.circular must be true or false/],
    [{ forbidden: [{ from: {} }] }, /forbidden\[0\]\.to is missing/],
    [{ forbidden: [{ from: {}, module: { path: 'x' } }] }, /module needs numberOfDependents/],
    [{ forbidden: [{ severity: 'fatal', from: {}, to: {} }] }, /severity must be one of/],
    [{ options: { focus: 'src' } }, /options\.focus is not supported/],
    [{ options: { preserveSymlinks: true } }, /options\.preserveSymlinks is not supported/],
    [{ extends: './none.json' }, /there is no rules file .*none\.json/],
  ]) {
    assert.throws(() => broken(trace, rules), { message });
  }
});

test('extends merges rules by name, takes ES modules when loaded ahead, and refuses a circle', async () => {
  const { trace, root, short } = traced({
    'main.js': "import 'x';",
    'rules/base.cjs': `module.exports = { forbidden: ['a', 'b', 'c'].map((name) => ({ name, from: {}, to: {} })) };`,
    '.dependency-cruiser.mjs': `export default { extends: ['./rules/base'],
      forbidden: [{ name: 'a', severity: 'error' }, { name: 'b', severity: 'ignore' }] };`,
    'loop.json': { extends: './loop.json' },
  });
  const read = [];
  const settings = await loadSettings({ only: ['rule'] }, { cwd: root, onRead: (file) => read.push(short(file)) });
  assert.deepEqual(
    check(trace, settings).findings.map(({ rule, severity }) => `${rule} ${severity}`),
    ['a error', 'c warning'],
  );
  assert.deepEqual(read, ['.dependency-cruiser.mjs', 'rules/base.cjs']);
  assert.throws(() => broken(trace, 'loop.json'), /extends itself/);
});

test('the resolution that rules ask for goes beneath the options of the trace', async () => {
  const { root, at } = makeProject({
    'pack.js':
      'module.exports = (env) => [{ resolve: { alias: { ui: env.to, db: "/db" }, extensions: ["*", ".vue"] } }];',
  });
  const options = { webpackConfig: { fileName: 'pack.js', env: { to: '/ui' } }, tsConfig: { fileName: 'base.json' } };
  const settings = await loadSettings({ rules: { options } }, { cwd: root });
  const { resolve } = traceOptionsFor(settings, { resolve: { alias: { db: '/mine' } } });
  assert.deepEqual(
    [resolve.alias, resolve.extensions.slice(0, 2), resolve.tsconfig],
    [{ ui: '/ui', db: '/mine' }, ['.vue', '.js'], at('base.json')],
  );
});

test('in a fresh clone, a listed package is judged as if installed, and a file that a page loads is no orphan', () => {
  const { root, short } = makeProject({
    'package.json': { devDependencies: { tool: '1' } },
    'index.html': '<script type="module" src="./page.js"></script>',
    'page.js': '',
    'unused.js': "import 'tool/part';",
    'alone.js': '',
  });
  const forbidden = [
    { name: 'dev', from: {}, to: { dependencyTypes: ['npm-dev'], path: 'node_modules/tool/' } },
    { name: 'unresolved', from: {}, to: { couldNotResolve: true } },
    { name: 'orphan', from: { orphan: true }, to: {} },
  ];
  const findings = broken(traceProjectSync({ cwd: root }), { forbidden });
  assert.deepEqual(
    findings.map(({ rule, path }) => `${rule} ${short(path)}`),
    ['orphan alone.js', 'dev unused.js'],
  );
});
