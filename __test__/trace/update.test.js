'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { Tree, trace, traceSync } = require('../..');
const { makeProject } = require('../support/project');
const { seeded } = require('../support/random');
const { empty, everythingIn, traced } = require('../support/tracing');

const NAMES = [
  'a.js',
  'a.ts',
  'a/index.js',
  'b.ts',
  'c.ts',
  'c.json',
  'd.js',
  'pages/x.js',
  'pages/y.js',
  's.css',
  't.css',
];
const PACKAGE_FILES = ['node_modules/p/index.js', 'node_modules/p/other.js'];
const SPECIFIERS = ['./a', './b', './c', './d.js', '../b', './s.css', './main', 'p', '~/b', '~/x'];
const STATEMENTS = [
  (to) => `import '${to}';`,
  (to, at) => `import { A${at} } from '${to}'; let x${at} = A${at};`,
  (to, at) => `import { B${at} } from '${to}';`,
  (to) => `require('${to}');`,
  (to) => `import('${to}');`,
  (to) => `import '${to}?raw';`,
  () => 'import(`./pages/${name}.js`);',
  () => '// a comment',
  () => 'const = ;',
];

/** One random change to the project, and the name of the file that it touched. */
function edit(project, { below, pick }) {
  const name = pick(['main.ts', 'main.ts', 'tsconfig.json', 'node_modules/p/package.json', ...PACKAGE_FILES, ...NAMES]);
  const exists = fs.existsSync(project.at(name));
  if (name !== 'main.ts' && exists && below(4) === 0) fs.rmSync(project.at(name));
  else if (exists && !name.endsWith('.json') && below(3) === 0) {
    project.write({ [name]: `/* moved down */\n${fs.readFileSync(project.at(name))}` });
  } else project.write({ [name]: contentsOf(name, { below, pick }) });
  return name;
}

function contentsOf(name, { below, pick }) {
  if (name === 'tsconfig.json') {
    return {
      compilerOptions: { paths: { '~/*': [pick(['./*', './pages/*'])] }, verbatimModuleSyntax: below(3) === 0 },
    };
  }
  if (name.endsWith('.json')) return { main: pick(['index.js', 'other.js']) };
  if (name.endsWith('.css')) return `@import './${pick(['s', 't'])}.css';`;
  return Array.from({ length: below(5) }, (_, at) => pick(STATEMENTS)(pick(SPECIFIERS), at)).join('\n');
}

test('after any edits, an update leaves what a fresh trace gives', async () => {
  const settings = [{}, {}, { types: false }, { thorough: true }, { files: (name) => name !== 'd.js' }];
  for (let seed = 1; seed <= 30; seed++) {
    const random = seeded(seed);
    const project = makeProject({ 'main.ts': '' });
    for (let warmUp = 0; warmUp < 15; warmUp++) edit(project, random);
    const entries =
      seed % 4 === 0 ? ['main.ts', '*.js', 'main.ts'].slice(0, fs.existsSync(project.at('d.js')) ? 2 : 1) : 'main.ts';
    const options = { cwd: project.root, ...settings[seed % settings.length] };
    const live = traceSync(entries, options);
    for (let step = 0; step < 25; step++) {
      const before = live.getFiles();
      const changes = await live.update(Array.from({ length: 1 + random.below(2) }, () => edit(project, random)));
      const hasScripts = fs.readdirSync(project.root).some((name) => name.endsWith('.js'));
      const fresh = traceSync(hasScripts ? entries : 'main.ts', options);
      const after = fresh.getFiles();
      assert.deepEqual(
        changes.added,
        after.filter((file) => !before.includes(file)),
        `seed ${seed}, step ${step}`,
      );
      assert.deepEqual(
        changes.removed,
        before.filter((file) => !after.includes(file)),
        `seed ${seed}, step ${step}`,
      );
      // Looking settles the trace, so some updates must also start from one that nobody has looked at.
      if (random.below(3) > 0) assert.deepEqual(everythingIn(live), everythingIn(fresh), `seed ${seed}, step ${step}`);
    }
  }
});

