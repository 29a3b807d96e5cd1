'use strict';
// Every command on 2,000 and 20,000 files, in three shapes. Arguments keep to the commands that hold one of them.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { COMMANDS } = require('../lib/cli/catalog');
const { amdModules, classes, graphOf, modules, nameOf } = require('./shapes');
const { BIN, printTable, timeProcess, verdict } = require('./support');

const SHAPES = ['wide', 'deep', 'cyclic'];
const SIZES = [2, 2000, 20_000];
/** Ten times the files may cost this much more, above the cost of two. Quadratic work would cost 100. */
const LINEAR = 25;

/** A repository in which every file is new. */
function repository(graph) {
  const cwd = modules(graph);
  const identity = ['user.name=bench', 'user.email=bench@example.invalid', 'commit.gpgsign=false'];
  execFileSync('git', ['init', '--quiet'], { cwd });
  execFileSync(
    'git',
    [...identity.flatMap((pair) => ['-c', pair]), 'commit', '--quiet', '--allow-empty', '-m', 'empty'],
    { cwd },
  );
  return cwd;
}

/** The calls on each kind of project. FIRST and LAST stand for its files. */
const CALLS = new Map([
  [
    repository,
    [
      'order FIRST',
      'order',
      'cycles',
      'why LAST',
      'why src',
      'affected --changed LAST',
      'affected --changed LAST --by-name',
      'affected --since HEAD',
      'unused',
      'unused --exports',
      'unused --dependencies',
      'roots',
      'check',
      'check --format sarif',
      ...['json', 'dot', 'mermaid', 'html'].map((format) => `graph --format ${format}`),
      'config',
    ],
  ],
  [amdModules, ['dojo app.profile.js']],
  [classes, ['qooxdoo']],
]);

function timeCall(call, cwd, size) {
  const fileAt = (at) => `src/${nameOf(at)}.js`;
  const words = call
    .replace('FIRST', fileAt(0))
    .replace('LAST', fileAt(size - 1))
    .split(' ');
  const once = () => timeProcess([process.execPath, BIN, ...words], cwd).ms;
  return Math.min(...Array.from({ length: size === SIZES.at(-1) ? 1 : 3 }, once));
}

const wanted = process.argv.slice(2);
const isWanted = (call) => wanted.length === 0 || wanted.some((part) => call.includes(part));

/** For each call and shape, the time at each size. */
const times = {};
for (const [generate, all] of CALLS) {
  const calls = all.filter(isWanted);
  for (const shape of calls.length > 0 ? SHAPES : []) {
    for (const size of SIZES) {
      const cwd = generate(graphOf(shape, size));
      for (const call of calls) {
        times[call] ??= Object.fromEntries(SHAPES.map((name) => [name, []]));
        times[call][shape].push(timeCall(call, cwd, size));
      }
      fs.rmSync(cwd, { recursive: true });
    }
  }
}

const cell = ([, small, large]) => `${small.toFixed(0)}, ${large.toFixed(0)} ms`;
printTable([
  ['Command', 'Wide', 'Deep', 'Cyclic'],
  ...Object.entries(times).map(([call, shapes]) => [`\`${call}\``, ...Object.values(shapes).map(cell)]),
]);

const steep = Object.entries(times).flatMap(([call, shapes]) =>
  Object.entries(shapes).flatMap(([shape, [fixed, small, large]]) => {
    // Work that takes less than starting does is lost in the noise.
    const growth = (large - fixed) / Math.max(small - fixed, fixed);
    return growth < LINEAR ? [] : `\n  ${call}, ${shape}: ${growth.toFixed(0)}×`;
  }),
);
verdict(steep.length === 0, `ten times the files take under ${LINEAR}× the time${steep.join('')}`);
const timed = [...CALLS.values()].flat().map((call) => call.split(' ')[0]);
const untimed = Object.keys(COMMANDS).filter((name) => !timed.includes(name));
verdict(untimed.length === 0, `every command is timed ${untimed.join(' ')}`);
