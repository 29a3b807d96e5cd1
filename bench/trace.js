'use strict';
// Tracing published packages, beside other tracers.
const { execFileSync, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { CORPORA, corpus, geometricMean, inFreshProcess, median, printTable, time, verdict } = require('./support');

const RUNS = { 'deptree-native': 15, 'rev-dep': 15, rolldown: 7, madge: 1 };
const TARGETS = { 'rev-dep': 3, rolldown: 7.5, madge: 150 };
const ONE_TRACE = path.join(__dirname, 'one-trace.js');

/** rev-dep has no API, so its whole process is timed. Its memory shows only where GNU time is installed. */
function runRevDep(folder, entry) {
  const binary = path.join(__dirname, `node_modules/@rev-dep/${process.platform}-${process.arch}/bin/rev-dep`);
  const options = { cwd: folder, env: { ...process.env, REV_DEP_TELEMETRY_OFF: 'true' }, encoding: 'utf8' };
  let listing = '';
  const ms = time(() => {
    listing = execFileSync(binary, ['files', '-p', entry], options);
  });
  const kilobytes = spawnSync('/usr/bin/time', ['-f', '%M', binary, 'files', '-p', entry], options).stderr ?? NaN;
  const files = listing.trim().split('\n');
  return { ms, megabytes: kilobytes / 1024, files: files.map((file) => path.resolve(folder, file)) };
}

function measure(tool, folder, entry) {
  const run = () => (tool === 'rev-dep' ? runRevDep(folder, entry) : inFreshProcess(ONE_TRACE, tool, folder, entry));
  const runs = Array.from({ length: RUNS[tool] ?? 3 }, run);
  const middle = (key) => median(runs.map((result) => result[key]));
  return { ms: middle('ms'), megabytes: middle('megabytes'), files: runs[0].files };
}

/** The time only to read the files, on one thread and into one buffer. */
function floor(files) {
  const buffer = Buffer.alloc(32 << 20);
  const read = (file) => {
    const descriptor = fs.openSync(file);
    fs.readSync(descriptor, buffer);
    fs.closeSync(descriptor);
  };
  return median(Array.from({ length: 9 }, () => time(() => files.forEach(read))));
}

const tools = Object.keys(RUNS);
const rows = Object.entries(CORPORA).map(([name, entry]) => {
  const results = Object.fromEntries(tools.map((tool) => [tool, measure(tool, corpus(name), entry)]));
  return { name, ...results, ours: results['deptree-native'] };
});

const ratioTo = (peer) => geometricMean(rows.map((row) => row[peer].ms / row.ours.ms));
const cell = ({ ms, megabytes, files }) =>
  `${ms.toFixed(ms < 100 ? 1 : 0)} ms, ${megabytes ? megabytes.toFixed(0) : '?'} MB, ${files.length} files`;
printTable([
  ['Package', 'Only reading', ...tools],
  ...rows.map((row) => [row.name, `${floor(row.ours.files).toFixed(1)} ms`, ...tools.map((tool) => cell(row[tool]))]),
  ['Ratio', '', ...tools.map((tool) => (tool in TARGETS ? `${ratioTo(tool).toFixed(1)}×` : ''))],
]);

for (const [peer, target] of Object.entries(TARGETS)) {
  const unreached = rows.flatMap((row) => {
    const ours = new Set(row.ours.files);
    return row[peer].files.filter((file) => !ours.has(file));
  });
  verdict(unreached.length === 0, `every file that ${peer} finds is found ${unreached.slice(0, 3).join(' ')}`);
  const ratio = ratioTo(peer);
  verdict(ratio >= target, `${ratio.toFixed(1)}× ${peer}, by geometric mean (target ${target}×)`);
}
const extra =
  rows.find(({ name }) => name === 'monaco-editor').ours.megabytes - measure('bare Node', '.', '').megabytes;
verdict(extra < 100, `${extra.toFixed(0)} MB above bare Node for monaco-editor (target under 100)`);
