'use strict';
// Builds the binary that a release ships for one Rust target into npm/native, and fails if it asks too much of a system.
// A Linux target needs `objdump`, and `pip install -r scripts/requirements.txt`.
const { execFileSync, spawnSync } = require('node:child_process');
const { napi } = require('../package.json');
const { build } = require('./build');
const { GLIBC, excessNeeds } = require('./linkage');
const { ROOT, install, stop } = require('./support');

/**
 * Zig can link against a C library other than this machine's.
 * @param {string} target
 */
function buildForLinux(target) {
  // Or napi would install whichever version is the newest.
  if (spawnSync('cargo-zigbuild', ['--version']).error) stop('Run `pip install -r scripts/requirements.txt` first.');
  const abi = target.endsWith('-musl') ? 'musl' : 'gnu';
  build(['--cross-compile', '--target', abi === 'gnu' ? `${target}.${GLIBC}` : target]);

  const binary = `npm/native/${napi.binaryName}.linux-${target.startsWith('aarch64') ? 'arm64' : 'x64'}-${abi}.node`;
  const headers = execFileSync('objdump', ['--private-headers', binary], { cwd: ROOT, encoding: 'utf8' });
  const excess = excessNeeds(headers, abi);
  if (excess.length > 0) stop(`${binary} needs ${excess.join(', ')}, which Node 20 does not.`);
  console.error(`${binary} needs only ${abi === 'gnu' ? `glibc ${GLIBC}` : 'musl'}.`);
}

const target = process.argv[2];
if (!napi.targets.includes(target)) stop(`Name one target: ${napi.targets.join(', ')}.`);
install('.');
// Or the binary would need Visual C++'s runtime, which Node does not.
if (target.endsWith('-msvc')) process.env.RUSTFLAGS = `${process.env.RUSTFLAGS ?? ''} -C target-feature=+crt-static`;
if (target.includes('-linux-')) buildForLinux(target);
else build(['--target', target]);
