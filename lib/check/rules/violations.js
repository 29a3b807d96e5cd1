'use strict';
// Has the addon judge a trace, and puts what it finds into words.
const fs = require('node:fs');
const path = require('node:path');
const native = require('../../base/native.js');
const { snapshotOf } = require('../../trace/state.js');
const { STORE } = require('../../tree/store.js');
const { chainOf, counted } = require('../wording.js');
const { loadRulesSync } = require('./index.js');

/**
 * @typedef {import('./spell').Rule} Rule
 * @typedef {import('../survey').Draft} Draft
 * @typedef {{ path: string, line?: number, column?: number, to?: string, chain?: string[], repeats?: number, dependants?: number }} Violation
 * @typedef {(rule: Rule, violation: Violation, target?: string) => string} Describer
 */

/** @type {Record<string, import('../../../types/check').Severity>} */
const SEVERITIES = { error: 'error', warn: 'warning', info: 'info' };

/** @type {Describer} */
function describeForbidden({ from, to, scope }, { chain, dependants }, target) {
  if (dependants !== undefined) return `This file is imported by ${counted(dependants, 'file')}`;
  if (from.orphan) return 'This file imports nothing, and nothing imports it';
  if (from.orphan === false) return 'This file imports another, or is imported';
  if (to.reachable === false) return `No file${from.path ? ` that matches /${from.path}/` : ''} leads to this one`;
  if (to.reachable)
    return `This file must not lead to ${chain?.length === 1 ? target : `${target}: ${chainOf(chain ?? [])}`}`;
  const subject = scope === 'folder' ? `This folder's use of ${target}` : `The import of ${target}`;
  if (to.circular) return `${subject} is on a cycle${chain ? `: ${chainOf([`${chain.at(-1)}`, ...chain])}` : ''}`;
  return `${subject} ${to.couldNotResolve ? 'cannot be resolved' : 'is forbidden'}`;
}

/** @type {Describer} */
const describeRequired = ({ to }) =>
  `This file must ${to.reachable ? 'lead to' : 'import'} what matches /${to.path ?? ''}/`;

/** @type {Describer} */
const describeNotAllowed = (_rule, _violation, target) =>
  `No rule allows ${target ? `the import of ${target}` : 'this file'}`;

/** @type {(survey: import('../survey').Survey) => Draft[]} */
function violations({ trace, options, cwd, nameOf, repeats }) {
  const { spelt } = loadRulesSync(/** @type {string | object} */ (options.rules), cwd);
  const folder = path.resolve(cwd, spelt.options.baseDir ?? '.');
  const base = fs.existsSync(folder) ? fs.realpathSync.native(folder) : folder;
  // In a project, the files that no entry reaches are judged too, and nothing need be installed.
  const isProject = 'unusedFiles' in trace;
  const starts = isProject ? trace[STORE].present() : trace[STORE].roots();
  const rules = { ...spelt, options: { ...spelt.options, base, assumesInstalls: isProject } };
  /** @type {Violation[][]} */
  const lists = JSON.parse(native.judge(snapshotOf(trace), starts, JSON.stringify(rules)));

  /** @type {[Rule, Describer][]} */
  const judged = [
    ...spelt.forbidden.map((rule) => /** @type {[Rule, Describer]} */ ([rule, describeForbidden])),
    ...spelt.required.map((rule) => /** @type {[Rule, Describer]} */ ([rule, describeRequired])),
    [{ name: 'not-in-allowed', severity: spelt.allowedSeverity, from: {}, to: {} }, describeNotAllowed],
  ];
  return judged.flatMap(([rule, describe], at) => {
    const drafts = lists[at].map((violation) => {
      const { path: file, line, column, to } = violation;
      return {
        severity: SEVERITIES[rule.severity],
        message: describe(rule, violation, to && path.isAbsolute(to) ? nameOf(to) : to),
        path: path.resolve(base, file),
        ...(line && { line, column }),
        ...(to !== undefined && { to }),
        rule: rule.name,
        ...(rule.comment && { comment: rule.comment }),
      };
    });
    for (const [place, violation] of lists[at].entries()) {
      if (violation.repeats !== undefined) repeats.set(drafts[place], drafts[violation.repeats]);
    }
    return drafts;
  });
}

module.exports = { violations };
