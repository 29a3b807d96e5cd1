'use strict';
const assert = require('node:assert/strict');
const { EventEmitter, on } = require('node:events');
const fs = require('node:fs');
const { describe, test } = require('node:test');
const { traceSync } = require('../..');
const { updateBaseline } = require('../../lib/check');
const deptree = require('../../lib/plugins/vite');
const { makeProject } = require('../support/project');
const { BREAKING, HARMLESS, RULES } = require('./samples');
const { BUILDERS } = require('./vite-support');

const places = (warnings) => warnings.map((text) => text.match(/^\S+?:\d+/)?.[0] ?? text);

/** Builds, and gives the plugin's warnings with the traced files. */
async function traced(build, project, { plugins = [], ...more } = {}, options = {}) {
  let files;
  const onTrace = (trace) => (files = trace.getFiles().map(project.short).sort());
  const warnings = await build(project, [...plugins, deptree({ cwd: project.root, onTrace, ...options })], more);
  return { warnings, files };
}

for (const [name, build] of Object.entries(BUILDERS)) {
  describe(name, () => {
    test('warns of a cycle and an early read, and with `breaking` of the harmful cycle alone', async () => {
      const project = makeProject({ 'main.js': "import './a.js';\nimport './c.js';", ...HARMLESS, ...BREAKING });
      const all = (await traced(build, project)).warnings.join('\n');
      assert.match(all, /^[ab]\.js:1:8: Cycle of 2 files: a\.js → b\.js → a\.js/m);
      assert.match(all, /^d\.js:2:13: 'size' is read before c\.js/m);
      const { warnings } = await traced(build, project, {}, { breaking: true });
      assert.equal(warnings.length, 2);
      assert.doesNotMatch(warnings.join(), /a\.js/);
    });

    test('fails with every error, and still writes the graph', async () => {
      const project = makeProject({
        'main.js': "import './a.js';\nimport './secret.js';",
        'secret.js': '',
        ...HARMLESS,
      });
      const options = { failOnError: true, rules: RULES };
      await assert.rejects(traced(build, project, {}, options), /Cycle of 2 files.*main\.js:2:8: .*no-secret/s);
      assert.equal(fs.existsSync(project.at('dist')), false);
      await assert.rejects(traced(build, project, {}, { ...options, emit: 'graph.json' }), /no-secret/);
      assert.deepEqual(fs.readdirSync(project.at('dist')), ['graph.json']);
    });

    test('the baseline forgives what it lists and nothing new, and a sound build gets its graph', async () => {
      const project = makeProject({ 'main.js': "import './a.js';", ...HARMLESS });
      updateBaseline(traceSync('main.js', { cwd: project.root }));
      const options = { failOnError: true, emit: 'graph.mmd' };
      assert.deepEqual((await traced(build, project, {}, options)).warnings, []);
      assert.match(fs.readFileSync(project.at('dist/graph.mmd'), 'utf8'), /^flowchart/);
      project.write({ 'b.js': "import './a.js';\nimport './main.js';" });
      await assert.rejects(traced(build, project, {}, options), /b\.js:2:8: The import of main\.js is new/);
    });

    test("takes the host's word on aliases, externals and virtual modules", async () => {
      const project = makeProject({
        'main.js': "import '~one';\nimport './outside.js';\nimport 'virtual:routes';",
        'one.js': "import '~two';",
        'two.js': "import '~one';",
        'outside.js': "import './main.js';",
        ...HARMLESS,
      });
      const helper = {
        name: 'helper',
        resolveId: (id) =>
          id.startsWith('~') ? project.at(`${id.slice(1)}.js`) : id === 'virtual:routes' ? '\0routes' : null,
        load: (id) => (id === '\0routes' ? `import ${JSON.stringify(project.at('a.js'))}` : null),
      };
      const { warnings, files } = await traced(build, project, { plugins: [helper], external: [/outside/] });
      assert.deepEqual(files, ['a.js', 'b.js', 'main.js', 'one.js', 'two.js']);
      assert.deepEqual(
        warnings.map((text) => text.match(/Cycle of 2 files: (\w+)/)[1]),
        ['a', 'one'],
      );
    });

    test('says so when no entry leads to a file', async () => {
      const empty = { name: 'empty', resolveId: () => '\0empty', load: (id) => (id === '\0empty' ? 'f()' : null) };
      const { warnings } = await traced(build, makeProject(), { plugins: [{ ...empty, enforce: 'pre' }] });
      assert.match(warnings.join(), /nothing was checked/);
    });
  });
}

