'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const urequire = require('../../lib/systems/urequire');
const { makeProject } = require('../support/project');

const { arrayizeConcat, arrayizeUniqueConcat, arraysConcatOrOverwrite, blendConfigs, dependenciesBindings } = urequire;

const filezOf = (parent, child) => blendConfigs([{ bundle: { filez: child } }, { filez: parent }]).bundle.filez;

function deepFreeze(value) {
  if (typeof value === 'object' && value !== null) Object.values(Object.freeze(value)).forEach(deepFreeze);
  return value;
}

test("the specification's deep merge", () => {
  assert.deepEqual(blendConfigs([{ a: { b1: 11, b2: 12 } }, { a: { b1: 1, b3: 3 } }]).a, { b1: 11, b2: 12, b3: 3 });
});

test("the specification's arrayizeConcat: appending, a function child and the reset", () => {
  assert.deepEqual(filezOf(['**/*', '!DRAFT/*.*'], ['!vendor/*.*']), ['**/*', '!DRAFT/*.*', '!vendor/*.*']);
  const prepend = (parentArray) => {
    parentArray.unshift('**/*.coffee');
    return parentArray;
  };
  assert.deepEqual(filezOf(deepFreeze(['**/*.js', '!DRAFT/*.*']), prepend), ['**/*.coffee', '**/*.js', '!DRAFT/*.*']);
  assert.deepEqual(filezOf(['**/*', '!DRAFT/*.*'], [[null], 'vendorOnly/*.*']), ['vendorOnly/*.*']);
  assert.deepEqual(filezOf(undefined, 'alone.js'), ['alone.js']);
  assert.deepEqual(arrayizeConcat('a', ['a', null, [null]]), ['a', 'a', null, [null]]);
});

test('arrayizeUniqueConcat leaves no duplicate, and calls a function', () => {
  assert.deepEqual(arrayizeUniqueConcat([1, 1, 2], [2, '2', 3, 3]), [1, 2, '2', 3]);
  assert.deepEqual(
    arrayizeUniqueConcat([1], (list) => [0, ...list, 0]),
    [0, 1],
  );
  assert.deepEqual(arrayizeUniqueConcat([1], [[null], 2]), [2]);
});

test("the specification's arraysConcatOrOverwrite", () => {
  const derived = (parent, child) =>
    blendConfigs([{ build: { globalWindow: child } }, { build: { globalWindow: parent } }]).build.globalWindow;
  assert.equal(derived(['**/*'], true), true);
  assert.deepEqual(derived(true, ['**/*']), ['**/*']);
  assert.deepEqual(derived(['a'], ['b']), ['a', 'b']);
  assert.deepEqual(derived(['a'], [[null], 'b']), ['b']);
  assert.deepEqual(arraysConcatOrOverwrite(true, [[null], 'b']), ['b']);
  assert.deepEqual(arraysConcatOrOverwrite(['a'], undefined), ['a']);
});

test("the specification's dependenciesBindings", () => {
  const parent = deepFreeze({ myDep1: ['myDep1Var1', 'myDep1Var2'] });
  assert.deepEqual(dependenciesBindings(parent, { myDep1: ['myDep1Var1', 'myMissingDep1Var3'], myDep2: 'myDep2Var' }), {
    myDep1: ['myDep1Var1', 'myDep1Var2', 'myMissingDep1Var3'],
    myDep2: ['myDep2Var'],
  });
  assert.deepEqual(dependenciesBindings(parent, 'myDep1'), parent);
  assert.deepEqual(dependenciesBindings(parent, { myDep1: [[null], 'x'] }), { myDep1: ['x'] });
  assert.deepEqual(dependenciesBindings(parent, [[null], 'other']), { other: [] });
  const pushing = (inherited) => ({ count: `n${inherited.myDep1.push('x')}` });
  assert.deepEqual(dependenciesBindings(parent, pushing), { count: ['n3'] });
});

test('every config derives from the master defaults, which no result shares', () => {
  const { bundle, build } = blendConfigs([]);
  assert.deepEqual(bundle.dependencies._knownDepsVars.jquery, ['$', 'jQuery']);
  assert.deepEqual([bundle.filez, bundle.resources, build.runtimeInfo, build.bare], [undefined, [], true, false]);
  const pristine = structuredClone({ bundle, build });
  bundle.dependencies.node.push('x');
  bundle.dependencies._knownDepsVars.jquery.pop();
  build.rootExports.runtimes.pop();
  assert.deepEqual(blendConfigs([]), pristine);
});

test('top-level keys move to their section, and ignore becomes exclusions', () => {
  const blended = blendConfigs([{ path: 'src', ignore: [/draft/], bare: true, mine: 1 }]);
  assert.deepEqual([blended.bundle.path, blended.build.bare, blended.mine], ['src', true, 1]);
  assert.deepEqual(blended.bundle.filez, ['**/*', '!', /draft/]);
  assert.deepEqual(Object.keys(blended), ['bundle', 'build', 'mine']);
});

