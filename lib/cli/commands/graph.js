'use strict';
const path = require('node:path');
const { FORMATS, formatOf, render } = require('../../render');
const { printable, printableJson } = require('../../render/text');
const { invalid } = require('../../base/errors.js');
const { relative, shown } = require('../report');
const { reportOnTrace } = require('../tracing');

/** @type {import('../types').Command} */
module.exports = {
  flags: {
    format: { short: 'f', value: 'name', choices: FORMATS, about: 'What to write (default by --out, or json)' },
    depth: { value: 'levels', about: 'Fold files into their folders, this many levels down' },
    out: { short: 'o', value: 'file', about: 'Write to this file, not to stdout' },
    title: { value: 'text', about: "The page's heading" },
    rules: { value: 'file', about: 'The rules whose breaks the page marks (default as for check)' },
  },
  traces: true,
  async run(call) {
    const { flags } = call;
    const options = { format: chosenFormat(flags), depth: chosenDepth(flags.depth), title: flags.title };
    const save = flags.out && saver(path.resolve(flags.out));
    if (flags.rules && options.format !== 'html') throw invalid('--rules goes only with the page, --format html.');
    const settings = await require('../settings').loadSettings(call, call.operands);
    const rules = options.format === 'html' ? await rulesFor(settings, flags.rules) : undefined;

    /** @param {import('../../../index').Trace} trace */
    const draw = (trace) => {
      const text = render(trace, { ...options, findings: rules?.brokenIn(trace) });
      const advice = options.format === 'mermaid' ? mermaidAdvice(text) : rules?.remark;
      if (save) return { text: '', note: [save(text, trace), advice].filter(Boolean).join('\n') };
      // A watcher prints each JSON answer on one line.
      if (flags.watch && options.format === 'json') return { text: `${printableJson(JSON.parse(text))}\n` };
      return { text, note: advice };
    };
    return reportOnTrace(call, draw, { settings });
  },
};

/**
 * The page shows the project as it is, so no baseline applies.
 * @param {import('../../config').Config} config
 * @param {string} [file]
 */
async function rulesFor(config, file) {
  const given = { ...config.check, ...(file && { rules: path.resolve(file) }), baseline: /** @type {const} */ (false) };
  const { checks, remark } = await require('../../check/lenient-settings').loadLeniently(given, {
    cwd: config.options.cwd,
  });
  /** @param {import('../../../index').Trace} trace */
  const brokenIn = (trace) => require('../../check').check(trace, { ...checks, only: ['rule'] }).findings;
  return { brokenIn, remark: remark && printable(remark) };
}

/** @param {import('../types').Call['flags']} flags */
function chosenFormat({ format, json, out }) {
  if (json && format && format !== 'json') throw invalid(`--json cannot go with --format ${format}.`);
  if (json || format || !out) return format ?? 'json';
  const implied = formatOf(out);
  if (!implied) throw invalid(`The name ${out} implies no format. Add --format ${FORMATS.join('|')}.`);
  return implied;
}

/** @param {string | undefined} text */
function chosenDepth(text) {
  if (text === undefined) return undefined;
  if (!/^[1-9]\d{0,8}$/.test(text)) throw invalid(`--depth must be a whole number from 1, not '${text}'.`);
  return Number(text);
}

/**
 * Gives the function that writes `file` and says so. It skips a repeat, which would wake a watcher for ever.
 * @param {string} file
 * @returns {(text: string, trace: import('../../../index').Trace) => string | undefined}
 */
function saver(file) {
  /** @type {string | undefined} */
  let saved;
  return (text, trace) => {
    if (text === saved) return undefined;
    if (trace.hasFile(file)) throw invalid(`--out would overwrite ${relative(file)}, which is a traced file.`);
    require('../../base/write-file').writeFileWhole(file, text);
    saved = text;
    return `Wrote ${shown(file)}.`;
  };
}

/** @param {string} text */
function mermaidAdvice(text) {
  if (require('../../render/mermaid').isWithinDefaultLimits(text)) return undefined;
  return 'This is more than Mermaid draws by default (500 links, 50,000 characters). Try --depth or --format html.';
}
