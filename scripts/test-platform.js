'use strict';
// Runs the tests that depend on the system against the binary that scripts/build-platform.js made for a Rust target.
// A musl binary is run in Alpine, which needs Docker.
const { ROOT, filesIn, install, run } = require('./support');

const FOLDERS = ['trace', 'tree', 'robustness', 'watch'];

install('.');
install('__test__');
const suites = FOLDERS.flatMap((folder) => filesIn(`__test__/${folder}`)).filter((file) => file.endsWith('.test.js'));
const args = ['--test', '--test-reporter=spec', ...suites];
if (process.argv[2]?.endsWith('-musl')) {
  run('docker', [
    'run',
    '--rm',
    '--volume',
    `${ROOT}:/project`,
    '--workdir',
    '/project',
    'node:20-alpine',
    'node',
    ...args,
  ]);
} else run(process.execPath, args);
