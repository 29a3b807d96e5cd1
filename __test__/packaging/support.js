'use strict';
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { makeProject } = require('../support/project');

const ROOT = path.join(__dirname, '../..');

/** Runs a program that must succeed, free of what npm tells the scripts that it runs, and gives its output. */
function run(program, args, { cwd, env }) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_local)/i.test(name),
  );
  const result = spawnSync(program, args, { cwd, env: { ...Object.fromEntries(inherited), ...env }, encoding: 'utf8' });
  assert.equal(result.status, 0, `${program} ${args.join(' ')}\n${result.stdout}${result.stderr}`);
  return result.stdout;
}

const WITHOUT_RUST = {
  PATH: process.env.PATH.split(path.delimiter)
    .filter((folder) => !fs.existsSync(path.join(folder, 'cargo')))
    .join(path.delimiter),
};

/** Packs a folder as it stands, and gives the tarball with the names of its files. */
function pack(folder) {
  const { root, at } = makeProject();
  const output = run('npm', ['pack', '--json', '--ignore-scripts', '--pack-destination', root], { cwd: folder });
  const [{ filename, files }] = Object.values(JSON.parse(output));
  return { tarball: at(filename), files: files.map((file) => file.path) };
}

/** A new project, outside the checkout, that has installed `packages`. */
function consumer(packages, { flags = ['--ignore-scripts'], env = WITHOUT_RUST } = {}) {
  const project = makeProject({ 'package.json': { private: true }, 'a.js': `require('./b');`, 'b.js': '' });
  run('npm', ['install', '--prefer-offline', '--no-audit', ...flags, ...packages], { cwd: project.root, env });
  const node = (...args) => run(process.execPath, args, { cwd: project.root, env: WITHOUT_RUST });
  return { ...project, node, order: () => node('node_modules/.bin/deptree-native', 'a.js') };
}

module.exports = { ROOT, consumer, pack, run };
