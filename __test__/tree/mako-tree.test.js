'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const vm = require('node:vm');
const Original = require('mako-tree');
const Tree = require('../..');
const { makeProject } = require('../support/project');
const { seeded } = require('../support/random');

process.noDeprecation = true;

const PATHS = ['/main.js', '/a.js', '/b.CSS', '/v1.2/bin', 'constructor', '2', '1', '/é.js', ''];

/** A call on which the two trees should agree. Unless `cyclic`, links only lead to later paths. */
function randomCall({ below, pick }, present, cyclic) {
  const file = pick(present);
  const later = cyclic ? PATHS : PATHS.slice(PATHS.indexOf(file) + 1);
  const earlier = cyclic ? PATHS.slice(1) : PATHS.slice(1, Math.max(1, PATHS.indexOf(file)));
  const any = pick(PATHS);
  const listing = { objects: below(2) === 0, recursive: !cyclic && below(2) === 0 };
  const calls = [
    ['addFile', any, below(5) === 0],
    ['removeFile', pick(PATHS.slice(1)), { force: below(2) === 0 }],
    ...later.map((child) => ['addDependency', file, child]),
    ...earlier.slice(0, 2).map((parent) => ['addDependant', file, parent]),
    ...['hasDependency', 'hasDependant', 'removeDependency', 'removeDependant'].map((method) => [method, file, any]),
    ...['removeDependencies', 'removeDependants', 'hasFile'].map((method) => [method, any]),
    ...['dependenciesOf', 'dependantsOf'].map((method) => [method, any, listing]),
    ['getFiles', { topological: below(2) === 0, objects: listing.objects }],
    ['isEntry', file],
    cyclic ? ['size'] : ['prune', [PATHS[0], file]],
  ];
  return pick(calls);
}

function answer(tree, [method, ...args]) {
  try {
    return JSON.stringify(tree[method](...structuredClone(args)));
  } catch {
    return 'an error';
  }
}

const shape = (tree) => tree.getFiles().map((file) => [file, tree.dependenciesOf(file), tree.dependantsOf(file)]);

test('random calls get the answers that mako-tree gives', () => {
  for (let seed = 1; seed <= 60; seed++) {
    const random = seeded(seed);
    const [ours, theirs] = [new Tree(), new Original()];
    for (const tree of [ours, theirs]) tree.addFile(PATHS[0], true);
    for (let step = 0; step < 80; step++) {
      const call = randomCall(random, theirs.getFiles(), seed % 3 === 0);
      const context = `seed ${seed}, step ${step}: ${JSON.stringify(call)}`;
      assert.equal(answer(ours, call), answer(theirs, call), context);
      // Looking flushes the links that are waiting, so it must not happen at every step.
      if (random.below(3) === 0) assert.deepEqual(shape(ours), shape(theirs), context);
    }
    assert.deepEqual(shape(ours.clone()), shape(theirs));
    assert.deepEqual(shape(Tree.fromString(ours.toString())), shape(theirs));
    assert.deepEqual(Original.fromString(ours.toString()).getFiles(), theirs.getFiles());
  }
});

test('real mako builds and rebuilds on this Tree', async () => {
  const { root, at, write, short } = makeProject({
    'package.json': { name: 'demo' },
    'index.js': `show(require('./word') + require('./mark'));`,
    'word.js': `module.exports = 'one';`,
    'mark.js': `module.exports = '!';`,
    'index.css': `@import "./base.css";\nbody { margin: 0 }`,
    'base.css': 'html { color: red }',
  });
  const types = ['js', 'css'];
  const tree = new Tree();
  const read = [];
  const runner = require('mako')(tree)
    .use(require('mako-stat')(types), require('mako-text')(types))
    .use(require('mako-js')({ root }), require('mako-css')({ root }))
    .use(require('mako-output')(types, { root, dir: 'out' }), require('mako-write')(types));
  runner.postread(types, (file) => void read.push(short(file.path)));
  const build = async () => {
    await runner.build(at('index.js'), at('index.css'));
    let shown;
    vm.runInNewContext(fs.readFileSync(at('out/index.js'), 'utf8'), { show: (text) => (shown = text) });
    return shown;
  };

  assert.equal(await build(), 'one!');
  assert.match(fs.readFileSync(at('out/index.css'), 'utf8'), /color: red[\s\S]*margin: 0/);
  assert.equal(tree.size(), 5);

  read.length = 0;
  write({ 'word.js': `module.exports = 'two';` });
  fs.utimesSync(at('word.js'), new Date(), new Date(Date.now() + 60_000));
  assert.equal(await build(), 'two!');
  assert.deepEqual(read, ['word.js']);
});
