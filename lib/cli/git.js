'use strict';
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { failure } = require('../base/errors');

/** @typedef {{ cwd: string, env?: NodeJS.ProcessEnv }} Place Where git runs, and any variables that lead it to the repository. */
/** @typedef {{ repository: Place, commit?: string }} Version It has no commit if the repository lacks it. */

/** Git sets these for a hook. They hold only in the folder where the hook starts, and in no submodule. */
const LOCATORS = /^GIT_(DIR|COMMON_DIR|(IMPLICIT_)?WORK_TREE|INDEX_FILE|OBJECT_DIRECTORY|PREFIX)$/;

/**
 * The files that differ since the current branch left `ref`, committed or not. A rename gives both its names.
 * @param {string} ref
 * @param {string} cwd
 * @returns {string[]} Absolute paths.
 */
const changedSince = (ref, cwd) => changedFrom(forkPoint(ref, cwd));

/**
 * Gives a reader of what a file held where the current branch left `ref`. It gives nothing for a file that git did not have.
 * @type {(ref: string, cwd: string) => (file: string) => string | undefined}
 */
function readerSince(ref, cwd) {
  /** @type {(version: Version) => Version[]} The innermost first. */
  const nested = (version) => [...submodulesOf(version).flatMap(nested), version];
  const versions = nested(forkPoint(ref, cwd));
  return (file) => {
    const version = versions.find(({ repository }) => file.startsWith(path.join(repository.cwd, path.sep)));
    if (!version?.commit) return undefined;
    const name = path.relative(version.repository.cwd, file).replaceAll(path.sep, '/');
    return git(version.repository, 'cat-file', 'blob', `${version.commit}:${name}`).output;
  };
}

/** @type {(ref: string, cwd: string) => Version} */
function forkPoint(ref, cwd) {
  const repository = repositoryOf(cwd);
  const commit = commitOf(repository, ref);
  if (!commit) throw failure('unknown-ref', `--since: git has no commit '${ref}'.`);
  // A shallow clone may lack the fork point. Comparing with the ref itself can only name more files.
  return { repository, commit: git(repository, 'merge-base', commit, 'HEAD').line ?? commit };
}

/**
 * A submodule that lacks its recorded commit is named whole.
 * @type {(version: Version) => string[]}
 */
function changedFrom(version) {
  const { repository, commit } = version;
  if (!commit) return [repository.cwd];
  const differing = ['diff', '--name-only', '--no-renames', '--ignore-submodules=dirty', '-z', commit, '--'];
  const untracked = ['ls-files', '--others', '--exclude-standard', '-z'];
  const names = [differing, untracked].flatMap((args) => list(repository, args));
  const changed = new Set(names.map((name) => path.resolve(repository.cwd, name)));
  const submodules = submodulesOf(version);
  for (const submodule of submodules) changed.delete(submodule.repository.cwd);
  return [...changed, ...submodules.flatMap(changedFrom)];
}

/**
 * The submodules that are checked out, each at the commit that a version records for it.
 * @type {(version: Version) => Version[]}
 */
function submodulesOf({ repository, commit }) {
  return (commit ? list(repository, ['ls-tree', '-r', '-d', '-z', commit]) : []).flatMap((entry) => {
    const [, recorded, name] = /^160000 commit (\w+)\t(.*)$/s.exec(entry) ?? [];
    const cwd = name && path.resolve(repository.cwd, name);
    if (!cwd || !fs.existsSync(path.join(cwd, '.git'))) return [];
    return { repository: { cwd }, commit: commitOf({ cwd }, recorded) };
  });
}

/**
 * The repository around `cwd`. The environment's comes first only if it names a work tree outright.
 * @param {string} cwd
 * @returns {Place}
 */
function repositoryOf(cwd) {
  const { GIT_DIR, GIT_WORK_TREE = '' } = process.env;
  const named = GIT_DIR
    ? [{ GIT_DIR: path.resolve(cwd, GIT_DIR), GIT_WORK_TREE: path.resolve(cwd, GIT_WORK_TREE) }]
    : [];
  for (const env of path.isAbsolute(GIT_WORK_TREE) ? [...named, {}] : [{}, ...named]) {
    const { line, complaint } = git({ cwd, env }, 'rev-parse', '--show-toplevel');
    if (line) return { cwd: path.resolve(line), env };
    if (!complaint.includes('not a git repository')) throw failure('git-failed', `--since: ${complaint}`);
  }
  throw failure('not-a-repository', `--since needs a git repository, and ${cwd} is not in one.`);
}

/** @type {(repository: Place, ref: string) => string | undefined} */
function commitOf(repository, ref) {
  if (ref.startsWith('-')) return undefined;
  return git(repository, 'rev-parse', '--verify', '--quiet', `${ref}^{commit}`).line?.match(/^[0-9a-f]+$/)?.[0];
}

/** @type {(repository: Place, args: string[]) => string[]} */
function list(repository, args) {
  const { output, complaint } = git(repository, ...args);
  if (output === undefined) throw failure('git-failed', `--since: git ${args[0]} failed: ${complaint}`);
  return output.split('\0').filter(Boolean);
}

/**
 * Runs git with no shell. There is no `output` or `line` if it fails.
 * @param {Place} place
 * @param {string[]} args
 */
function git({ cwd, env: locators }, ...args) {
  const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !LOCATORS.test(name)));
  const env = { ...inherited, ...locators, LC_ALL: 'C', GIT_OPTIONAL_LOCKS: '0' };
  const { error, status, stdout, stderr } = spawnSync('git', args, { cwd, env, encoding: 'utf8', maxBuffer: Infinity });
  if (error) throw failure('git-failed', `--since cannot run git: ${error.message}`, { cause: error });
  const output = status === 0 ? stdout : undefined;
  return { output, line: output?.replace(/\r?\n$/, ''), complaint: stderr.trim() };
}

module.exports = { changedSince, readerSince };
