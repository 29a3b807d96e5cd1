'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { cliProject } = require('./run');

const { cli, at, write } = cliProject({ 'main.js': "import './src/a.js';", 'src/a.js': '' });

test('graph prints JSON unless --format or the name given to --out says otherwise', () => {
  const paths = (...args) => JSON.parse(cli('graph', 'main.js', ...args).stdout).nodes.map(({ path }) => path);
  assert.deepEqual(paths(), ['main.js', 'src/a.js']);
  assert.deepEqual(paths('--json', '--depth', '1'), ['main.js', 'src/']);
  assert.match(cli('graph', 'main.js', '--format', 'dot').stdout, /"main\.js" -> "src\/a\.js"/);

  const { status, stdout, stderr } = cli('graph', 'main.js', '--out', 'out/graph.html', '--title', 'Mine');
  assert.deepEqual([status, stdout, stderr], [0, '', 'Wrote out/graph.html.\n']);
  assert.match(fs.readFileSync(at('out/graph.html'), 'utf8'), /<h1>Mine<\/h1>/);
});

test('graph warns when Mermaid would refuse the size', () => {
  const names = Array.from({ length: 24 }, (_, index) => `${index}.js`);
  const source = names.map((name) => `import './${name}';`).join('\n');
  write(Object.fromEntries(names.map((name) => [`dense/${name}`, source])));
  assert.match(cli('graph', 'dense', '--format', 'mermaid').stderr, /more than Mermaid draws.*--depth/);
  assert.equal(cli('graph', 'dense', '--format', 'mermaid', '--depth', '1').stderr, '');
});

test('the page takes the rules that are named, and is still drawn if those that are found cannot be used', () => {
  const rules = { forbidden: [{ name: 'nothing-from-src', from: {}, to: { path: '^src' } }] };
  const own = cliProject({ 'main.js': "import './src/a.js';", 'src/a.js': '', 'rules.json': rules });
  own.write({ '.dependency-cruiser.json': { forbiden: [] } });
  const page = (...args) => own.cli('graph', 'main.js', '--format', 'html', ...args);
  assert.match(page('--rules', 'rules.json').stdout, /"rule":"nothing-from-src"/);
  const { status, stdout, stderr } = page();
  assert.deepEqual([status, stdout.includes('"violations":[]')], [0, true]);
  assert.match(stderr, /No rules are checked.*forbiden/);
  assert.equal(page('--rules', '.dependency-cruiser.json').status, 2);
});

test('a wrong call to graph writes nothing', () => {
  const wrong = [
    [['--rules', 'rules.json'], /--rules goes only with the page/],
    [['--format', 'png'], /--format must be one of json, dot, mermaid, html/],
    [['--format', 'dot', '--json'], /--json cannot go with --format dot/],
    [['--depth', '0'], /--depth must be a whole number/],
    [['--depth', '1.5'], /--depth must be a whole number/],
    [['--out', 'graph.png'], /graph\.png implies no format/],
    [['--json', '--out', 'src/a.js'], /overwrite src\/a\.js/],
    [['--out', 'main.js/graph.dot'], /Cannot write .*graph\.dot/],
  ];
  for (const [args, message] of wrong) {
    const { status, stdout, stderr } = cli('graph', 'main.js', ...args);
    assert.deepEqual([status, stdout], [2, '']);
    assert.match(stderr, message);
  }
  assert.equal(fs.readFileSync(at('src/a.js'), 'utf8'), '');
});
