'use strict';
// What dependency-cruiser reports, and what `check` does, in one form.
const path = require('node:path');
const { traceSync } = require('../..');
const { check, loadSettings, traceOptionsFor } = require('../../lib/check');
const { relativeName } = require('../../lib/base/file-names');

const SEVERITIES = { error: 'error', warn: 'warning', info: 'info' };
const sorted = (lines) => [...new Set(lines)].sort();

/** The violations in dependency-cruiser's JSON. */
const linesOf = ({ summary }) =>
  sorted(
    summary.violations.map(({ type, rule, from, to }) =>
      [SEVERITIES[rule.severity], rule.name, from, ...(type === 'module' ? [] : [to])].join(' '),
    ),
  );

async function theirs(cwd, entry, { options, ...ruleSet }) {
  const { cruise } = await import('dependency-cruiser');
  const { default: readTsConfig } = await import('dependency-cruiser/config-utl/extract-ts-config');
  const before = process.cwd();
  process.chdir(cwd);
  try {
    const tsConfig = options?.tsConfig && readTsConfig(path.join(cwd, options.tsConfig.fileName));
    const settings = { ...options, validate: true, ruleSet: { ...ruleSet, options } };
    return linesOf((await cruise([entry], settings, { bustTheCache: true }, { tsConfig })).output);
  } finally {
    process.chdir(before);
  }
}

async function ours(cwd, entry, rules) {
  const settings = await loadSettings({ rules, only: ['rule'] }, { cwd });
  const { findings } = check(traceSync(entry, traceOptionsFor(settings, { cwd })), settings);
  const nameOf = (file) => (path.isAbsolute(file) ? relativeName(cwd, file) : file);
  return sorted(
    findings.map(({ severity, rule, path, to }) => [severity, rule, ...[path, to ?? []].flat().map(nameOf)].join(' ')),
  );
}

module.exports = { linesOf, ours, theirs };
