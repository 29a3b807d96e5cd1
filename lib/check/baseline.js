'use strict';
// Holds findings against a baseline, which forgives what it lists and nothing new.
const fs = require('node:fs');
const path = require('node:path');
const { relativeName } = require('../base/file-names.js');
const { entriesIn, keyOf, readBaseline, tally, writeBaseline } = require('./baseline-file.js');
const { counted } = require('./wording.js');

/**
 * @typedef {import('./survey').Survey} Survey
 * @typedef {import('../../types/check').Finding} Finding
 * @typedef {import('../../types/check').BaselineEntry} Entry
 * @typedef {import('../../index').Edge} Edge
 */

/**
 * What a baseline lists a finding as. A cycle is listed import by import, so that it cannot grow unseen.
 * @type {(survey: Survey, finding: Finding) => Finding[]}
 */
function partsOf({ trace, nameOf }, finding) {
  if (!finding.files) return [finding];
  const members = new Set(finding.files);
  const size = counted(members.size, 'file');
  return finding.files.flatMap((from) =>
    /** @type {Edge[]} */ (trace.edgesOf(from))
      .filter((edge) => edge.when === 'load' && edge.state === 'resolved' && members.has(`${edge.path}`))
      .map(({ path: to, line, column }) => {
        const message = `The import of ${nameOf(`${to}`)} is new on a cycle of ${size}`;
        return { kind: finding.kind, severity: finding.severity, message, path: from, line, column, to: `${to}` };
      }),
  );
}

/**
 * What tells a diagnostic from others of its code in its file, and outlasts an edit and a move to another machine.
 * @type {(survey: Survey, diagnostic: Finding) => string}
 */
function subjectOf({ trace, cwd }, { path: file, line, column, message }) {
  /** @type {Edge[]} */
  const edges = line && trace.hasFile(file) ? trace.edgesOf(file) : [];
  const edge = edges.find((edge) => edge.line === line && edge.column === column);
  return (
    edge?.specifier.replace(/\s+/g, ' ') ??
    message
      .replaceAll(cwd, '.')
      .replaceAll('\\', '/')
      .replace(/\b\d+\b/g, '#')
  );
}

/** @type {(survey: Survey, folder: string, part: Finding) => Entry} */
function entryOf(survey, folder, part) {
  const { kind, rule, code, to, read } = part;
  /** @param {string} file */
  const portable = (file) => (path.isAbsolute(file) ? relativeName(folder, file) : file);
  const name = kind === 'diagnostic' ? subjectOf(survey, part) : part.name;
  const uncertain = read && !read.certain ? true : undefined;
  return { kind, path: portable(part.path), rule, code, to: to && portable(to), name, uncertain };
}

/**
 * The real path of the folder that a baseline's paths start from, even before that folder is made.
 * @type {(file: string) => string}
 */
function folderOf(file) {
  const folder = path.dirname(file);
  if (fs.existsSync(folder)) return fs.realpathSync.native(folder);
  return folder === file ? folder : path.join(folderOf(folder), path.basename(folder));
}

/**
 * @param {Survey} survey
 * @param {string | import('../../types/check').Baseline} baseline
 */
function forgive(survey, baseline) {
  const file = typeof baseline === 'string' ? path.resolve(survey.cwd, baseline) : undefined;
  const folder = file ? folderOf(file) : survey.cwd;
  const known = tally(file ? readBaseline(file) : entriesIn(baseline, 'Option baseline'));
  /** @param {Finding} part */
  const isNew = (part) => {
    const entry = known.get(keyOf(entryOf(survey, folder, part)));
    return !entry || entry.count-- <= 0;
  };

  let forgiven = 0;
  const findings = survey.findings.flatMap((finding) => {
    const parts = partsOf(survey, finding);
    const left = parts.filter(isNew);
    if (left.length === 0 && !survey.repeats.has(finding)) forgiven++;
    return left.length === parts.length ? [finding] : left;
  });
  const stale = [...known.values()].filter(({ kind, count }) => count > 0 && survey.checked.includes(kind));
  return { findings, forgiven, stale: stale.map(({ count, ...entry }) => (count > 1 ? { ...entry, count } : entry)) };
}

/** @type {(survey: Survey, file: string) => void} */
function record(survey, file) {
  const folder = folderOf(file);
  const kept = fs.existsSync(file) ? readBaseline(file).filter(({ kind }) => !survey.checked.includes(kind)) : [];
  const parts = survey.findings.flatMap((finding) => partsOf(survey, finding));
  writeBaseline(file, [...kept, ...parts.map((part) => entryOf(survey, folder, part))]);
}

module.exports = { forgive, record };
