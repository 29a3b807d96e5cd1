'use strict';
const { spawnSync } = require('node:child_process');
const path = require('node:path');
const { failure } = require('../base/errors');

/**
 * The files that differ since the current branch left `ref`, committed or not. A rename gives both its names.
 * @param {string} ref
 * @param {string} cwd
 * @returns {string[]} Absolute paths.
 */
function changedSince(ref, cwd) {
  const root = repositoryOf(cwd);
  const commit = ref.startsWith('-')
    ? undefined
    : git(root, 'rev-parse', '--verify', '--quiet', `${ref}^{commit}`).line;
  if (!commit || !/^[0-9a-f]+$/.test(commit)) throw failure('unknown-ref', `--since: git has no commit '${ref}'.`);

  // A shallow clone may lack the fork point. Comparing with the ref itself can only name more files.
  const base = git(root, 'merge-base', commit, 'HEAD').line ?? commit;
  return [
    ...listFiles(root, 'diff', '--name-only', '--no-renames', '-z', base, '--'),
    ...listFiles(root, 'ls-files', '--others', '--exclude-standard', '-z'),
  ];
}

/** @param {string} cwd */
function repositoryOf(cwd) {
  const { line, complaint } = git(cwd, 'rev-parse', '--show-toplevel');
  if (line) return path.resolve(line);
  if (!complaint.includes('not a git repository')) throw failure('git-failed', `--since: ${complaint}`);
  throw failure('not-a-repository', `--since needs a git repository, and ${cwd} is not in one.`);
}

/**
 * @param {string} root
 * @param {string[]} args
 */
function listFiles(root, ...args) {
  const { output, complaint } = git(root, ...args);
  if (output === undefined) throw failure('git-failed', `--since: git ${args[0]} failed: ${complaint}`);
  return output.split('\0').flatMap((name) => (name ? path.resolve(root, name) : []));
}

/**
 * Runs git with no shell. There is no `output` or `line` if it fails.
 * @param {string} cwd
 * @param {string[]} args
 */
function git(cwd, ...args) {
  const env = { ...process.env, LC_ALL: 'C', GIT_OPTIONAL_LOCKS: '0' };
  const { error, status, stdout, stderr } = spawnSync('git', args, { cwd, env, encoding: 'utf8', maxBuffer: Infinity });
  if (error) throw failure('git-failed', `--since cannot run git: ${error.message}`, { cause: error });
  const output = status === 0 ? stdout : undefined;
  return { output, line: output?.replace(/\r?\n$/, ''), complaint: stderr.trim() };
}

module.exports = { changedSince };
