'use strict';
// Installs and builds what is missing, then runs the benchmarks: all of them, or those named.
const { spawnSync } = require('node:child_process');
const { build } = require('./build');
const { ROOT, install } = require('./support');

const SUITES = ['trace', 'start-up', 'update', 'tree', 'scale', 'dojo', 'qooxdoo', 'uize'];

const named = process.argv.slice(2);
const unknown = named.find((name) => !SUITES.includes(name));
if (unknown) {
  console.error(`There is no benchmark ${unknown}. There are: ${SUITES.join(', ')}.`);
  process.exit(2);
}

install('.');
install('bench');
// The qooxdoo compiler is large, so the tests' copy serves.
if (named.length === 0 || named.includes('qooxdoo')) install('__test__');
build();

for (const suite of named.length > 0 ? named : SUITES) {
  console.log(`\n## ${suite}\n`);
  if (spawnSync(process.execPath, [`bench/${suite}.js`], { cwd: ROOT, stdio: 'inherit' }).status !== 0)
    process.exitCode = 1;
}