test('as files, folders and links come and go, an update leaves what a fresh trace gives', async () => {
  const names = [
    'a.js',
    'a.ts',
    'a.b.tsx',
    'A.js',
    'a/index.ts',
    'a/x/y.js',
    'b.json',
    'b.ios.js',
    'b.d.ts',
    'link.js',
  ];
  const specifiers = ['./a', './a.js', './a.b', './a/x/y', './b', './link', '../two/a', '~/a', '~/b', 'one/a', 'kit'];
  for (let seed = 1; seed <= 12; seed++) {
    const { below, pick } = seeded(seed);
    const code = () => Array.from({ length: below(4) }, () => `import '${pick(specifiers)}';`).join('');
    const everything = `${specifiers.map((name) => `import '${name}';`).join('')} import.meta.glob('./a/**/*.js');`;
    const { root, at, write } = makeProject({
      'one/main.ts': `${everything} import './twin'; import '../two/main.js'`,
      'one/twin.ts': everything,
      'two/main.js': everything,
      'tsconfig.json': { files: [], compilerOptions: { baseUrl: '.', paths: { '~/*': ['one/*', 'two/*'] } } },
      'package.json': { workspaces: ['two'] },
      'two/package.json': { name: 'kit', main: 'dist/a.js' },
    });
    const change = () => {
      const name = `${pick(['one', 'two'])}/${pick(names)}`;
      if (fs.lstatSync(at(name), { throwIfNoEntry: false })) fs.rmSync(at(name));
      else if (name.endsWith('link.js')) fs.symlinkSync(pick(['a.js', '../two/a.ts', '../one/link.js']), at(name));
      else write({ [name]: name.endsWith('.json') ? {} : code() });
      return name;
    };
    const live = traceSync('one/main.ts', { cwd: root });
    for (let step = 0; step < 20; step++) {
      // A watcher may tell of two changes one after the other, when both have been made.
      for (const name of Array.from({ length: 1 + below(2) }, change).reverse()) await live.update([name]);
      const fresh = traceSync('one/main.ts', { cwd: root });
      assert.deepEqual(everythingIn(live), everythingIn(fresh), `seed ${seed}, step ${step}`);
    }
  }
});

test('a file that comes or goes has only those read again that looked for it', async () => {
  const { trace, write, at, targets } = traced({
    'main.ts': `import './a'; import '~/a'; import './other'`,
    'tsconfig.json': { compilerOptions: { paths: { '~/*': ['./*'] } } },
    ...empty('a.js', 'other.ts'),
  });
  write({ 'other.ts': `import './unreported'`, 'a.ts': '' });
  await trace.update(['a.ts']);
  assert.deepEqual([targets(), targets('other.ts')], [['a.ts', 'a.ts', 'other.ts'], []]);
  fs.rmSync(at('a.ts'));
  await trace.update(['a.ts']);
  assert.deepEqual([targets(), targets('other.ts')], [['a.js', 'a.js', 'other.ts'], []]);
});

test('an update tells what was added, removed and changed', async () => {
  const { trace, write, short } = traced({ 'main.js': `import './a'; import './b'`, 'a.json': '', 'b.js': '' });
  const update = async (...names) => Object.values(await trace.update(names)).map((files) => files.map(short));
  write({ 'a.js': '' });
  assert.deepEqual(await update('a.js'), [['a.js'], ['a.json'], ['main.js']]);
  write({ 'b.js': '// edited' });
  assert.deepEqual(await update('b.js', 'b.js'), [[], [], ['b.js']]);
  assert.deepEqual(await update('unrelated.txt'), [[], [], []]);
});

test('files that stay keep their identity and their properties', async () => {
  const { trace, write, at } = traced({ 'main.js': `import './a.js'`, ...empty('a.js', 'b.js') });
  const file = Object.assign(trace.getFile(at('a.js')), { contents: 'kept' });
  write({ 'main.js': `import './b.js'; import './a.js'` });
  await trace.update(['main.js']);
  assert.equal(trace.getFile(at('a.js')), file);
  assert.deepEqual([file.contents, file.dependants()], ['kept', [at('main.js')]]);
});

