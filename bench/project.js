'use strict';
// Whole commands on the sources of published packages, beside oxlint and fallow. No tool uses a cache.
const fs = require('node:fs');
const path = require('node:path');
const {
  BIN,
  CORPORA,
  corpus,
  geometricMean,
  inFreshProcess,
  median,
  printTable,
  scratchFolder,
  timeProcess,
  verdict,
} = require('./support');

const RUNS = 5;
const MAX_MEGABYTES = 400;

Object.assign(process.env, { DO_NOT_TRACK: '1', FALLOW_TELEMETRY_DISABLED: '1', FALLOW_UPDATE_CHECK: 'off' });

/** Its own binary, since its launcher would add Node's start to its time. */
function fallow() {
  const folder = path.join(__dirname, 'node_modules/@fallow-cli');
  const platform = fs.readdirSync(folder).find((name) => name.startsWith(`${process.platform}-${process.arch}`));
  return [path.join(folder, platform, 'fallow'), 'dead-code', '--no-cache', '--quiet', '--format', 'json'];
}

function oxlint() {
  const config = path.join(scratchFolder(), 'oxlint.json');
  const onlyCycles = { plugins: ['import'], categories: { correctness: 'off' }, rules: { 'import/no-cycle': 'error' } };
  fs.writeFileSync(config, JSON.stringify(onlyCycles));
  const launcher = path.join(__dirname, 'node_modules/oxlint/bin/oxlint');
  return [process.execPath, launcher, '--config', config, '--disable-nested-config', '--format', 'json'];
}

const RACES = [
  { command: 'cycles', peer: 'oxlint', call: oxlint(), target: 2.5 },
  { command: 'unused', peer: 'fallow', call: [...fallow(), '--unused-files'], target: 8 },
  { command: 'check', peer: 'fallow', call: fallow(), target: 4 },
];

/** A package as its repository would hold it: its sources, and a manifest that leads to them. Nothing is installed. */
function checkout(name, entry) {
  const [published, root] = [corpus(name), scratchFolder()];
  const sources = entry.includes('/') ? entry.split('/')[0] : '.';
  fs.cpSync(path.join(published, sources), path.join(root, sources), { recursive: true });
  const { type, dependencies } = require(`${published}/package.json`);
  fs.writeFileSync(path.join(root, 'package.json'), JSON.stringify({ name, type, main: entry, dependencies }));
  fs.mkdirSync(path.join(root, '.git'), { recursive: true });
  return root;
}

/** The two take turns, so that a busy moment costs both alike. */
function race({ command, call }, cwd) {
  const turn = (words) => {
    const { ms, stdout } = timeProcess(words, cwd);
    JSON.parse(stdout);
    return ms;
  };
  const rounds = Array.from({ length: RUNS }, () => [[process.execPath, BIN, command, '--json'], call].map(turn));
  return [0, 1].map((side) => median(rounds.map((round) => round[side])));
}

const rows = Object.entries(CORPORA).map(([name, entry]) => {
  const root = checkout(name, entry);
  const { files, megabytes } = inFreshProcess(path.join(__dirname, 'one-trace.js'), 'project', root);
  return { name, files: files.length, megabytes, times: RACES.map((each) => race(each, root)) };
});
const ratios = RACES.map((_, at) => geometricMean(rows.map(({ times }) => times[at][1] / times[at][0])));

printTable([
  ['Project', 'Files', 'Memory', ...RACES.map(({ command, peer }) => `\`${command}\`, ${peer}`)],
  ...rows.map(({ name, files, megabytes, times }) => [
    name,
    files,
    `${megabytes.toFixed(0)} MB`,
    ...times.map(([ours, theirs]) => `**${ours.toFixed(0)} ms**, ${theirs.toFixed(0)} ms`),
  ]),
  ['Ratio', '', '', ...ratios.map((ratio) => `${ratio.toFixed(1)}×`)],
]);
for (const [at, { command, peer, target }] of RACES.entries()) {
  verdict(ratios[at] >= target, `${command}: ${ratios[at].toFixed(1)}× ${peer} (target ${target}×)`);
}
const most = Math.max(...rows.map(({ megabytes }) => megabytes));
verdict(most < MAX_MEGABYTES, `a project takes at most ${most.toFixed(0)} MB (target under ${MAX_MEGABYTES})`);
