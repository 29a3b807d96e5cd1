'use strict';
// The command line on a one-file project, beside Node running an empty file.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { median, scratchFolder, time, verdict } = require('./support');

const cwd = scratchFolder();
fs.writeFileSync(path.join(cwd, 'main.js'), '');
const run = (...args) => time(() => execFileSync(process.execPath, args, { cwd }));

const pairs = Array.from({ length: 61 }, () => [
  run('main.js'),
  run(path.join(__dirname, '../lib/cli/bin.js'), 'main.js'),
]);
const [bare, ours] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
verdict(ours - bare <= 15, `${(ours - bare).toFixed(1)} ms above bare Node’s ${bare.toFixed(1)} ms (target 15)`);
