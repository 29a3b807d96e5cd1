'use strict';
// One run of the real compiler, which is slow, serves every test here.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { before, test } = require('node:test');
const { compile, compiledOrder } = require('./compiler');
const { FRAMEWORK, library, qooxdooProject, running } = require('./project');
const { LANGUAGE, LANGUAGE_PRINTS, RULES } = require('./samples');

const node = { type: 'node', theme: '' };
const project = qooxdooProject(
  {},
  {
    ...library(
      'app',
      { ...RULES, ...LANGUAGE, 'app.Rules': running('extra.Widget.f();') },
      { environmentChecks: { 'feature.*': 'app.Features' } },
    ),
    ...library(
      'extra',
      { 'extra.Widget': '{ statics: { f() { return app.D.X; } } }' },
      { folder: 'qx_packages/extra' },
    ),
    'qx-lock.json': { version: '2.1.0', libraries: [{ uri: 'local/extra', path: 'qx_packages/extra' }] },
    'compile.json': {
      targets: [{ type: 'source', outputPath: 'compiled/source', preserveEnvironment: ['app.preserved'] }],
      defaultTarget: 'source',
      environment: { 'app.level': 2, 'app.name': 'x', 'app.none': null, 'app.list': [1], 'app.preserved': false },
      applications: [
        {
          name: 'language',
          class: 'app.Application',
          ...node,
          environment: { 'app.differs': true, 'app.otherOnly': false },
        },
        {
          name: 'rules',
          class: 'app.Rules',
          ...node,
          include: ['app.rule.*', 'qx.lang.Json'],
          exclude: ['app.unwanted.*', 'app.rule.Shadows'],
          environment: { 'app.differs': false },
        },
      ],
    },
  },
);

before(() => compile(FRAMEWORK, project.root));

/** In a form whose comparison heeds the order of `dependsOn`. */
const comparable = (record) => ({
  dependsOn: Object.entries(record.dependsOn ?? {}),
  environment: record.environment ?? null,
  extends: record.extends ?? null,
  include: record.include,
  implement: record.implement,
  hasDefer: Boolean(record.hasDefer),
  assets: record.assets ?? [],
});

for (const name of ['language', 'rules']) {
  test(`the order of the application '${name}' is the compiler's`, async () => {
    const application = await project.trace({ application: name });
    assert.deepEqual(application.classes(), compiledOrder(project.root, name));
    assert.deepEqual(
      application.loadOrder().map((file) => application.getFile(file).name),
      application.classes(),
    );
  });
}

test("every record is the compiler's", async () => {
  const application = await project.trace({ application: 'rules' });
  const { classInfo } = require(project.at('compiled/source/db.json'));
  assert(Object.keys(classInfo).length > 130);
  for (const [name, record] of Object.entries(classInfo)) {
    assert.deepEqual({ name, ...comparable(application.classInfo(name)) }, { name, ...comparable(record) });
  }
  assert.deepEqual(
    application.classInfo('app.rule.Strays').unresolved,
    classInfo['app.rule.Strays'].unresolved.map(({ name }) => name),
  );
});

test('the script prints what the compiled application prints', async () => {
  const compiled = execFileSync(process.execPath, [project.at('compiled/source/language/index.js')], {
    encoding: 'utf8',
  });
  assert.deepEqual(compiled.trim().split('\n').slice(-3), LANGUAGE_PRINTS);
  assert.deepEqual(project.boot(await project.trace()), LANGUAGE_PRINTS);
});
