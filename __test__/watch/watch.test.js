'use strict';
const assert = require('node:assert/strict');
const { execFile } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const { describe, test } = require('node:test');
const { setTimeout } = require('node:timers/promises');
const { isDeepStrictEqual, promisify } = require('node:util');
const { traceSync, watch } = require('../..');
const { makeProject } = require('../support/project');
const { seeded } = require('../support/random');

/** Resolves with the first update after which `holds` is true. Several may come, as the disk's events are split. */
const until = (watcher, holds) => new Promise((resolve) => watcher.on('update', () => holds() && resolve()));

async function watching(t, files, entries = 'main.js', options = {}) {
  const project = makeProject(files);
  const watcher = watch(entries, { cwd: project.root, ...options });
  t.after(() => watcher.close());
  const trace = await watcher.ready;
  const order = () => trace.loadOrder().map(project.short);
  const codes = () => trace.diagnostics.map(({ code }) => code);
  return {
    ...project,
    watcher,
    trace,
    remove: (name) => fs.rmSync(project.at(name), { recursive: true, force: true }),
    rename: (from, to) => fs.renameSync(project.at(from), project.at(to)),
    untilOrder: (...expected) => until(watcher, () => isDeepStrictEqual(order(), expected)),
    untilCodes: (...expected) => until(watcher, () => isDeepStrictEqual(codes(), expected)),
  };
}

