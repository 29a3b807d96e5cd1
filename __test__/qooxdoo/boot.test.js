'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { needsBrowser, openPage, serve } = require('../support/browser');
const { compileJson, qooxdooProject, running } = require('./project');
const { DESKTOP, LANGUAGE, LANGUAGE_PRINTS } = require('./samples');

async function printedBy(classes, options, files) {
  const project = qooxdooProject(classes, files);
  return project.boot(await project.trace(options));
}

test('a server application boots in Node, with qx.debug on and off', async () => {
  assert.deepEqual(await printedBy(LANGUAGE), LANGUAGE_PRINTS);
  const release = LANGUAGE_PRINTS.map((line) => line.replace('debug', 'release'));
  assert.deepEqual(await printedBy(LANGUAGE, { target: 'build' }), release);
});

test('a desktop application boots in Chromium, and a click changes the page', needsBrowser, async (t) => {
  const page = await openPage(t);
  // The framework also measures each text in a hidden element.
  const label = (hasText) => page.locator('[qxselectable]:not(:has(*))', { hasText });
  const errors = [];
  page.on('pageerror', (error) => errors.push(error));
  for (const [target, theme] of [
    ['source', 'qx.theme.Simple'],
    ['build', 'qx.theme.Modern'],
  ]) {
    const project = qooxdooProject(DESKTOP, { 'compile.json': compileJson({ type: 'browser', theme }) });
    const script = (await project.trace({ target })).script();
    project.write({ 'app.js': script, 'index.html': '<!doctype html><script src="app.js"></script><body>' });
    await page.goto(`${await serve(t, project.root)}/index.html`);
    await label('Not clicked').waitFor();
    await label('Count').click();
    await label('Clicks: 1').waitFor();
  }
  assert.deepEqual(errors, []);
});

test('a defer waits for the last class, unless a definition needs it', async () => {
  const logs = (name) => `{ statics: { X: console.log("load ${name}") }, defer() { console.log("defer ${name}"); } }`;
  const classes = {
    'app.Application': running('app.Late; app.User; console.log("main");'),
    'app.Late': logs('Late'),
    'app.Needed': logs('Needed'),
    'app.User': '{ statics: { A: app.Needed.X, B: console.log("load User") } }',
  };
  const expected = ['load Late', 'load Needed', 'defer Needed', 'load User', 'defer Late', 'main'];
  assert.deepEqual(await printedBy(classes), expected);
});

test('each class has its $$dbClassInfo', async () => {
  const [printed] = await printedBy({
    'app.Application': running('console.log(JSON.stringify(app.A.$$dbClassInfo));'),
    'app.A': '{ statics: { E: qx.core.Environment.get("engine.name"), f() { return Unknown.x + qx.lang.String; } } }',
  });
  assert.deepEqual(JSON.parse(printed), {
    dependsOn: {
      'qx.core.Environment': { usage: 'dynamic', require: true, defer: 'load' },
      'qx.Class': { usage: 'dynamic', require: true },
      'qx.bom.client.Engine': { require: true },
      'qx.lang.String': {},
    },
    environment: { provided: [], required: { 'engine.name': { load: true, className: 'qx.bom.client.Engine' } } },
    unresolved: ['Unknown.x'],
  });
});

test('super is rewritten wherever it is code, and nowhere else', async () => {
  const printed = await printedBy({
    'app.Application': running(`
      qx.Class.patch(app.B, app.MLoud);
      const b = new app.B();
      console.log(b.say("hidden"), b.text(), b.native(), b.anonymous());
      b.later().then(console.log);`),
    'app.A':
      '{ extend: qx.core.Object, members: { say(word) { return "a " + word; }, async later() { return "soon"; } } }',
    'app.B': `#!/usr/bin/env node
      "use strict";
      qx.Class.define("app.B", { extend: app.A, members: {
        say(app) { return "b " + super.say( /* ) */ app); },
        text() { return "super.text() é😀"; /* super() */ },
        native() { return new (class extends Array { size() { return super.push(1); } })().size(); },
        anonymous() { return new (qx.Class.define(null, { extend: app.A, members: { say() { return super.say("c"); } } }))().say(); },
        async later() { return (await super.later.apply(this, [])) + "er"; },
      } }) // no line end`,
    'app.MLoud': 'qx.Mixin.define("app.MLoud", { members: { say(word) { return super.say(word).toUpperCase(); } } });',
  });
  assert.deepEqual(printed, ['B A HIDDEN super.text() é😀 1 a c', 'sooner']);
});

