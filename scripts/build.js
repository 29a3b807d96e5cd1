'use strict';
// Builds the addon into npm/native, unless it is up to date. `--quick` trades its speed for a short build.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { ROOT, TO_STDERR, filesIn, once, run, toolOf } = require('./support');

/** @param {{ quick?: boolean }} [options] */
function build({ quick = false } = {}) {
  const profile = quick ? 'quick' : 'release';
  const sources = ['Cargo.toml', 'Cargo.lock', ...filesIn('src')].map((file) => fs.readFileSync(path.join(ROOT, file)));
  const output = path.join(ROOT, 'npm/native');
  once(path.join(output, '.built'), [profile, process.platform, process.arch, ...sources], () => {
    if (spawnSync('cargo', ['--version']).error) {
      console.error('Building deptree-native needs Rust, and there is no cargo on the PATH. See https://rustup.rs.');
      process.exit(1);
    }
    const layout = ['--output-dir', output, '--js', 'binding.js', '--dts', 'binding.d.ts'];
    run(
      process.execPath,
      [toolOf('@napi-rs/cli', 'napi'), 'build', '--platform', '--profile', profile, ...layout],
      TO_STDERR,
    );
  });
}

if (require.main === module) {
  if (!fs.existsSync(path.join(ROOT, 'node_modules/@napi-rs/cli'))) require('./support').install('.');
  build({ quick: process.argv.includes('--quick') });
}

module.exports = { build };
