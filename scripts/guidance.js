'use strict';
// Profile-guided optimisation: counts of how often each branch runs, from which the compiler lays a release out.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const zlib = require('node:zlib');
const { ROOT } = require('./support');

const COUNTS = 'scripts/counts';

/**
 * Where the counts for a target are kept. They name functions as one compiler does for one target, and fit no other.
 * @param {string} [target] By default, this machine.
 */
function countsFor(target) {
  const about = execFileSync('rustc', ['-vV'], { cwd: ROOT, encoding: 'utf8' });
  const field = (/** @type {string} */ name) => new RegExp(`^${name}: (\\S+)`, 'm').exec(about)?.[1];
  return path.join(ROOT, COUNTS, `${target ?? field('host')}-${field('release')}.profdata.br`);
}

/**
 * The arguments that make Cargo pass flags to the compiler, beside those of the user's own Cargo config.
 * @param {string[]} flags
 */
const withRustFlags = (...flags) => ['--config', `target.'cfg(all())'.rustflags=${JSON.stringify(flags)}`];

/**
 * Cargo's arguments for a release build: none, unless there are counts for it.
 * @param {string} [target]
 */
function guidance(target) {
  const packed = countsFor(target);
  if (!fs.existsSync(packed)) return [];
  const counts = zlib.brotliDecompressSync(fs.readFileSync(packed));
  const file = path.join(ROOT, 'target', path.basename(packed, '.br'));
  // Cargo builds every crate again if the file is newer.
  if (!fs.existsSync(file) || !counts.equals(fs.readFileSync(file))) {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, counts);
  }
  // A function that has changed since only goes without.
  return withRustFlags(`-Cprofile-use=${file}`, '-Cllvm-args=-no-pgo-warn-mismatch');
}

module.exports = { COUNTS, countsFor, guidance, withRustFlags };
