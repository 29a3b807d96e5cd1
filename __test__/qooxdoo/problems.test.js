'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { traceSync } = require('../..');
const { traceApplication } = require('../../lib/systems/qooxdoo');
const { makeProject } = require('../support/project');
const { compileJson, library, problemsOf, projectFiles, qooxdooProject, running } = require('./project');

const traceAll = (classes, files) => qooxdooProject(classes, files).trace({ include: 'app.*' });

test('a load cycle is reported with the line of each step', async () => {
  const application = await traceAll({
    'app.A': '{\nextend: app.B }',
    'app.B': '{\n\nextend: app.Base }',
    'app.Base': '{ extend: qx.core.Object, construct() { app.C.f(); } }',
    'app.C': '/**\n\n\n * @require(app.A)\n */\nqx.Class.define("app.C", {});',
  });
  assert.deepEqual(problemsOf(application), ['A.js:2 load-cycle']);
  assert.equal(
    application.diagnostics[0].message,
    'No order can load these classes: app.A needs app.B (line 2); ' +
      'app.B needs app.C (line 3, through the constructor of the class named there); app.C needs app.A (line 4)',
  );
  assert.equal(application.cycles().length, 1);
});

test('each hint that the compiler would drop is a warning with its cause', async () => {
  const source = `/**
    * @require(app.B#f)
    * @require(app.B, app.C)
    * @use(app.Missing)
    * @use(app.B) because
    * @ignore(Foo) because
    * @require(app.B)
    */
    qx.Class.define("app.A", {
      /** @use(app.B) */
      extend: qx.core.Object,
      members: { f() {
        /* @use(app.B) */
        if (qx.core.Environment.get("qx.aspects")) { /** @use(app.B) */ f(); }
        return "/** @use(app.Missing) */";
      } },
    });`;
  const { diagnostics } = await traceAll({ 'app.A': source, 'app.B': '{}' });
  assert(diagnostics.every(({ code, severity }) => code === 'dropped-hint' && severity === 'warning'));
  assert.deepEqual(
    diagnostics.map(({ line, message }) => `${line} ${message.split(': ')[1].split(' ').slice(0, 4).join(' ')}`),
    [
      '2 it must name a',
      '3 it must name one',
      '4 no library has such',
      '5 nothing may follow it',
      '6 nothing may follow it',
      '10 it must stand in',
      '13 its comment must open',
    ],
  );
});

test("unresolved names are warnings in the user's classes, but not in installed packages", async () => {
  const sloppy = (name) =>
    `/** @require(nothing.Here) */ qx.Class.define("${name}", { statics: { f() { Foo.bar(); } } });`;
  const application = await traceAll(
    {
      'app.A':
        '{ extend: app.Typo, statics: { f() {\nFoo.bar(); Foo.bar(); Known.x; process.exit(); extra.A;\nqxWeb("a"); } } }',
    },
    {
      ...library('extra', { 'extra.A': sloppy('extra.A') }, { folder: 'qx_packages/extra' }),
      'qx-lock.json': { libraries: [{ path: 'qx_packages\\extra' }] },
      'compile.json': compileJson({}, { ignores: ['Known'] }),
    },
  );
  assert.deepEqual(problemsOf(application), ['A.js:1 unresolved', 'A.js:2 unresolved', 'A.js:3 unseen-class']);
  assert.deepEqual(application.classInfo('app.A').unresolved, ['app.Typo', 'Foo.bar']);
  assert.deepEqual(application.classInfo('extra.A').unresolved, ['Foo.bar']);
});

