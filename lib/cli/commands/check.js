'use strict';
const path = require('node:path');
const { invalid } = require('../../base/errors.js');
const { check, loadSettings, traceOptionsFor, updateBaseline } = require('../../check/index.js');
const { KINDS } = require('../../check/kinds.js');
const { notesOn, summaryOf } = require('../findings/summary.js');
const { counted, relative, shown } = require('../wording.js');
const { reportOnTrace } = require('../tracing.js');

/**
 * @typedef {import('../../../types/check').CheckOptions} CheckOptions
 * @typedef {import('../../../index').Trace} Trace
 * @typedef {import('../types').Answer} Answer
 */

/** @type {import('../types').Command} */
module.exports = {
  flags: {
    rules: { value: 'file', about: "Rules in dependency-cruiser's form (default .dependency-cruiser.*)" },
    only: { value: 'kind,…', list: 'commas', choices: KINDS, about: 'Look for these kinds of finding alone' },
    breaking: { about: 'Of the cycles, report only those that break' },
    baseline: { value: 'file', about: 'The findings to forgive (default deptree.baseline.json)' },
    'no-baseline': { about: 'Forgive nothing' },
    'update-baseline': { about: 'List the present findings in the baseline' },
    format: { value: 'name', choices: ['text', 'json', 'sarif', 'github'], about: 'What to print (default text)' },
  },
  traces: true,
  async run(call) {
    const { flags } = call;
    if (flags.json && (flags.format ?? 'json') !== 'json') throw invalid('Give --json or --format, not both.');
    const clash = ['update-baseline', 'baseline'].find((name) => flags[name] && flags['no-baseline']);
    if (clash) throw invalid(`Give --${clash} or --no-baseline, not both.`);
    if (flags['update-baseline'] && flags.watch) throw invalid('Give --update-baseline or --watch, not both.');
    if (flags.format === 'json') flags.json = true;

    const config = await require('../settings.js').loadSettings(call, call.operands);
    const options = await loadSettings(withFlags(config.check, flags), { cwd: config.options.cwd });
    const settings = { ...config, options: traceOptionsFor(options, config.options) };
    const ask = flags['update-baseline'] ? record : answer;
    return reportOnTrace(call, (trace) => ({ ...ask(trace, options, flags), diagnostics: [] }), {
      settings,
      wantsProject: true,
    });
  },
};

/** @type {(settings: CheckOptions | undefined, flags: import('../types').Call['flags']) => CheckOptions} */
const withFlags = (settings, { rules, only, breaking, baseline, ...flags }) => ({
  ...settings,
  ...(rules && { rules: path.resolve(rules) }),
  ...(only && { only }),
  ...(breaking && { breaking }),
  ...(baseline && { baseline: path.resolve(baseline) }),
  ...(flags['no-baseline'] && { baseline: false }),
  ...(flags['node-modules'] && { nodeModules: true }),
});

/** @type {(trace: Trace, options: CheckOptions) => Answer} */
function record(trace, options) {
  const { path: file, count } = updateBaseline(trace, /** @type {{ baseline?: string }} */ (options));
  return {
    json: { baseline: relative(file), count },
    lines: [`${shown(file)} now forgives ${counted(count, 'finding')}.`],
  };
}

/** @type {(trace: Trace, options: CheckOptions, flags: import('../types').Call['flags']) => Answer} */
function answer(trace, options, flags) {
  const result = check(trace, options);
  // A check that was asked for by name must not pass by not being made.
  const [impossible] = flags.only ? result.unchecked : [];
  if (impossible === 'rule')
    throw invalid('--only rule needs rules. Give --rules, or set check.rules in a config file.');
  if (impossible) throw invalid(`--only ${impossible} takes the whole project. Name no entry.`);

  const failed = result.findings.some(({ severity }) => severity === 'error');
  const summary = summaryOf(result, trace.size());
  const format = flags.json ? 'json' : (flags.format ?? 'text');
  const printed = require(`../findings/${format}.js`).print(result, flags);
  if (format !== 'text') return { ...printed, failed, note: [...notesOn(result), summary].join('\n') };
  return { lines: [...printed.lines, ...(flags.quiet ? [] : notesOn(result)), summary], failed };
}
