'use strict';
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

/** Published packages, and the entry of each. */
const CORPORA = {
  three: 'src/Three.WebGPU.js',
  'monaco-editor': 'esm/vs/editor/editor.main.js',
  rxjs: 'src/index.ts',
  effect: 'src/index.ts',
  'core-js': 'index.js',
};

/**
 * A package's folder, copied out of node_modules so that every tool takes it for a project.
 * @param {string} name
 */
function corpus(name) {
  const installed = path.join(__dirname, 'node_modules', name);
  const folder = path.join(__dirname, 'corpora', `${name}-${require(`${installed}/package.json`).version}`);
  if (!fs.existsSync(folder)) {
    fs.cpSync(installed, `${folder}.part`, { recursive: true });
    // Without a repository's root of its own, rev-dep would heed our .gitignore.
    fs.mkdirSync(`${folder}.part/.git`);
    fs.renameSync(`${folder}.part`, folder);
  }
  return fs.realpathSync(folder);
}

/** A folder that goes when the process ends. */
function scratchFolder() {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'deptree-bench-')));
  process.on('exit', () => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** @param {number[]} numbers */
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/**
 * How many milliseconds `work` takes.
 * @param {() => unknown} work
 */
function time(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/**
 * Runs a script in a fresh process, and reads the JSON that it prints.
 * @param {string} script
 * @param {string[]} args
 */
const inFreshProcess = (script, ...args) =>
  JSON.parse(execFileSync(process.execPath, [script, ...args], { encoding: 'utf8', maxBuffer: 1 << 28 }));

/** The most memory that this process has held, in megabytes. */
const peakMegabytes = () => process.resourceUsage().maxRSS / 1024;

/**
 * Prints a Markdown table, so that it can go into the manual as it is.
 * @param {(string | number)[][]} rows The first is the heading.
 */
function printTable(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => `${row[column]}`.length)));
  const [heading, ...body] = rows.map((row) => row.map((cell, column) => `${cell}`.padEnd(widths[column])));
  for (const cells of [heading, widths.map((width) => '-'.repeat(width)), ...body])
    console.log(`| ${cells.join(' | ')} |`);
  console.log();
}

/**
 * Prints whether a target holds. One that does not fails the run.
 * @param {boolean} holds
 * @param {string} claim
 */
function verdict(holds, claim) {
  console.log(`${holds ? 'holds ' : 'MISSED'}  ${claim}`);
  if (!holds) process.exitCode = 1;
}

module.exports = { CORPORA, corpus, inFreshProcess, median, peakMegabytes, printTable, scratchFolder, time, verdict };
