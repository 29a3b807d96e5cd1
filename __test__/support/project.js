'use strict';
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'deptree-test-')));
process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true }));

/** Writes `{ relative path: contents }` under `root`. Plain objects are written as JSON. */
function writeFiles(root, files) {
  for (const [name, contents] of Object.entries(files)) {
    const file = path.join(root, name);
    const isData = typeof contents !== 'string' && !Buffer.isBuffer(contents);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, isData ? JSON.stringify(contents) : contents);
  }
}

/** A throwaway project: `at` makes one of its paths absolute, and `short` makes it relative again. */
function makeProject(files = {}) {
  const root = fs.mkdtempSync(path.join(scratch, 'p'));
  writeFiles(root, files);
  return {
    root,
    at: (name) => path.join(root, name),
    short: (file) => path.relative(root, file).replaceAll(path.sep, '/'),
    write: (more) => writeFiles(root, more),
  };
}

/** The real path of a package that the tests' own package.json installs. */
const installed = (name) => fs.realpathSync(path.join(__dirname, '../node_modules', name));

module.exports = { makeProject, installed };
