'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const Tree = require('../..');
const { seeded } = require('../support/random');
const { traced } = require('../support/tracing');

/** Files named by number, from links such as `[0, 1]`. */
function filesOf(count, links) {
  const imports = (file) => links.filter(([from]) => from === file).map(([, to]) => `import './${to}.js';\n`);
  return Object.fromEntries(Array.from({ length: count }, (_, file) => [`${file}.js`, imports(file).join('')]));
}

function randomLinks(seed, count, tries) {
  const { below } = seeded(seed);
  const keys = new Set(Array.from({ length: tries }, () => below(count * count)));
  return [...keys].map((key) => [Math.floor(key / count), key % count]);
}

function hasCycle(links) {
  const needed = new Set(links.map(([, to]) => to));
  const left = links.filter(([from]) => needed.has(from));
  return left.length === links.length ? left.length > 0 : hasCycle(left);
}

/** The fewest links that point backwards in any order of the files, by trying every set of files as the first ones. */
function smallestCut(count, links) {
  const best = [0];
  for (let placed = 1; placed < 1 << count; placed++) {
    best[placed] = Infinity;
    for (let last = 0; last < count; last++) {
      if (!(placed & (1 << last))) continue;
      const backward = links.filter(([from, to]) => from === last && placed & (1 << to)).length;
      best[placed] = Math.min(best[placed], best[placed ^ (1 << last)] + backward);
    }
  }
  return best.at(-1);
}

function cutOf(count, links) {
  const { trace, short } = traced(filesOf(count, links), { entry: '*.js' });
  const cut = trace.cycles().flatMap((group) => group.cut);
  return cut.map(({ from, to }) => [from, to].map((file) => Number.parseInt(short(file), 10)));
}

const without = (links, cut) => links.filter((link) => !cut.some((gone) => `${gone}` === `${link}`));

test('the cut of a small tangle is as small as any', () => {
  for (let seed = 1; seed <= 40; seed++) {
    const links = randomLinks(seed, 9, 12 + seed);
    const cut = cutOf(9, links);
    assert(!hasCycle(without(links, cut)), `seed ${seed}`);
    assert.equal(cut.length, smallestCut(9, links), `seed ${seed}`);
  }
});

test('the cut of a large tangle is complete, has nothing spare, and is the same each time', () => {
  const links = randomLinks(7, 150, 600);
  const cut = cutOf(150, links);
  const kept = without(links, cut);
  assert(!hasCycle(kept));
  for (const link of cut) assert(hasCycle([...kept, link]), `${link} is spare`);
  assert.deepEqual(cutOf(150, links), cut);
});

test('a cut names every import that makes a link, and only those of the timings asked for', () => {
  const { trace, at } = traced({
    'a.js': "import './b.js';\nimport './c.js';",
    'b.js': "import './d.js';",
    'c.js': "import './d.js';",
    'd.js': "import './a.js';\nexport * from './a';\nimport('./a.js');",
  });
  const link = { from: at('d.js'), to: at('a.js') };
  assert.deepEqual(trace.cycles()[0].cut, [
    { ...link, specifier: './a.js', line: 1, column: 8 },
    { ...link, specifier: './a', line: 2, column: 15 },
  ]);
  assert.equal(trace.cycles({ when: ['load', 'lazy'] })[0].cut.length, 3);
  assert.deepEqual(Object.keys(trace.cycles({ cut: false })[0]), ['files', 'example']);
});

test('a link added by hand can be cut, and a saved trace gives the same cut', () => {
  const { trace, at } = traced({ 'a.js': '' });
  trace.addDependency(at('a.js'), at('a.js'));
  assert.deepEqual(trace.cycles()[0].cut, [{ from: at('a.js'), to: at('a.js'), specifier: at('a.js') }]);

  const tangle = traced(filesOf(30, randomLinks(3, 30, 120)), { entry: '*.js' }).trace;
  assert.deepEqual(Tree.fromString(tangle.toString()).cycles(), tangle.cycles());
});

test('among equal cuts, an import that is easy to remove wins, also once the trace is saved', () => {
  const hard = (name, from) => `import { ${from} } from './${from}';\nexport class ${name} extends ${from} {}`;
  for (const [ease, files] of Object.entries({
    type: {
      'B.ts': "import { C } from './C';\nexport class B { c?: C }",
      'tsconfig.json': { compilerOptions: { verbatimModuleSyntax: true } },
    },
    deferrable: { 'B.ts': "import { C } from './C';\nexport class B { make = () => new C() }" },
    barrel: {
      'B.ts': "import { Base } from './C';\nexport class B extends Base {}",
      'C.ts': `export * from './Base';\n${hard('C', 'A')}`,
      'Base.ts': 'export class Base {}',
    },
  })) {
    for (const entry of ['A.ts', 'B.ts', 'C.ts']) {
      const { trace, at } = traced({ 'A.ts': hard('A', 'B'), 'C.ts': hard('C', 'A'), ...files }, { entry });
      const cut = trace.cycles()[0].cut.map((step) => [step.from, step.ease, step.instead]);
      assert.deepEqual(cut, [[at('B.ts'), ease, ease === 'barrel' ? [at('Base.ts')] : undefined]]);
      assert.deepEqual(Tree.fromString(trace.toString()).cycles(), trace.cycles());
    }
  }
});

test('code that is imported as text closes no cycle', () => {
  assert.deepEqual(traced({ 'main.js': "import './a.js';", 'a.js': "import text from './main.js?raw';" }).cycles(), []);
});
