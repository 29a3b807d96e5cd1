'use strict';
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

/** Runs the real compiler from `framework` in the folder `root`. */
function compile(framework, root) {
  // Its `qx` command would also look online for a newer version, and it keeps settings in the home folder.
  const args = [path.join(framework, 'lib/compiler'), 'compile', '--download=false', '--feedback=false'];
  execFileSync(process.execPath, args, {
    cwd: root,
    env: { ...process.env, HOME: root, USERPROFILE: root },
    stdio: 'pipe',
  });
}

/** The classes that a compiled application's loader lists. */
function compiledOrder(root, application) {
  const loader = fs.readFileSync(path.join(root, 'compiled/source', application, 'index.js'), 'utf8');
  return [...loader.matchAll(/transpiled\/([\w/]+)\.js/g)].map(([, file]) => file.replaceAll('/', '.'));
}

module.exports = { compile, compiledOrder };
