'use strict';
// Builds the addon and the bundles into npm/native, unless they are up to date. `--quick` trades the addon's speed for
// a short build, as does naming a Cargo profile in DEPTREE_PROFILE. Other arguments, such as `--target`, go to napi.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { Worker } = require('node:worker_threads');
const { bundle } = require('./bundle');
const { COUNTS, guidance } = require('./guidance');
const { notices } = require('./notices');
const { ROOT, TO_STDERR, filesIn, install, once, run, stop, toolOf } = require('./support');

const OUTPUT = path.join(ROOT, 'npm/native');
const REMINDER_SECONDS = 20;

/**
 * Cargo is silent for minutes while it links. This thread waits for it, so another tells the time.
 * @param {() => void} work
 */
function showingProgress(work) {
  console.error('Building the addon. The first build takes several minutes; later runs start at once.');
  const reminding = `let seconds = 0;
    setInterval(() => require('node:fs').writeSync(2, 'Still building, after ' + (seconds += ${REMINDER_SECONDS}) + ' s.\\n'), ${REMINDER_SECONDS * 1000});`;
  const reminder = new Worker(reminding, { eval: true });
  try {
    work();
  } finally {
    reminder.terminate();
  }
}

/**
 * @param {string[]} [args]
 * @param {string[]} [cargoArgs] In place of those that guide a release.
 */
function build(args = [], cargoArgs) {
  const profile = args.includes('--quick') ? 'quick' : process.env.DEPTREE_PROFILE || 'release';
  // Told of the default profile by name, napi would look in the wrong folder.
  const napiArgs = [...(profile === 'dev' ? [] : ['--profile', profile]), ...args.filter((arg) => arg !== '--quick')];
  // A glibc version may follow the target's name.
  const target = args.includes('--target') ? args[args.indexOf('--target') + 1].split('.')[0] : undefined;
  const inputs = ['Cargo.toml', 'Cargo.lock', ...filesIn('src'), ...filesIn(COUNTS)];
  const sources = inputs.map((file) => fs.readFileSync(path.join(ROOT, file)));
  once(path.join(OUTPUT, '.built'), [...napiArgs, `${cargoArgs}`, process.platform, process.arch, ...sources], () => {
    if (spawnSync('cargo', ['--version']).error) {
      stop('Building deptree-native needs Rust, and there is no cargo on the PATH. See https://rustup.rs.');
    }
    const layout = ['--platform', '--output-dir', OUTPUT, '--js', 'binding.js', '--dts', 'binding.d.ts'];
    const forCargo = cargoArgs ?? (profile === 'release' ? guidance(target) : []);
    const napi = [toolOf('@napi-rs/cli', 'napi'), 'build', ...layout, ...napiArgs, '--', ...forCargo];
    showingProgress(() => run(process.execPath, napi, TO_STDERR));
    fs.writeFileSync(path.join(OUTPUT, 'THIRD-PARTY.txt'), notices(target ?? 'host-tuple'));
  });
  if (!target || spawnSync(process.execPath, [path.join(ROOT, 'index.js')]).status === 0) bundle();
}

if (require.main === module) {
  if (!fs.existsSync(path.join(ROOT, 'node_modules/@napi-rs/cli'))) install('.');
  build(process.argv.slice(2));
}

module.exports = { build };