test('folding keeps the meaning of the code around it', async () => {
  const printed = await printedBy(
    {
      'app.Application': running(`
      const debug = "outer"
      qx.core.Environment.select("qx.debug", { "true": console.log, "false": app.Absent.f })(debug)
      if (!debug) if (qx.core.Environment.get("qx.debug")) console.log("inner"); else app.Absent.f(); else console.log("else");
      for (const once of [1]) if (qx.core.Environment.get("qx.aspects")) app.Absent.f();
      console.log(qx.core.Environment.get("app.count") ** 2, qx.core.Environment.get("app.object").a);`),
    },
    { environment: { 'app.count': -3, 'app.object': { a: 1 } } },
  );
  assert.deepEqual(printed, ['outer', 'else', '9 1']);
});

test('a definition may select its body', async () => {
  const classes = {
    'app.Application': running('console.log(app.Pick.NAME);'),
    'app.Pick': `qx.Class.define("app.Pick", qx.core.Environment.select("engine.name", {
      mshtml: { statics: { NAME: app.Old.NAME } }, default: { statics: { NAME: app.New.NAME } } }));`,
    'app.Old': '{ statics: { NAME: "old" } }',
    'app.New': '{ statics: { NAME: "new" } }',
  };
  assert.deepEqual(await printedBy(classes), ['new']);
});

test('a part is there when it is asked for', async () => {
  const classes = { 'app.Application': running('qx.io.PartLoader.require(["more"], () => console.log("loaded"));') };
  const parts = { boot: { include: ['app.Application'] }, more: { include: ['app.more.*'] } };
  assert.deepEqual(await printedBy(classes, {}, { 'compile.json': compileJson({ parts }) }), ['loaded']);
});

test('private names stay as they are if the target says so', async () => {
  const classes = { 'app.Application': running('console.log(Object.keys({ __own: 1 })[0]);') };
  const targets = [{ type: 'source', 'mangle-privates': false }];
  assert.deepEqual(await printedBy(classes, {}, { 'compile.json': compileJson({}, { targets }) }), ['__own']);
  assert.match((await printedBy(classes))[0], /^__own__P_\d+$/);
});

test('text from the configuration stays text', async () => {
  const text = '</script>"\'`${1}\\ $& \u2028';
  const classes = {
    'app.Application': running('console.log(qx.core.Environment.get("app.text"), qx.$$environment["app.text"]);'),
  };
  const project = qooxdooProject(classes);
  const application = await project.trace({ environment: { 'app.text': `${text}.` } });
  assert.deepEqual(project.boot(application), [`${text}. ${text}.`]);
  assert(!application.script().includes(`</script>\\"`));
});

test('what only the compiler can translate is refused by name', async () => {
  const jsx = qooxdooProject({ 'app.Application': running('\nreturn <b/>;') });
  const application = await jsx.trace();
  assert.deepEqual(application.classInfo('app.Application').dependsOn['qx.html.Jsx'], {});
  assert.throws(() => application.script(), { code: 'needs-compiler', message: /Application\.js:2:8: .*JSX/ });

  const typed = { 'source/class/app/T.ts': 'const x: number = app.Application.X;\nqx.Class.define("app.T", {});' };
  const withTypes = await qooxdooProject({}, typed).trace({ include: 'app.T' });
  assert.deepEqual(withTypes.classInfo('app.T').dependsOn['app.Application'], { load: true });
  assert.throws(() => withTypes.script(), { code: 'needs-compiler', message: /T\.ts: .*TypeScript/ });
});
