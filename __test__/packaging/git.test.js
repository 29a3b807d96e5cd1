'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { pathToFileURL } = require('node:url');
const { files } = require('../../package.json');
const { makeProject } = require('../support/project');
const { ROOT, consumer, run } = require('./support');

const FOR_BUILDING = [
  'package.json',
  'package-lock.json',
  '.gitignore',
  '.npmrc',
  'Cargo.toml',
  'Cargo.lock',
  'src',
  'scripts',
  'example',
];

test('a git URL builds as it installs, by the manual’s command', {
  skip: !process.env.CI && 'it builds the addon again; set CI to run it',
}, () => {
  const { root, at } = makeProject();
  for (const name of [...FOR_BUILDING, ...files.filter((name) => !/^(!|npm\/)/.test(name))]) {
    fs.cpSync(path.join(ROOT, name), at(name), { recursive: true });
  }
  const git = (...args) =>
    run('git', ['-c', 'user.name=test', '-c', 'user.email=test@localhost', ...args], { cwd: root });
  git('init');
  git('add', '.');
  git('commit', '--message', 'All that a clone has');

  const manual = fs.readFileSync(path.join(ROOT, 'docs/installing.md'), 'utf8');
  const flags = /`npm install (.*) git\+<url>`/.exec(manual)[1].split(' ');
  // Sharing the crates that `cargo test` compiles leaves only our own to build, and that unoptimised.
  const env = { CARGO_TARGET_DIR: process.env.CARGO_TARGET_DIR ?? path.join(ROOT, 'target'), DEPTREE_PROFILE: 'dev' };
  const project = consumer([`git+${pathToFileURL(root)}`], { flags, env });
  assert.equal(project.order(), 'b.js\na.js\n');
  assert(fs.existsSync(project.at('node_modules/deptree-native/npm/native/bundles/library.js')));
});
