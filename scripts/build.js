'use strict';
// Builds the addon into npm/native, unless it is up to date. `--quick` trades its speed for a short build;
// other arguments, such as `--target`, go to napi.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { notices } = require('./notices');
const { ROOT, TO_STDERR, filesIn, install, once, run, toolOf } = require('./support');

const OUTPUT = path.join(ROOT, 'npm/native');

/** @param {string[]} [args] */
function build(args = []) {
  const napiArgs = [
    '--profile',
    args.includes('--quick') ? 'quick' : 'release',
    ...args.filter((arg) => arg !== '--quick'),
  ];
  const sources = ['Cargo.toml', 'Cargo.lock', ...filesIn('src')].map((file) => fs.readFileSync(path.join(ROOT, file)));
  once(path.join(OUTPUT, '.built'), [...napiArgs, process.platform, process.arch, ...sources], () => {
    if (spawnSync('cargo', ['--version']).error) {
      console.error('Building deptree-native needs Rust, and there is no cargo on the PATH. See https://rustup.rs.');
      process.exit(1);
    }
    const layout = ['--platform', '--output-dir', OUTPUT, '--js', 'binding.js', '--dts', 'binding.d.ts'];
    run(process.execPath, [toolOf('@napi-rs/cli', 'napi'), 'build', ...layout, ...napiArgs], TO_STDERR);
    const target = args.includes('--target') ? args[args.indexOf('--target') + 1] : 'host-tuple';
    fs.writeFileSync(path.join(OUTPUT, 'THIRD-PARTY.txt'), notices(target));
  });
}

if (require.main === module) {
  if (!fs.existsSync(path.join(ROOT, 'node_modules/@napi-rs/cli'))) install('.');
  build(process.argv.slice(2));
}

module.exports = { build };
