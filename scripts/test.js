'use strict';
// Installs and builds what is missing, then runs the tests: all of them, or those whose paths hold an argument.
const { build } = require('./build');
const { filesIn, install, run } = require('./support');

install('.');
install('__test__');
build();

const wanted = process.argv.slice(2);
const isWanted = (/** @type {string} */ file) => wanted.length === 0 || wanted.some((part) => file.includes(part));
const suites = filesIn('__test__').filter((file) => file.endsWith('.test.js') && isWanted(file));
if (suites.length === 0) {
  console.error(`No test file matches ${wanted.join(' or ')}.`);
  process.exit(1);
}
run(process.execPath, ['--test', '--test-reporter=spec', '--test-concurrency=2', ...suites]);
// napi names the target too, so this shares its compiled crates with an unoptimised build.
if (wanted.length === 0) run('cargo', ['test', '--locked', '--quiet', '--lib', '--target', 'host-tuple']);
