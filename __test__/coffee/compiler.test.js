'use strict';
// CoffeeScript has the edges of the JavaScript that its compiler makes of it.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const CoffeeScript = require('coffeescript');
const { analyze } = require('../..');
const { installed, makeProject } = require('../support/project');
const { seeded } = require('../support/random');

const { root: cwd } = makeProject();

function edgesOf(text, name) {
  const { edges, diagnostics } = analyze(text, { cwd, path: name });
  const problems = diagnostics.filter(({ code }) => code !== 'missing' && code !== 'computed');
  const described = edges.map((it) => `${it.when} ${it.kind} ${it.state === 'computed' ? '?' : it.specifier}`);
  return { edges: [...new Set(described)].sort(), problems };
}

/** Gives the number of edges. */
function compare(text, name = 'a.coffee', compiler = CoffeeScript) {
  const compiled = compiler.compile(text, { bare: true, literate: name !== 'a.coffee' });
  const expected = edgesOf(compiled, 'a.js');
  assert.deepEqual(edgesOf(text, name), expected, text);
  return expected.edges.length;
}

/** Each `'N'` becomes a name of its own. */
function numbered(text) {
  let count = 0;
  return text.replaceAll("'N'", () => `'n${count++}'`);
}

const SAMPLES = {
  comments: "# require 'N'\n###\nrequire 'N'\n###\n#### require 'N'\na = ### require 'N' ### require 'N'",
  strings: `a = "require 'N' #{require 'N'} \\#{require 'N'} #{"#{require 'N'}"} #"\nb = '#{require("N")} \\' #'; require 'N'`,
  heredocs: `a = """\n  "require 'N'" #{require 'N'}\n"""\nb = '''\n  it's #{require("N")}\n'''\nrequire 'N'`,
  regexes: "a = /require 'N'[/]#/g; b = c / 2; require 'N'; d = e / 3\nf /'/, require 'N'\ng = h/2; require 'N' # /",
  'block regexes': "a = ///\n  b # require 'N' ///\n  \\# #{require 'N'}\n///g\nrequire 'N'",
  'embedded JavaScript': "a = `require('N')`\nb = -> ```\n  require('N') // it's\n```",
  JSX: "a = <p b='#' c={require 'N'}>it's require 'N' # {require 'N'}<i /></p>\nrequire 'N'",
  modules:
    "import a, {b as c} from 'N'\nimport 'N'\nexport * from 'N'\nexport {\n  d\n  e\n} from 'N'\nexport default -> import('N')",
  'a vector over several lines': "define [\n  'N'\n  # 'N'\n  'N', 'N'\n], (a, b) ->\n  require ['N'], -> require 'N'",
  'a vector that is aligned': "define ['require',\n        'N'], (require, a) ->\n  require 'N'\n  -> require 'N'",
  'a comma on the next line': "define 'name', ['N']\n, (a) ->\n  a",
  'the CommonJS wrapper': "define (require) ->\n  a = -> require 'N'",
  UMD: "((root, factory) ->\n  if typeof define is 'function' and define.amd\n    define ['N'], factory\n  else\n    factory require 'N'\n) this, (a) -> a",
  'a hidden require':
    "a = (require) -> require 'N'\nb = ->\n  {require} = window\n  require 'N'\nc.require 'N'\n@require 'N'\nrequire 'N'",
  classes:
    "class A extends require('N')\n  @b: require 'N'\n  c: require 'N'\n  d: ->\n    e @\n  f: require 'N'\n  g: => require 'N'",
  'new and chains': "a = new (require 'N') 1\nb = require 'N'\n  .c -> require 'N'\n  .d require 'N'",
  choices: "require if a then 'N' else 'N'\nrequire a or 'N'\nrequire.resolve 'N'\nrequire b",
  waiting: "do ->\n  require 'N'\n  await a\n  require 'N'",
};

for (const [name, text] of Object.entries(SAMPLES)) {
  test(`${name} read as the compiler has it`, () => assert.ok(compare(numbered(text)) > 0));
}

test('literate files', () => {
  const text =
    "Then require 'N', it's\n    require 'N'\n\n    require 'N'\n    a = ->\n\nMore.\n\n      require 'N'\n\n - require 'N'";
  for (const name of ['a.litcoffee', 'a.coffee.md']) assert.equal(compare(numbered(text), name), 2);
});

/** `…` stands for an expression, and `¶` for an indented block. */
const INLINE = [
  "require 'N'",
  "require('N')",
  '-> …',
  '(a) => …',
  'do -> …',
  'f …',
  'f (…), …',
  '[…]',
  '(…)()',
  'k: …',
];
const STATEMENTS = [
  ...['…', 'a = …', '… if b', 'f ->¶', 'do ->¶', '(->¶\n).call this', 'if b¶\nelse¶', 'if b then … else …', 'try …'],
  ...[
    'for x in y¶',
    'try¶\ncatch e¶',
    'switch b\n  when 1 then …\n  else …',
    'f\n  k: …\n  j: …',
    'f ->¶\n, …',
    'f ->¶\n.g …',
  ],
];

test('generated programs', () => {
  const { pick, below } = seeded(1);
  const inline = (depth) => (depth > 2 ? INLINE[0] : pick(INLINE)).replaceAll('…', () => inline(depth + 1));
  const block = (depth) =>
    Array.from({ length: 1 + below(2) }, () => (depth > 2 ? '…' : pick(STATEMENTS)))
      .join('\n')
      .replaceAll('…', () => inline(0))
      .replaceAll('¶', () => `\n${block(depth + 1)}`.replaceAll('\n', '\n  '));
  let edges = 0;
  for (let round = 0; round < 200; round++) {
    try {
      edges += compare(numbered(block(0)));
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
    }
  }
  assert.ok(edges > 500);
});

for (const [name, compiler] of [
  ['bottleneck', CoffeeScript],
  ['spine', require('coffee-script')],
]) {
  test(`the sources of ${name}, also with a require in place of each string`, () => {
    const folder = path.join(installed(name), 'src');
    let edges = 0;
    for (const file of fs.readdirSync(folder).filter((it) => it.endsWith('.coffee'))) {
      const text = fs.readFileSync(path.join(folder, file), 'utf8');
      const probed = numbered(text.replace(/(?<=[=:,(] ?)(["'])\w+\1(?!:)/g, "require('N')"));
      edges += compare(text, 'a.coffee', compiler) + compare(probed, 'a.coffee', compiler);
    }
    assert.ok(edges > 50);
  });
}