test('a link added by hand survives while its importer stays', async () => {
  const { trace, write, at, order } = traced({ 'main.js': `import './a.js'`, ...empty('a.js') });
  trace.addDependency(at('a.js'), at('shim.js')).addDependency(at('deeper.js'));
  for (const source of [`// edited\nimport './a.js'`, `import './a.js'; import 'node:fs'`]) {
    write({ 'main.js': source });
    await trace.update(['main.js']);
    assert.deepEqual(order(), ['deeper.js', 'shim.js', 'a.js', 'main.js']);
  }
  write({ 'main.js': '' });
  await trace.update(['main.js']);
  assert.deepEqual(trace.getFiles(), [at('main.js')]);
});

test('overlapping updates queue, even past one that fails', async () => {
  const { root, write, short } = makeProject({ 'main.js': '', ...empty('a.js', 'bad.js') });
  let isBroken = true;
  const files = (name) => (name === 'bad.js' && isBroken ? assert.fail('not yet') : true);
  const live = await trace('main.js', { cwd: root, files });
  write({ 'main.js': `import './a.js'; import './bad.js'` });
  const first = live.update(['main.js']).finally(() => {
    isBroken = false;
  });
  const second = first.catch(() => {}).then(() => live.update([]));
  await assert.rejects(first, { code: 'callback-failed' });
  const [{ added }, third] = await Promise.all([
    second,
    second.then(() => Promise.all([live.update(['a.js']), live.update([])])),
  ]);
  assert.deepEqual(added.map(short), ['a.js', 'bad.js']);
  assert.deepEqual(
    third.map(({ changed }) => changed.map(short)),
    [['a.js'], []],
  );
});

test('a clone and a saved trace update on their own', async () => {
  const { trace, write, at } = traced({ 'main.js': '', 'a.js': '' });
  const copies = [trace.clone(), Tree.fromString(trace.toString())];
  write({ 'main.js': `import './a.js'` });
  for (const copy of copies) {
    assert.deepEqual(await copy.update([]), { added: [at('a.js')], removed: [], changed: [at('main.js')] });
  }
  assert.equal(trace.size(), 1);
});

test('a path that nothing looked for reads nothing again, and a .gitignore does', async () => {
  const { root, write, short, at } = makeProject({ '.gitignore': '', ...empty('src/a.js', 'src/b.js') });
  const live = traceSync('src', { cwd: root });
  write({ 'notes.txt': '', 'src/a.js': `import 'unreported'` });
  await live.update(['notes.txt']);
  assert.deepEqual(live.diagnostics, []);

  assert(live.inputs().files.includes(at('.gitignore')));
  write({ '.gitignore': 'b.js' });
  assert.deepEqual((await live.update(['.gitignore'])).removed.map(short), ['src/b.js']);
});

test('the target of a broken link is noticed when it appears', async () => {
  const { root, write, at } = makeProject({ 'main.js': `import './link.js'` });
  fs.symlinkSync(at('far/target.js'), at('link.js'));
  const live = traceSync('main.js', { cwd: root });
  write({ 'far/target.js': '' });
  assert.deepEqual((await live.update(['far/target.js'])).added, [at('far/target.js')]);
});

test('an update that failed does not haunt the next', async () => {
  const files = () => assert.fail('asked');
  const { trace, write } = traced({ 'main.js': '', 'bad.js': '' }, { files });
  write({ 'main.js': `import './bad.js'` });
  await assert.rejects(trace.update(['main.js']), { code: 'callback-failed' });
  write({ 'main.js': '' });
  assert.deepEqual((await trace.update(['main.js'])).added, []);
});

test('a new file is found in a folder that the trace has listed', async () => {
  const names = Array.from({ length: 40 }, (_, at) => `${at}.js`);
  const main = names.map((name) => `import './${name}';`).join('');
  const { trace, write, at } = traced({ 'main.js': main, ...empty(...names) });
  write({ 'new.js': '', 'main.js': `${main} import './new.js';` });
  assert.deepEqual((await trace.update(['new.js', 'main.js'])).added, [at('new.js')]);
});