for (const name of ['vite', 'vite-6']) {
  test(`${name} starts from its page, with its aliases, queries and public files`, async () => {
    const project = makeProject({
      'package.json': {},
      'web/index.html': '<link rel="icon" href="/icon.svg"><script type="module" src="/src/main.ts"></script>',
      'web/as-is/icon.svg': '<svg/>',
      'web/src/main.ts': "import '@/a';\nimport '#old/b';\nimport type { T } from './gone';\nimport 'pkg';",
      'web/src/a.ts': "import text from './note.txt?raw';\nimport '@/look.css';\nconsole.log(text);",
      'web/src/note.txt': '',
      'web/src/look.css': 'a { background: url(/icon.svg) }',
      'web/new/b.ts': "import '../src/main';",
      'node_modules/pkg/package.json': { main: 'index.js' },
      'node_modules/pkg/index.js': "import './index.js';",
    });
    let files;
    const plugin = deptree({ failOnError: false, onTrace: (trace) => (files = trace.getFiles().map(project.short)) });
    const alias = [
      { find: '@', replacement: '/src' },
      { find: /^#old\/(.*)/, replacement: project.at('web/new/$1') },
    ];
    const warnings = await BUILDERS[name]({ root: project.at('web') }, [plugin], {
      input: null,
      publicDir: 'as-is',
      resolve: { alias },
    });
    assert.deepEqual(files.sort(), [
      'web/index.html',
      'web/new/b.ts',
      'web/src/a.ts',
      'web/src/look.css',
      'web/src/main.ts',
      'web/src/note.txt',
    ]);
    assert.equal(warnings.length, 2, warnings.join('\n'));
    assert.match(warnings.join('\n'), /Cycle of 2 files: web\/src\/main\.ts → web\/new\/b\.ts/);
    assert.ok(places(warnings).includes('web/src/main.ts:3'));
  });
}

test('a wrong option is an error, and a rules file that was only found is a warning', async () => {
  assert.throws(() => deptree({ emit: 'graph.png' }), /deptree: emit must be/);
  const project = makeProject({ 'main.js': 'f()', '.dependency-cruiser.json': { forbiden: [] } });
  await assert.rejects(traced(BUILDERS.rollup, project, {}, { breakng: true }), /Did you mean 'breaking'/);
  await assert.rejects(traced(BUILDERS.rollup, project, {}, { rules: '.dependency-cruiser.json' }), /forbiden/);
  assert.match((await traced(BUILDERS.rollup, project)).warnings.join(), /^No rules are checked.*forbiden/);
});

for (const name of ['rollup', 'rolldown']) {
  test(`${name} --watch keeps one trace`, { timeout: 60_000 }, async (t) => {
    const project = makeProject({ 'main.js': "import './a.js';", ...HARMLESS, 'b.js': '' });
    const events = new EventEmitter();
    const checks = on(events, 'checked');
    const onTrace = (trace, findings) => events.emit('checked', trace, findings);
    const plugins = [deptree({ cwd: project.root, onTrace })];
    const config = { input: project.at('main.js'), output: { dir: project.at('dist') }, plugins, onLog() {} };
    const watcher = (await import(name)).watch(config);
    t.after(() => watcher.close());
    const [first, none] = (await checks.next()).value;
    assert.deepEqual(none, []);
    // A watcher does not say when it is ready.
    const saving = setInterval(() => project.write({ 'b.js': HARMLESS['b.js'] }), 200);
    t.after(() => clearInterval(saving));
    for await (const [trace, findings] of checks) {
      assert.equal(trace, first);
      if (findings.some(({ kind }) => kind === 'cycle')) break;
    }
  });
}
