'use strict';
// An application, or a lone class, as an ordinary trace.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { Trace, analyze, trace, traceSync } = require('../..');
const { traceApplication } = require('../../lib/systems/qooxdoo');
const { makeProject } = require('../support/project');
const { seeded } = require('../support/random');
const { FRAMEWORK, compileJson, fileOf, library, problemsOf, qooxdooProject, running } = require('./project');

const namesOf = (traced, files) => files.map((file) => traced.getFile(file).name);
const own = (names) => names.filter((name) => !name.startsWith('qx'));
const brief = ({ specifier, kind, when, line }) => `${line} ${when} ${kind} ${specifier}`;

test("in the example of qooxdoo's manual, qx.data.Array is lazy and qx.bom.client.Engine is load", async () => {
  const project = qooxdooProject({
    'app.Example': `{
      extend: qx.core.Object,
      implement: [qx.data.IListData],
      members: { someMethod() { new qx.data.Array(); } },
      statics: { IS_MSIE: qx.core.Environment.get("engine.name") == "mshtml" },
    }`,
  });
  const file = project.pathOf('app.Example');
  const traced = await trace(file);
  assert.deepEqual(traced.edgesOf(file).map(brief), [
    '1 load define qx.Class',
    '2 load extend qx.core.Object',
    '3 load implement qx.data.IListData',
    '4 lazy symbol qx.data.Array',
    '5 load environment qx.core.Environment',
    '5 load environment qx.bom.client.Engine',
  ]);
  assert.equal(traced.getFile(file).format, 'qooxdoo');
  assert.deepEqual(traced.diagnostics, []);
  const eager = namesOf(traced, traced.loadOrder({ lazy: false }));
  assert(eager.includes('qx.bom.client.Engine') && !eager.includes('qx.data.Array'));
  assert.deepEqual(analyze(fs.readFileSync(file), { path: file }).edges, traced.edgesOf(file));
});

test('the queries of a trace work on an application', async () => {
  const project = qooxdooProject({
    'app.Application': running('new app.Child();'),
    'app.Child': '{\nextend: app.Parent }',
    'app.Parent': '{ extend: qx.core.Object, construct() { app.Tool.f(); } }',
    'app.Tool': '{ statics: { f() { return app.Child; } } }',
    'app.Unused': '{}',
  });
  const application = await project.trace();
  const names = (files) => namesOf(application, files);
  assert(application instanceof Trace);
  assert.deepEqual(own(application.classes()), ['app.Application', 'app.Parent', 'app.Tool', 'app.Child']);
  assert.deepEqual(names(application.why(project.pathOf('app.Parent'))), [
    'app.Application',
    'app.Child',
    'app.Parent',
  ]);
  assert.deepEqual(names(application.affected([project.pathOf('app.Tool')])).sort(), own(application.classes()).sort());
  assert.deepEqual(application.cycles(), []);
  assert.equal(application.edgesOf(project.pathOf('app.Child')).map(brief).at(-1), '2 load constructor app.Tool');
  assert.equal(application.classInfo('app.Unused').extends, null);
  assert.throws(() => application.classInfo('app.Nowhere'), { code: 'unknown-class' });
  assert.deepEqual(traceSync(project.at('compile.json')).loadOrder(), application.loadOrder());
  assert.deepEqual(application.clone().classes(), application.classes());
});

test('a lone class is read with the libraries and the environment of its compile.json', () => {
  const files = {
    ...library('other', { 'other.On': '{}', 'other.Off': '{}' }, { folder: 'libs/other' }),
    'compile.json': compileJson({}, { libraries: ['.', 'libs/other'], environment: { 'app.on': true } }),
    'tool.js': 'require("node:fs");',
  };
  const code = 'if (qx.core.Environment.get("app.on")) other.On; else other.Off;';
  const project = qooxdooProject({ 'app.A': running(code) }, files);
  const traced = traceSync([project.pathOf('app.A'), project.at('tool.js')]);
  assert.deepEqual(own(namesOf(traced, traced.loadOrder()).filter(Boolean)), ['app.A', 'other.On']);
  assert.equal(traced.getFile(project.at('tool.js')).format, 'javascript');
});

test("other tools' Manifest.json and compile.json are left alone", () => {
  const project = makeProject({ 'Manifest.json': { name: 'x' }, 'compile.json': { flags: [] }, 'src/a.js': 'qx.A;' });
  const traced = traceSync([project.at('src/a.js'), project.at('compile.json')]);
  assert.deepEqual(
    traced.getFiles({ objects: true }).map((file) => file.format),
    ['javascript', 'json'],
  );
  assert.deepEqual(traced.diagnostics, []);
});

test('the default application is traced unless another is named, and a plain trace takes all', async () => {
  const config = compileJson();
  config.applications.push({ name: 'second', class: 'app.Second', type: 'node', theme: '', default: true });
  const text = `// comments\n${JSON.stringify(config).replace(/}$/, ', /* and a trailing comma */ }')}`;
  const project = qooxdooProject({ 'app.Second': running('') }, { 'compile.json': text });
  assert.deepEqual(own((await traceApplication(project.root)).classes()), ['app.Second']);
  assert.deepEqual(own((await project.trace({ application: 'app' })).classes()), ['app.Application']);
  const all = traceSync(project.at('compile.json'));
  assert.deepEqual(own(namesOf(all, all.loadOrder())), ['app.Second', 'app.Application']);
});

