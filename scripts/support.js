'use strict';
// What the npm scripts share. They run before anything is installed, so they use only Node.
const { spawnSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');

const ROOT = path.join(__dirname, '..');

/**
 * @param {string} reason
 * @returns {never}
 */
function stop(reason) {
  console.error(reason);
  process.exit(1);
}

/**
 * Runs a program, and ends this one if it fails.
 * @param {string} program
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 */
function run(program, args, options) {
  const { status, error } = spawnSync(program, args, { cwd: ROOT, stdio: 'inherit', ...options });
  if (error) console.error(`Cannot run ${program}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

/** @type {import('node:child_process').SpawnSyncOptions} Keeps stdout for the answer that the user asked for. */
const TO_STDERR = { stdio: ['ignore', 2, 2] };

/**
 * Does `work` unless `stamp` says that it was done for these same inputs.
 * @param {string} stamp
 * @param {(string | Buffer)[]} inputs
 * @param {() => void} work
 */
function once(stamp, inputs, work) {
  const digest = inputs.reduce((hash, input) => hash.update(input), createHash('sha256')).digest('hex');
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === digest) return;
  work();
  fs.mkdirSync(path.dirname(stamp), { recursive: true });
  fs.writeFileSync(stamp, digest);
}

/**
 * Installs the locked packages of a folder of the repository.
 * @param {string} folder
 */
function install(folder) {
  const cwd = path.join(ROOT, folder);
  once(path.join(cwd, 'node_modules/.installed'), [fs.readFileSync(path.join(cwd, 'package-lock.json'))], () => {
    console.error(`Installing the packages of ${path.join(folder, 'package.json')}.`);
    // `npm ci` would refuse a lock that lacks another platform's optional package.
    const args = [
      'install',
      '--no-save',
      '--ignore-scripts',
      '--include=dev',
      '--no-audit',
      '--no-fund',
      '--loglevel=error',
    ];
    run('npm', args, { ...TO_STDERR, cwd, shell: process.platform === 'win32' });
  });
}

/**
 * The script behind a command that one of the root's packages offers.
 * @param {string} name
 * @param {string} command
 */
function toolOf(name, command) {
  const folder = path.join(ROOT, 'node_modules', name);
  return path.join(folder, JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8')).bin[command]);
}

/**
 * The files in a folder of the repository and below it, sorted.
 * @param {string} folder
 * @returns {string[]}
 */
function filesIn(folder) {
  const items = fs
    .readdirSync(path.join(ROOT, folder), { withFileTypes: true })
    .filter(({ name }) => name !== 'node_modules');
  return items.flatMap((item) => (item.isDirectory() ? filesIn : String)(path.join(folder, item.name))).sort();
}

module.exports = { ROOT, TO_STDERR, filesIn, install, once, run, stop, toolOf };
