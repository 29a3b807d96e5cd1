'use strict';
// Installs and builds what is missing, then runs the benchmarks: all of them, or those named.
// With `--write`, their tables replace those in docs/performance.md.
const { spawnSync } = require('node:child_process');
const { build } = require('./build');
const { ROOT, install } = require('./support');

/** Each suite, and the folders whose packages it needs. qooxdoo is large, so the tests' copy serves. */
const SUITES = {
  trace: ['bench'],
  project: ['bench'],
  'start-up': [],
  commands: ['__test__'],
  update: ['bench'],
  watch: [],
  tree: ['bench'],
  scale: ['bench'],
  dojo: ['bench'],
  qooxdoo: ['__test__'],
  uize: [],
};

const named = process.argv.slice(2).filter((word) => word !== '--write');
const unknown = named.find((name) => !Object.hasOwn(SUITES, name));
if (unknown) {
  console.error(`There is no benchmark ${unknown}. There are: ${Object.keys(SUITES).join(', ')}.`);
  process.exit(2);
}
const chosen = Object.entries(SUITES).filter(([name]) => named.length === 0 || named.includes(name));

for (const folder of new Set(['.', ...chosen.flatMap(([, folders]) => folders)])) install(folder);
build();

const env = { ...process.env, ...(process.argv.includes('--write') && { BENCH_PAGE: `${ROOT}/docs/performance.md` }) };
for (const [suite] of chosen) {
  console.log(`\n## ${suite}\n`);
  const { status } = spawnSync(process.execPath, [`bench/${suite}.js`], { cwd: ROOT, stdio: 'inherit', env });
  if (status !== 0) process.exitCode = 1;
}
