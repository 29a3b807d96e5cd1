'use strict';
// A desktop application, traced by deptree-native and built from clean by the real qooxdoo compiler.
// Each figure for deptree-native is the first call in a fresh process, loading the addon included.
const assert = require('node:assert/strict');
const { compile, compiledOrder } = require('../__test__/qooxdoo/compiler');
const { FRAMEWORK, compileJson, qooxdooProject } = require('../__test__/qooxdoo/project');
const { DESKTOP } = require('../__test__/qooxdoo/samples');
const { inFreshProcess, median, printTable, time, verdict } = require('./support');

const RUNS = 9;
const TARGET_RATIO = 100;

const MEASURE = `
  const start = performance.now();
  require(process.argv[1]).traceApplication(process.argv[2]).then((application) => {
    const classes = application.classes();
    const traced = performance.now() - start;
    application.script();
    console.log(JSON.stringify({ classes, traced, scripted: performance.now() - start }));
  });`;

const { root } = qooxdooProject(DESKTOP, {
  'compile.json': compileJson({ type: 'browser', theme: 'qx.theme.Simple' }),
});

const compiled = time(() => compile(FRAMEWORK, root));
const runs = Array.from({ length: RUNS }, () =>
  inFreshProcess('-e', MEASURE, require.resolve('../lib/systems/qooxdoo'), root),
);
const { classes } = runs[0];
assert.deepEqual(classes, compiledOrder(root, 'app'));

const [traced, scripted] = ['traced', 'scripted'].map((key) => median(runs.map((run) => run[key])));
printTable([
  ['qooxdoo classes', '`traceApplication`', 'With `script()`', '`qx compile`, from clean'],
  [classes.length, ...[traced, scripted, compiled].map((ms) => `${ms.toFixed(0)} ms`)],
]);
verdict(compiled / traced >= TARGET_RATIO, `${(compiled / traced).toFixed(0)}× the compiler (target ${TARGET_RATIO}×)`);
