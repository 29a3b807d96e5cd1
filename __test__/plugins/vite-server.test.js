'use strict';
const assert = require('node:assert/strict');
const { EventEmitter, on } = require('node:events');
const fs = require('node:fs');
const { describe, test } = require('node:test');
const deptree = require('../../lib/plugins/vite');
const { needsBrowser, openPage } = require('../support/browser');
const { makeProject } = require('../support/project');
const { HARMLESS, RULES } = require('./samples');
const { collecting } = require('./vite-support');

const PAGE = { 'index.html': '<script type="module" src="/main.js"></script>' };

async function serving(t, name, files, options, more) {
  const project = makeProject(files);
  const events = new EventEmitter();
  const checks = on(events, 'checked');
  const traces = new Set();
  function onTrace(trace, findings) {
    traces.add(trace);
    // The logger is told once this has returned.
    setImmediate(() => events.emit('checked', findings));
  }
  const { said, others, logger } = collecting((text, level) => level === 'info' && events.emit('checked', text));
  const server = await (await import(name)).createServer({
    ...{ root: project.root, configFile: false, customLogger: logger, server: { host: '127.0.0.1', port: 0 } },
    ...more?.(project),
    plugins: [deptree({ onTrace, ...options })],
  });
  t.after(() => server.close());
  await server.listen();

  /** Makes an edit until a check shows it, since a watcher does not say when it is ready. */
  async function until(holds, edit = () => {}) {
    edit();
    const again = setInterval(edit, 500).unref();
    try {
      for (;;) {
        const [findings] = (await checks.next()).value;
        if (holds(findings)) return findings;
      }
    } finally {
      clearInterval(again);
    }
  }
  const untilKinds = (kinds, files) =>
    until((findings) => `${findings.map?.(({ kind }) => kind)}` === kinds, files && (() => project.write(files)));
  return { ...project, server, url: server.resolvedUrls.local[0], said, others, traces, until, untilKinds };
}

for (const name of ['vite', 'vite-6']) {
  describe(`the dev server of ${name}`, { timeout: 60_000 }, () => {
    test('follows edits on one trace, and says each finding once', async (t) => {
      const files = { ...PAGE, 'main.js': "import '~/a';", 'a.js': '', 'b.js': "import '~/a';" };
      const alias = ({ root }) => ({ resolve: { alias: [{ find: /^~/, replacement: root }] } });
      const { said, others, traces, url, at, untilKinds } = await serving(
        t,
        name,
        files,
        { emit: 'graph.json' },
        alias,
      );
      await untilKinds('');
      await untilKinds('cycle', { 'a.js': "import '~/b';" });
      await untilKinds('diagnostic,cycle', { 'a.js': "\nimport '~/b';\nimport './new.js';" });
      assert.deepEqual(
        said.warn.map((text) => text.match(/Cycle|new\.js/)[0]),
        ['Cycle', 'new.js'],
      );
      assert.equal((await (await fetch(`${url}graph.json`)).json()).cycles.length, 1);

      await untilKinds('cycle', { 'new.js': '' });
      fs.rmSync(at('b.js'));
      await untilKinds('diagnostic');
      assert.deepEqual([traces.size, said.error, others], [1, [], []]);
    });

    test('with no page, checks what is asked for', async (t) => {
      const { server, until, untilKinds } = await serving(t, name, { 'server.js': "import './a.js';", ...HARMLESS });
      await until((text) => /nothing is checked yet/.test(text));
      await server.ssrLoadModule('/server.js');
      await untilKinds('cycle');
    });
  });
}

test('takes up rules from a new config file, and shows errors over the page', {
  ...needsBrowser,
  timeout: 60_000,
}, async (t) => {
  const files = { ...PAGE, 'main.js': "import './secret.js';", 'secret.js': '' };
  const { url, said, untilKinds } = await serving(t, 'vite', files, { failOnError: true });
  await untilKinds('');
  await untilKinds('rule', { 'deptree.config.json': { check: { rules: RULES } } });
  assert.match(said.error.join(), /no-secret/);

  const page = await openPage(t);
  await page.goto(url);
  await page.getByText('no-secret').waitFor();
  await untilKinds('', { 'deptree.config.json': {} });
  await page.locator('vite-error-overlay').waitFor({ state: 'detached' });
});
