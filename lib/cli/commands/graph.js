'use strict';
const path = require('node:path');
const { FORMATS, formatOf, render } = require('../../render');
const { printableJson } = require('../../render/text');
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
  },
  traces: true,
  run(call) {
    const { flags } = call;
    const options = { format: chosenFormat(flags), depth: chosenDepth(flags.depth), title: flags.title };
    const save = flags.out && saver(path.resolve(flags.out));
    return reportOnTrace(call, (trace) => {
      const text = render(trace, options);
      const advice = options.format === 'mermaid' ? mermaidAdvice(text) : undefined;
      if (save) return { text: '', note: [save(text, trace), advice].filter(Boolean).join('\n') };
      // A watcher prints each JSON answer on one line.
      if (flags.watch && options.format === 'json') return { text: `${printableJson(JSON.parse(text))}\n` };
      return { text, note: advice };
    });
  },
};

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