test('a target made for an application is preferred, and the build target folds qx.debug', async () => {
  const code = 'if (qx.core.Environment.get("qx.debug")) app.Debug; if (qx.core.Environment.get("app.on")) app.On;';
  const config = compileJson({}, { environment: { 'app.on': false } });
  config.targets.push({ type: 'build', 'application-types': ['node'], environment: { 'app.on': true } });
  const project = qooxdooProject(
    { 'app.Application': running(code), 'app.Debug': '{}', 'app.On': '{}' },
    { 'compile.json': config },
  );
  const classesOf = async (options) => own((await project.trace(options)).classes()).slice(1);
  assert.deepEqual(await classesOf(), ['app.Debug']);
  assert.deepEqual(await classesOf({ target: 'build' }), ['app.On']);
  assert.deepEqual(await classesOf({ environment: { 'qx.environment.allowRuntimeMutations': true } }), [
    'app.Debug',
    'app.On',
  ]);
});

test('options stand in for a compile.json, and an excluded class is an excluded edge', async () => {
  const classes = {
    'app.Application': running('app.Gone;'),
    'app.Gone': '{ extend: app.Behind }',
    'app.Behind': '{}',
    'app.More': '{}',
  };
  const project = qooxdooProject(classes, { 'compile.json': 'not read' });
  const options = {
    cwd: project.root,
    libraries: ['.'],
    application: 'app.Application',
    include: '*More',
    exclude: ['app.Gone'],
  };
  const application = await traceApplication(options);
  assert.deepEqual(own(application.classes()), ['app.Application', 'app.More']);
  assert(application.classes().includes('qx.theme.Simple'));
  assert.equal(application.edgesOf(project.pathOf('app.Application')).at(-1).state, 'excluded');
  assert(!application.hasFile(project.pathOf('app.Behind')));
});

test('the whole framework gives no diagnostics', async () => {
  const options = { libraries: [FRAMEWORK], application: 'qx.application.Standalone', include: 'qx.*' };
  // Its compiler's classes require whole tools.
  const application = await traceApplication({ ...options, packages: false });
  assert(application.classes().length > 1400);
  assert.deepEqual(problemsOf(application), []);
});

test('after any change, an update equals a fresh trace', async () => {
  const names = ['A', 'B', 'C', 'D', 'E'].map((name) => `app.${name}`);
  const { below, pick } = seeded(5);
  const uses = () => [
    `{ extend: ${pick(names)} }`,
    `{ extend: qx.core.Object, construct() { ${pick(names)}.f(); ${pick(names)}.f(); } }`,
    `{ defer() { ${pick(names)}.f(); } }`,
    `{ statics: { f() { if (qx.core.Environment.get("app.on")) ${pick(names)}; qx.core.Environment.get("key.a"); } } }`,
    '{ broken',
  ];
  const manifest = () => library('app', {}, { environmentChecks: { 'key.*': pick(names) } });
  const config = () => ({
    'compile.json': compileJson({ exclude: [pick(names)] }, { environment: { 'app.on': below(2) } }),
  });
  const edit = (name = pick(names)) => ({ [fileOf(name)]: `qx.Class.define("${name}", ${pick(uses())});` });
  const project = qooxdooProject({ 'app.Application': running('app.A; app.B; app.C;') });
  const outline = (traced) => ({
    classes: traced.classes(),
    order: traced.loadOrder(),
    diagnostics: traced.diagnostics,
    own: own(traced.classes()).map((name) => [traced.classInfo(name), traced.edgesOf(project.pathOf(name))]),
  });

  const live = await project.trace();
  for (let round = 0; round < 30; round++) {
    const files = pick([edit, edit, edit, edit, edit, manifest, config])();
    const changed = Object.keys(files).map(project.at);
    project.write(files);
    if (below(6) === 0) {
      changed.push(project.pathOf(pick(names)));
      fs.rmSync(changed.at(-1), { force: true });
    }
    await live.update(changed);
    assert.deepEqual(outline(live), outline(await project.trace()), `round ${round}`);
  }
});

test('a script is made from the text that was traced', async () => {
  const project = qooxdooProject({ 'app.Application': running('console.log("old");') });
  const application = await project.trace();
  project.write(library('app', { 'app.Application': running('console.log("new");') }));
  assert.deepEqual(project.boot(application), ['old']);
  await application.update([project.pathOf('app.Application')]);
  assert.deepEqual(project.boot(application), ['new']);
});

test('a CommonJS require in a class is an edge, unless the environment rules it out', async () => {
  const project = qooxdooProject(
    {
      'app.Application': `const early = require("pad");\nqx.Class.define("app.Application", ${running(`
        require("fs"); require("local"); require("./lib/near"); app.Unwanted;
        if (qx.core.Environment.get("app.off")) require("never");
        (function (require) { require("hidden"); })();`)});`,
      'app.Unwanted': '{ statics: { f() { require("spare"); } } }',
    },
    {
      'compile.json': compileJson(
        { localModules: { local: 'lib/local.js' }, exclude: ['app.Unwanted'] },
        { environment: { 'app.off': false } },
      ),
      ...Object.fromEntries(['pad/index', 'spare/index'].map((name) => [`node_modules/${name}.js`, ''])),
      'lib/local.js': '',
      'lib/near.js': '',
    },
  );
  const application = await project.trace();
  const required = application.edgesOf(project.pathOf('app.Application')).filter(({ kind }) => kind === 'require');
  assert.deepEqual(
    required.map(({ when, path, state }) => `${when} ${path ? project.short(path) : state}`),
    ['load node_modules/pad/index.js', 'lazy builtin', 'lazy lib/local.js', 'lazy lib/near.js'],
  );
  const order = application.loadOrder();
  assert(order.indexOf(project.at('node_modules/pad/index.js')) < order.indexOf(project.pathOf('app.Application')));
  assert(!application.hasFile(project.at('node_modules/spare/index.js')));
  assert.deepEqual(problemsOf(application), []);
});
