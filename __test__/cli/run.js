'use strict';
const { spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const { makeProject } = require('../support/project');

const BIN = require.resolve('../../lib/cli/bin.js');

/** A throwaway project whose `cli` runs the command line in it, and whose `start` leaves it running. */
function cliProject(files) {
  const project = makeProject(files);
  const cliIn = (cwd, ...args) => {
    const env = { ...process.env, GIT_CEILING_DIRECTORIES: project.at('..') };
    const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], { cwd, env, encoding: 'utf8' });
    return { status, stdout, stderr, lines: stdout.split('\n').slice(0, -1) };
  };
  return {
    ...project,
    cli: (...args) => cliIn(project.root, ...args),
    cliIn: (folder, ...args) => cliIn(project.at(folder), ...args),
    start: (t, ...args) => running(t, spawn(process.execPath, [BIN, ...args], { cwd: project.root })),
  };
}

function running(t, child) {
  t.after(() => child.kill());
  const printed = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      printed[name] += text;
    });
  }
  return {
    child,
    printed,
    status: once(child, 'close').then(([status]) => status),
    /** Waits until a stream has printed something that matches, and forgets what it printed so far. */
    async expect(name, pattern) {
      while (!pattern.test(printed[name])) await once(child[name], 'data', { signal: AbortSignal.timeout(20_000) });
      printed[name] = '';
    },
  };
}

module.exports = { BIN, cliProject };
