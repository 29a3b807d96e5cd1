'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { cliProject } = require('./run');

const HARMLESS = {
  'src/a.js': "import './b.js';",
  'src/b.js': "\n\nimport './a.js';\nimport './c.js';",
  'src/c.js': "import './b.js';",
};
const shapes = cliProject({
  ...HARMLESS,
  'src/main.js': "import './a.js';\nimport './shape.js';",
  'src/shape.js':
    "import { Circle } from './circle.js';\nexport class Shape { static unit() { return new Circle(); } }",
  'src/circle.js': "import { Shape } from './shape.js';\nexport class Circle extends Shape {}",
});

test('a group that breaks comes first, with its read and its cut; a harmless one takes a few lines', () => {
  const { status, stdout, stderr } = shapes.cli('cycles', 'src/main.js');
  assert.deepEqual([status, stderr], [1, '2 cycles in 6 files: 1 breaks.\n']);
  assert.equal(
    stdout,
    `Cycle of 2 files: breaks, with 1 early read

  src/circle.js:2:29  'Shape' is read before src/shape.js has set it, which throws
    2 │ export class Circle extends Shape {}
      │                             ^^^^^
    set at    src/shape.js:2:14
    entry     src/main.js → src/shape.js → src/circle.js

  To end it, remove this import:
    src/shape.js:1:24  → ./circle.js  used only in functions: load it there, or pass it in

Cycle of 3 files: harmless for now, as nothing is read early
  src/a.js:1:8  → ./b.js
  src/b.js:3:8  → ./a.js
  To end it, remove these 2 imports:
    src/b.js:3:8  → ./a.js
    src/c.js:1:8  → ./b.js
`,
  );
  assert.match(shapes.cli('cycles', 'src/a.js', '--all').stdout, /Also in this group:\n {4}src\/c\.js\n/);
});

test('--breaking reports and fails on breaking groups alone, which depends on the entry', () => {
  const { status, stdout } = shapes.cli('cycles', 'src/main.js', '--breaking', '--json');
  const [{ files, imports, breaks, earlyReads, cut }, ...others] = JSON.parse(stdout);
  assert.deepEqual([status, others, breaks, files], [1, [], true, ['src/shape.js', 'src/circle.js']]);
  assert.deepEqual([imports[0].to, earlyReads[0].entry, cut[0].from], ['src/circle.js', 'src/main.js', 'src/shape.js']);

  const harmless = shapes.cli('cycles', 'src/a.js', 'src/circle.js', '--breaking');
  assert.deepEqual([harmless.status, harmless.stdout, harmless.stderr], [0, '', '2 cycles in 5 files: none breaks.\n']);
});

test('a long or odd line of code is cut down to the read, and stays text', () => {
  const { cli } = cliProject({
    'a.js': "import './b.js';\nexport const size = 1;",
    'b.js': `import * as a from './a.js';\r\n\t${'0;'.repeat(500)}'\x1b[2J';\ta.size.toFixed();${'0;'.repeat(500)}`,
  });
  const { stdout, lines } = cli('cycles', 'a.js');
  const [code, marks] = lines.filter((line) => line.includes('│'));
  assert(!stdout.includes('\x1b') && code.length < 120, code);
  assert.match(code.slice(marks.indexOf('^'), marks.length), /^(a\.)?size$/);
});

test('a cycle that a lazy require closes is reported if it breaks', () => {
  const { cli } = cliProject({
    'a.js': "function load() { return require('./b.js'); }\nload();\nexports.size = 1;",
    'b.js': "const { size } = require('./a.js');\nconsole.log(size);",
  });
  const { status, stdout } = cli('cycles', 'a.js');
  assert.equal(status, 1);
  assert.match(stdout, /^Cycle of 2 files: breaks.*'size' is read before a\.js has set it, which gives undefined/s);
});

test('the way round a barrel is spelt as the import is', () => {
  for (const [barrel, direct] of [
    ['.', './base'],
    ['./index.js', './base.js'],
  ]) {
    const { cli } = cliProject({
      'index.ts': "export * from './base';\nexport * from './box';",
      'base.ts': 'export class Base {}',
      'box.ts': `import { Base } from '${barrel}';\nexport class Box extends Base {}`,
    });
    assert(cli('cycles', 'index.ts').stdout.includes(`→ ${barrel}  import from ${direct}, not the barrel`));
  }
});
