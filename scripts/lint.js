'use strict';
// Checks the formatting, the lints and the types of all code.
const { install, run, toolOf } = require('./support');

install('.');
run(process.execPath, [toolOf('@biomejs/biome', 'biome'), 'ci', '--error-on-warnings']);
run(process.execPath, [toolOf('typescript', 'tsc')]);
run('cargo', ['fmt', '--check']);
run('cargo', ['clippy', '--locked', '--all-targets', '--', '--deny', 'warnings']);

const FUZZ = ['--manifest-path', 'fuzz/Cargo.toml'];
run('cargo', ['fmt', ...FUZZ, '--check']);
run('cargo', ['clippy', ...FUZZ, '--no-default-features', '--target-dir', 'target', '--', '--deny', 'warnings']);