test('a faulty class is reported, the others are still analysed, and no script is made', async () => {
  const application = await traceAll({
    'app.Broken': 'qx.Class.define("app.Broken", {\n  extend: ,\n});',
    'app.Computed': '{ extend: pick(app.Fine) }',
    'app.Deep': `qx.Class.define("app.Deep", { statics: { a: ${'['.repeat(5000)} } });`,
    'app.Empty': '',
    'app.Fine': '{ extend: qx.data.Array }',
    'app.Misnamed': 'qx.Class.define("app.Other", {});',
  });
  assert.deepEqual(problemsOf(application), [
    'Broken.js:2 syntax',
    'Computed.js:1 invalid-extend',
    'Computed.js:1 unresolved',
    'Deep.js:1 too-deep',
    'Empty.js no-definition',
    'Misnamed.js wrong-name',
  ]);
  assert.equal(application.classInfo('app.Fine').extends, 'qx.data.Array');
  assert(application.classes().includes('app.Broken'));
  assert.throws(() => application.script(), { code: 'syntax', message: /Broken\.js:2:11: / });
});

test('an unknown application class, theme, inclusion or library is blamed on compile.json', async () => {
  const config = compileJson(
    { class: 'app.Typo', theme: 'app.Theme', include: ['app.No'] },
    { libraries: ['.', 'gone'] },
  );
  const application = await traceAll({}, { 'compile.json': config });
  assert.deepEqual(problemsOf(application), Array(4).fill('compile.json missing'));
  assert.match(application.diagnostics.map(({ message }) => message).join(), /gone.*'app.Typo'.*'app.Theme'.*'app.No'/);
  assert(application.classes().includes('app.Application'));
});

test('with no class to start from, the call fails and says why', async () => {
  const project = qooxdooProject({}, { 'compile.json': compileJson({ class: 'app.Typo' }) });
  await assert.rejects(project.trace(), { code: 'missing', message: /compile\.json: .*application class 'app.Typo'/ });
});

test('a broken Manifest.json or qx-lock.json is reported, and the classes are still analysed', async () => {
  for (const [name, text] of [
    ['Manifest.json', '{\n"provides": oops }'],
    ['Manifest.json', '{\n"provides": {} }'],
    ['qx-lock.json', '{\n"libraries": 1 }'],
  ]) {
    const project = qooxdooProject({ 'app.Application': running('app.A;'), 'app.A': '{}' }, { [name]: text });
    for (const traced of [await project.trace(), traceSync(project.pathOf('app.Application'))]) {
      assert.deepEqual(problemsOf(traced), [`${name}:2 syntax`]);
      assert(traced.hasFile(project.pathOf('app.A')));
    }
  }
});

test('a missing framework is one error, not a warning for each of its classes', async () => {
  const { root } = makeProject(projectFiles({}));
  const application = await traceApplication(root, { cwd: root });
  assert.deepEqual(problemsOf(application), ['compile.json missing']);
  assert.match(application.diagnostics[0].message, /install @qooxdoo\/framework/);
});

test('a call that cannot run names what is wrong', async () => {
  const project = qooxdooProject({}, { 'broken.json': '{\n"applications": [{}] }', 'none.json': '{}' });
  const wrong = (message) => ({ code: 'invalid-argument', message });
  await assert.rejects(project.trace({ application: 'x' }), wrong(/no application 'x'; choose from app/));
  await assert.rejects(project.trace({ target: 'x' }), wrong(/no target of type 'x'; choose from source, build/));
  await assert.rejects(project.trace({ type: 'deno' }), wrong(/deno/));
  await assert.rejects(project.trace({ exlude: [] }), wrong(/Did you mean 'exclude'/));
  await assert.rejects(traceApplication(), wrong(/compile\.json/));
  await assert.rejects(traceApplication({ libraries: [project.root] }), wrong(/application/));
  await assert.rejects(
    traceApplication({ libraries: [project.at('source')], application: 'a' }),
    wrong(/Manifest\.json/),
  );
  await assert.rejects(traceApplication(project.at('source')), { code: 'no-entry' });
  await assert.rejects(traceApplication(project.at('none.json')), { code: 'no-entry', message: /no applications/ });
  await assert.rejects(traceApplication(project.at('broken.json')), {
    code: 'syntax',
    message: /broken\.json:2:.*class/,
  });
});
