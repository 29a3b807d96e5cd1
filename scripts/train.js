'use strict';
// Makes the counts of scripts/guidance.js anew, for this machine's target and compiler.
// It needs the `llvm-profdata` of the compiler's LLVM on the PATH.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const zlib = require('node:zlib');
const { build } = require('./build');
const { countsFor, withRustFlags } = require('./guidance');
const { ROOT, install, run, stop } = require('./support');

if (spawnSync('llvm-profdata', ['--version']).error)
  stop('Put llvm-profdata on the PATH; `rustc -vV` names its version.');
install('.');
install('__test__');

const raw = path.join(ROOT, 'target/raw-counts');
const merged = `${raw}.profdata`;
build([], withRustFlags(`-Cprofile-generate=${raw}`));
fs.rmSync(raw, { recursive: true, force: true });
run(process.execPath, ['bench/workload.js']);
run('llvm-profdata', ['merge', '--output', merged, raw]);

const counts = countsFor();
fs.mkdirSync(path.dirname(counts), { recursive: true });
fs.writeFileSync(counts, zlib.brotliCompressSync(fs.readFileSync(merged)));
build();
