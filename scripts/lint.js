'use strict';
// Checks the formatting, the lints, the types and the layers of all code.
const { build } = require('./build');
const { install, run, toolOf } = require('./support');

install('.');
run(process.execPath, [toolOf('@biomejs/biome', 'biome'), 'ci', '--error-on-warnings']);
run(process.execPath, [toolOf('typescript', 'tsc')]);

// The product checks its own JS.
build();
run(process.execPath, ['scripts/layers.js']);
const ownCode = ['index.js', 'lib/**/*.js', 'tasks'];
run(process.execPath, ['lib/cli/bin.js', 'check', ...ownCode, '--rules', 'scripts/rules.js', '--quiet']);

run('cargo', ['fmt', '--check']);
run('cargo', ['clippy', '--locked', '--all-targets', '--', '--deny', 'warnings']);

const FUZZ = ['--manifest-path', 'fuzz/Cargo.toml'];
run('cargo', ['fmt', ...FUZZ, '--check']);
run('cargo', ['clippy', ...FUZZ, '--no-default-features', '--target-dir', 'target', '--', '--deny', 'warnings']);