describe('watch', { timeout: 120_000 }, () => {
  test('a save updates the same trace, and tells what changed', async (t) => {
    const { watcher, trace, at, write, rename } = await watching(t, {
      'main.js': "import './a';",
      'a.js': '',
      'b.js': '',
    });
    const file = trace.getFile(at('main.js'));
    write({ draft: "import './b';" });
    rename('draft', 'main.js');
    const [changes, given] = await once(watcher, 'update');
    assert.deepEqual(changes, { added: [at('b.js')], removed: [at('a.js')], changed: [at('main.js')] });
    assert.equal(given, trace);
    assert.equal(trace.getFile(at('main.js')), file);
  });

  test('saves by renaming, or by moving the old file away, keep being seen', async (t) => {
    const { write, rename, remove, untilOrder } = await watching(t, { 'main.js': '', 'a.js': '', 'b.js': '' });
    for (let round = 0; round < 2; round++) {
      write({ 'main.js.tmp': "import './a';" });
      rename('main.js.tmp', 'main.js');
      await untilOrder('a.js', 'main.js');
      rename('main.js', 'main.js~');
      write({ 'main.js': "import './b';" });
      remove('main.js~');
      await untilOrder('b.js', 'main.js');
    }
  });

  test('a half-finished edit is a diagnostic, and the next save clears it', async (t) => {
    const { write, untilCodes } = await watching(t, { 'main.js': "import './a';", 'a.js': '' });
    write({ 'main.js': "import { x from './a';" });
    await untilCodes('syntax');
    write({ 'main.js': "import './ab';" });
    await untilCodes('missing');
    write({ 'main.js': "import './a';" });
    await untilCodes();
  });

  test('a missing file appears in new folders, is shadowed, and changes', async (t) => {
    const { write, untilOrder } = await watching(t, { 'main.js': "require('./x/y/z');", 'a.js': '' });
    write({ 'x/y/z/index.js': '' });
    await untilOrder('x/y/z/index.js', 'main.js');
    write({ 'x/y/z.js': '' });
    await untilOrder('x/y/z.js', 'main.js');
    write({ 'x/y/z.js': "require('../../a');" });
    await untilOrder('a.js', 'x/y/z.js', 'main.js');
  });

  test('installing a package, and editing its package.json or a tsconfig, changes what names lead to', async (t) => {
    const { write, untilOrder } = await watching(t, { 'main.ts': "import 'pkg';", 'own.ts': '' }, 'main.ts');
    const pkg = 'node_modules/pkg';
    write({ [`${pkg}/package.json`]: { main: 'a.js' }, [`${pkg}/a.js`]: '', [`${pkg}/b.js`]: '' });
    await untilOrder(`${pkg}/a.js`, 'main.ts');
    write({ [`${pkg}/package.json`]: { main: 'b.js' } });
    await untilOrder(`${pkg}/b.js`, 'main.ts');
    write({ 'tsconfig.json': { compilerOptions: { paths: { pkg: ['./own.ts'] } } } });
    await untilOrder('own.ts', 'main.ts');
    write({ 'tsconfig.json': {} });
    await untilOrder(`${pkg}/b.js`, 'main.ts');
  });

  test('a glob gains and loses entries, and a deleted entry may come back', async (t) => {
    const { write, remove, untilOrder } = await watching(t, { 'main.js': '', 'src/a.js': '' }, [
      'main.js',
      'src/**/*.js',
    ]);
    write({ 'src/deep/b.js': '' });
    await untilOrder('main.js', 'src/a.js', 'src/deep/b.js');
    remove('src');
    remove('main.js');
    await untilOrder();
    write({ 'main.js': '', 'src/c.js': '' });
    await untilOrder('main.js', 'src/c.js');
  });

  test('a folder that is replaced stays watched, by every watcher', async (t) => {
    const files = { 'main.js': "import './src/deep/a';", 'src/deep/a.js': '', 'b.js': '', 'c.js': '' };
    const { root, at, write, remove, rename, watcher } = await watching(t, files);
    const second = watch('main.js', { cwd: root });
    t.after(() => second.close());
    await second.ready;
    const bothSee = (name) =>
      Promise.all([watcher, second].map((one) => until(one, () => one.trace.hasFile(at(name)))));
    for (const clear of [() => remove('src'), () => rename('src', 'old')]) {
      clear();
      write({ 'src/deep/a.js': "import '../../b';" });
      await bothSee('b.js');
      write({ 'src/deep/a.js': "import '../../c';" });
      await bothSee('c.js');
    }
  });

  test('a file behind a link is watched where it really is', async (t) => {
    const elsewhere = makeProject({ 'index.js': '', 'part.js': '' });
    const { at, watcher, trace } = await watching(t, { 'main.js': "import './linked';" });
    fs.symlinkSync(elsewhere.root, at('linked'), 'junction');
    await until(watcher, () => trace.hasFile(elsewhere.at('index.js')));
    elsewhere.write({ 'index.js': "import './part';" });
    await until(watcher, () => trace.hasFile(elsewhere.at('part.js')));
  });

  test('a dangling link’s target appears in folders that are yet to be made, goes, and returns', async (t) => {
    for (const entry of ['main.js', 'src/*.js']) {
      const { at, root, write } = makeProject({ 'main.js': "import './src/link.js';", 'src/a.js': '', 'far/x': '' });
      fs.symlinkSync('../far/away/target.js', at('src/link.js'));
      const watcher = watch(entry, { cwd: root });
      t.after(() => watcher.close());
      const trace = await watcher.ready;
      for (const gone of ['far/away/target.js', 'far']) {
        // Until then, whatever is recent is read again anyway.
        await setTimeout(120);
        write({ 'far/away/target.js': '' });
        await until(watcher, () => trace.hasFile(at('far/away/target.js')));
        fs.rmSync(at(gone), { recursive: true });
        await until(watcher, () => !trace.hasFile(at('far/away/target.js')));
      }
    }
  });

  test('a link on the way to another is pointed elsewhere', async (t) => {
    const store = makeProject({ 'one/index.js': '', 'two/index.js': '', 'links/x': '' });
    const { at, watcher, trace } = await watching(t, { 'main.js': "import './linked';" });
    fs.symlinkSync(store.at('links/current'), at('linked'), 'junction');
    for (const version of ['one', 'two']) {
      await setTimeout(120);
      fs.rmSync(store.at('links/current'), { force: true });
      fs.symlinkSync(store.at(version), store.at('links/current'), 'junction');
      await until(watcher, () => trace.hasFile(store.at(`${version}/index.js`)));
    }
  });

  test('a burst such as a branch switch ends at the graph of a fresh trace', async (t) => {
    const { below } = seeded(3);
    const name = (index) => `d${index % 7}/f${index}.js`;
    const branch = () => {
      const imports = () => [0, 1, 2].map(() => `import '../${name(below(150))}';`).join('\n');
      return Object.fromEntries([0, ...Array.from({ length: 200 }, () => below(150))].map((i) => [name(i), imports()]));
    };
    const { root, write, remove, watcher, trace } = await watching(t, branch(), name(0));
    const outline = (of) => [of.loadOrder().map((file) => [file, of.edgesOf(file)]), of.diagnostics];
    for (let round = 0; round < 3; round++) {
      for (let folder = round; folder < 7; folder += 2) remove(`d${folder}`);
      write(branch());
      const expected = outline(traceSync(name(0), { cwd: root }));
      await until(watcher, () => isDeepStrictEqual(outline(trace), expected));
    }
  });

  test('an update that cannot run is an error event, and the next save catches up', async (t) => {
    const files = (name) => name !== 'bad.js' || assert.fail('no');
    const project = await watching(t, { 'main.js': '', 'a.js': '', 'bad.js': '' }, 'main.js', { files });
    project.watcher.on('error', () => {});
    project.write({ 'main.js': "import './bad';" });
    assert.equal((await once(project.watcher, 'error'))[0].code, 'callback-failed');
    project.write({ 'main.js': "import './a';" });
    await project.untilOrder('a.js', 'main.js');
  });

  test('a start that fails is told by ready, and to error listeners', async () => {
    const { root } = makeProject();
    await assert.rejects(watch('gone.js', { cwd: root }).ready, { code: 'no-entry' });
    const [error] = await once(watch('gone.js', { cwd: root, thorogh: true }), 'error');
    assert.match(error.message, /Did you mean 'thorough'/);
  });

  test('the process ends by itself after close or abort, and no event follows', async () => {
    const { root } = makeProject({ 'main.js': '' });
    const script = `
      const { watch } = require(${JSON.stringify(require.resolve('../..'))});
      const save = () => require('node:fs').appendFileSync('main.js', ';');
      watch('main.js').on('ready', () => console.log('too late')).close();
      const controller = new AbortController();
      const aborted = watch('main.js', { signal: controller.signal });
      const closed = watch('main.js');
      Promise.all([aborted.ready, closed.ready]).then(() => {
        closed.once('update', async () => {
          for (const watcher of [aborted, closed]) watcher.on('update', () => console.log('too late'));
          save();
          controller.abort();
          await closed.close();
          console.log('closed');
        });
        save();
      });`;
    const { stdout, stderr } = await promisify(execFile)(process.execPath, ['-e', script], { cwd: root });
    assert.deepEqual([stdout, stderr], ['closed\n', '']);
  });
});
