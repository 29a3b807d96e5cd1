'use strict';
// The command line and the library on a one-file project, beside Node running an empty file.
const fs = require('node:fs');
const path = require('node:path');
const { BIN, median, printTable, scratchFolder, timeProcess, verdict } = require('./support');

const RUNS = 61;
const TARGET_MS = 10;

const cwd = scratchFolder();
const library = `require(${JSON.stringify(path.dirname(__dirname))})`;
const FILES = { 'main.js': '', 'load.cjs': library, 'trace.cjs': `${library}.traceSync('main.js')` };
for (const [name, text] of Object.entries(FILES)) fs.writeFileSync(path.join(cwd, name), text);

const CALLS = {
  'Node alone': ['main.js'],
  'Loading the package': ['load.cjs'],
  'Loading it, and a trace': ['trace.cjs'],
  'The command line': [BIN, 'main.js'],
};
const round = () => Object.values(CALLS).map((args) => timeProcess([process.execPath, ...args], cwd).ms);
const rounds = Array.from({ length: RUNS }, round);
const times = Object.keys(CALLS).map((name, at) => [name, median(rounds.map((each) => each[at]))]);
const bare = times[0][1];

printTable([
  ['Process', 'Time', 'Above Node'],
  ...times.map(([name, ms], at) => [name, `${ms.toFixed(1)} ms`, at > 0 ? `${(ms - bare).toFixed(1)} ms` : '']),
]);
const extra = times.at(-1)[1] - bare;
verdict(extra <= TARGET_MS, `the command line takes ${extra.toFixed(1)} ms more than Node (target ${TARGET_MS})`);
