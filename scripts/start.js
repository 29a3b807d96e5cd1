'use strict';
// Installs and builds what is missing, then runs the command line where npm was called, or else on the example.
const path = require('node:path');
const { build } = require('./build');
const { ROOT, install, run } = require('./support');

install('.');
build();

const args = process.argv.slice(2);
const bin = path.join(ROOT, 'lib/cli/bin.js');
if (args.length > 0) run(process.execPath, [bin, ...args], { cwd: process.env.INIT_CWD ?? process.cwd() });
else run(process.execPath, [bin, 'order', 'example/main.ts']);