test('the keys with a behaviour of their own', () => {
  const [first, second] = [() => 1, () => 2];
  const { build } = blendConfigs([
    {
      build: { afterBuild: second, debugLevel: '30', watch: { before: 'b c' }, clean: ['x'] },
      rjs: { shim: { m: ['b'] } },
      rootExports: { runtimes: ['node'] },
    },
    { afterBuild: first, watch: { before: ['a', 'b'] }, clean: ['y', 'z'], rjs: { shim: { m: { deps: ['a'] } } } },
  ]);
  assert.deepEqual(build.afterBuild, [first, second]);
  assert.deepEqual([build.debugLevel, build.watch.before, build.clean], [30, ['a', 'b', 'c'], ['x', 'z']]);
  assert.deepEqual([build.rjs.shim, build.rootExports.runtimes], [{ m: { deps: ['b', 'a'] } }, ['node']]);
});

test('an earlier parent wins, a shared ancestor counts once, and no input changes', () => {
  const root = { filez: 'root', name: 'root', dependencies: { imports: { lodash: '_' } } };
  const parents = ['p1', 'p2'].map((name) => ({ filez: name, name, derive: root }));
  const { bundle, ...others } = blendConfigs(
    deepFreeze([{ filez: 'child', derive: [parents, null] }, { filez: 'last' }]),
  );
  assert.deepEqual([bundle.filez, bundle.name], [['last', 'root', 'p2', 'p1', 'child'], 'p1']);
  assert.equal('derive' in others, false);
});

test('a parent file is found from the file that names it', () => {
  const { root } = makeProject({
    'configs/child.js': "module.exports = { filez: 'child', derive: ['./deep/parent.json', 'shared-config'] };",
    'configs/deep/parent.json': { filez: 'parent', derive: 'base.cjs' },
    'configs/deep/base.cjs': "exports.filez = 'base';",
    'base.cjs': "exports.filez = 'wrong';",
    'node_modules/shared-config/index.js': "exports.filez = 'package';",
  });
  assert.deepEqual(blendConfigs(['configs/child.js'], { cwd: root }).bundle.filez, [
    'package',
    'base',
    'parent',
    'child',
  ]);
});

test('a bad config names its file and key, and a mended one works', () => {
  const { root, write } = makeProject({ 'parent.json': { derive: './child.js' } });
  const blend = (source) => {
    write({ 'child.js': `module.exports = ${source};` });
    return blendConfigs(['child.js'], { cwd: root });
  };
  for (const [source, code, message] of [
    [
      "{ derive: './parent.json' }",
      'derive-cycle',
      /parent\.json: derive: .*child\.js -> .*parent\.json -> .*child\.js/,
    ],
    ["{ derive: './gone.js' }", 'missing-config', /child\.js: derive: .*gone\.js/],
    ['{ derive: [5] }', 'invalid-argument', /child\.js: derive: a config must be an object, not 5/],
    ["{ filez: ['*', 5] }", 'invalid-argument', /child\.js: bundle\.filez: 5 is not a glob/],
    ['{ build: { bare: [{}] } }', 'invalid-argument', /child\.js: build\.bare: /],
    ["{ bundle: 'src' }", 'invalid-argument', /child\.js: bundle must be an object/],
    ["{ filez() { throw new Error('no'); } }", 'callback-failed', /child\.js: bundle\.filez: .*no$/],
    ['{', 'bad-config', /child\.js: cannot be loaded/],
  ]) {
    assert.throws(() => blend(source), { code, message });
    assert.deepEqual(blend("{ filez: '*' }").bundle.filez, ['*']);
  }
});

test('objects that hold themselves are refused', () => {
  const [deriving, nesting] = [{}, {}];
  deriving.derive = { derive: deriving };
  nesting.again = nesting;
  assert.throws(() => blendConfigs([deriving]), { code: 'derive-cycle' });
  assert.throws(() => blendConfigs([nesting]), /again holds itself/);
});

test('a __proto__ key changes no prototype', () => {
  const keys = '"__proto__": { "polluted": ["x"] }, "constructor": { "prototype": { "polluted": ["x"] } }';
  const config = JSON.parse(
    `{ ${keys}, "bundle": { ${keys}, "dependencies": { "imports": { ${keys} } } }, "rjs": { "shim": { ${keys} } } }`,
  );
  const blended = blendConfigs([config]);
  for (const object of [{}, blended, blended.bundle, blended.bundle.dependencies.imports, blended.build.rjs.shim]) {
    assert.equal(Object.getPrototypeOf(object), Object.prototype);
    assert.equal(object.polluted, undefined);
  }
  assert.deepEqual(dependenciesBindings(undefined, ['__proto__', 'toString']), { toString: [] });
});

test('ESM imports each function by name', async () => {
  const { default: _, 'module.exports': __, ...named } = await import('../../lib/systems/urequire/index.js');
  assert.deepEqual(named, urequire);
});
