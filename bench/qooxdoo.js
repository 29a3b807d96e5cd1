'use strict';
// A desktop application, traced by deptree-native and built from clean by the real qooxdoo compiler.
// Each figure for deptree-native is the first call in a fresh process, loading the addon included.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { compile, compiledOrder } = require('../__test__/qooxdoo/compiler');
const { FRAMEWORK, compileJson, qooxdooProject } = require('../__test__/qooxdoo/project');
const { DESKTOP } = require('../__test__/qooxdoo/samples');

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

const start = performance.now();
compile(FRAMEWORK, root);
const compiled = performance.now() - start;

const args = ['-e', MEASURE, require.resolve('../lib/qooxdoo'), root];
const runs = Array.from({ length: RUNS }, () => JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' })));
const { classes } = runs[0];
assert.deepEqual(classes, compiledOrder(root, 'app'));

const median = (key) => runs.map((run) => run[key]).sort((a, b) => a - b)[RUNS >> 1];
const row = (ms) => ({ ms: Math.round(ms), 'times faster': Math.round(compiled / ms) });

console.log(`A qooxdoo desktop application of ${classes.length} classes, in the same order from both:`);
console.table({
  'qx compile, clean': row(compiled),
  traceApplication: row(median('traced')),
  'traceApplication and script()': row(median('scripted')),
});
console.log("The compiler's time also covers transpiling each class, and its resources, translations and locale data.");
console.log(`The target is ${TARGET_RATIO} times faster for traceApplication.`);
process.exitCode = compiled / median('traced') >= TARGET_RATIO ? 0 : 1;
