'use strict';
const { execFileSync, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

// Extra certificates triple the start of each Node that we time, and users rarely have them.
delete process.env.NODE_EXTRA_CA_CERTS;

const BIN = path.join(__dirname, '../lib/cli/bin.js');
const PATIENCE_MS = 120_000;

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

let scratch;

/** A folder that goes when the process ends. */
function scratchFolder() {
  if (!scratch) {
    scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'deptree-bench-')));
    process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true }));
  }
  return fs.mkdtempSync(path.join(scratch, 'p'));
}

/** @param {number[]} numbers */
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** @param {number[]} ratios */
const geometricMean = (ratios) => ratios.reduce((product, ratio) => product * ratio, 1) ** (1 / ratios.length);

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
 * Times a whole process, which may have findings but must not fail. One that takes minutes takes for ever.
 * @param {string[]} command
 * @param {string} cwd
 */
function timeProcess([program, ...args], cwd) {
  const start = performance.now();
  const { status, error, stdout, stderr } = spawnSync(program, args, { cwd, maxBuffer: 2 ** 31, timeout: PATIENCE_MS });
  const ms = performance.now() - start;
  if (error?.code === 'ETIMEDOUT') return { ms: Infinity, stdout };
  if (status !== 0 && status !== 1) throw error ?? new Error(`${args.join(' ')} failed: ${stderr.subarray(0, 2000)}`);
  return { ms, stdout };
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
 * Prints a Markdown table, and puts it in place of the one in BENCH_PAGE whose heading starts with the same cell.
 * @param {(string | number)[][]} rows The first is the heading.
 */
function printTable(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => `${row[column]}`.length)));
  const [heading, ...body] = rows.map((row) => row.map((cell, column) => `${cell}`.padEnd(widths[column])));
  const lines = [heading, widths.map((width) => '-'.repeat(width)), ...body].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`${lines.join('\n')}\n`);

  const page = process.env.BENCH_PAGE;
  if (!page) return;
  const blocks = fs.readFileSync(page, 'utf8').trimEnd().split('\n\n');
  const at = blocks.findIndex((block) => block.startsWith('|') && block.split('|')[1].trim() === rows[0][0]);
  if (at < 0) throw new Error(`${page} has no table that starts with ${rows[0][0]}.`);
  fs.writeFileSync(page, `${blocks.with(at, lines.join('\n')).join('\n\n')}\n`);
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

module.exports = {
  BIN,
  CORPORA,
  corpus,
  geometricMean,
  inFreshProcess,
  median,
  peakMegabytes,
  printTable,
  scratchFolder,
  time,
  timeProcess,
  verdict,
};
