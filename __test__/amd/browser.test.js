'use strict';
// Converted code under the real loader. Node would fetch a lost dependency on the spot; a browser with `async: 1` cannot.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { cliProject } = require('../cli/run');
const { needsBrowser, openPage, serve } = require('../support/browser');
const { installed } = require('../support/project');

const TEMPLATE = `<p title='"a" \\ b'>\u2028</script></p>`;
const PAGE = `<!doctype html><script>
  var dojoConfig = { async: 1, locale: 'de', baseUrl: '/out/', packages: [
    { name: 'dojo', location: '/dojo' }, { name: 'dijit', location: '/dijit' }, 'dojox', 'app'] };
</script><script src="/dojo/dojo.js"></script><body></body>`;

function convertedSite() {
  const packages = [{ name: 'dojox', location: installed('dojox-1.6') }, 'dojo', 'dijit', 'app'];
  const project = cliProject({
    'app.profile.js': `var profile = ${JSON.stringify({ packages, internStrings: true })};`,
    'index.html': PAGE,
    // dojox 1.6 has no main module.
    'out/dojox/main.js': 'define(["dojo/_base/kernel"], function (dojo) { return dojo.dojox; });',
    'app/t.html': TEMPLATE,
    'app/yes.js': 'dojo.provide("app.yes"); app.ran.push("yes");',
    'app/no.js': 'dojo.provide("app.no"); app.ran.push("no");',
    'app/local.js': 'dojo.provide("app.local"); app.ran.push("local");',
    'app/browser.js': 'dojo.provide("app.browser"); app.ran.push("browser");',
    'app/start.js': `dojo.provide("app.start");
      dojo.loadInit(function () { dojo.setObject("app.ran", ["init"]); });
      var isWanted = true;
      dojo.requireIf(dojo.isBrowser, "app.yes");
      dojo.requireIf(!dojo.isBrowser, "app.no");
      dojo.requireIf(isWanted, "app.local");
      dojo.platformRequire({ browser: ["app.browser"], rhino: ["app.no"] });
      dojo.require("dojox.collections.Dictionary");
      dojo.require("dojox.data.demos.widgets.FileView");
      dojo.requireLocalization("dojox.widget", "Wizard");
      app.template = dojo.cache("app", "t.html");`,
  });
  for (const name of ['dojo', 'dijit']) fs.symlinkSync(installed(name), project.at(name), 'junction');
  assert.match(project.cli('dojo', 'app.profile.js', '--out', 'out').stdout, /Wrote \d{4} files/);
  return project;
}

/** Loads the application, and gives what it made or the loader's error. */
async function run(page, url) {
  await page.goto(`${url}/index.html`);
  return page.evaluate(
    () =>
      new Promise((resolve) => {
        window.addEventListener('error', ({ message }) => resolve({ error: message }));
        require.on('error', (error) => resolve({ error: String(error.message ?? error) }));
        require(['app/start'], () => {
          try {
            const view = new dojox.data.demos.widgets.FileView({ name: 'x' });
            resolve({
              ran: app.ran,
              template: app.template,
              entries: new dojox.collections.Dictionary().count,
              shown: view.nameNode.textContent.trim(),
              next: dojo.i18n.getLocalization('dojox.widget', 'Wizard').next,
            });
          } catch ({ message }) {
            resolve({ error: message });
          }
        });
      }),
  );
}

test('converted dojox 1.6 runs under the asynchronous loader', needsBrowser, async (t) => {
  const { root, at } = convertedSite();
  const [page, url] = [await openPage(t), await serve(t, root)];
  const fetched = [];
  page.on('request', (request) => fetched.push(new URL(request.url()).pathname));

  const ran = ['init', 'yes', 'local', 'browser'];
  assert.deepEqual(await run(page, url), { ran, template: TEMPLATE, entries: 0, shown: 'x', next: 'Weiter' });
  assert.deepEqual(
    fetched.filter((file) => /\.html$|\/no\.js$/.test(file)),
    ['/index.html'],
  );

  await t.test('and not once a dependency is taken out of a vector', async () => {
    const file = at('out/dojox/collections/Dictionary.js');
    fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(',"dojo/require!dojox/collections/_base"', ''));
    const code = 'require(["dojox/collections/Dictionary"], () => done(typeof dojox.collections.DictionaryEntry))';
    await page.goto(`${url}/index.html`);
    assert.equal(await page.evaluate(`new Promise((done) => ${code})`), 'undefined');
  });
});
