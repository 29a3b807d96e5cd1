'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { traceApplication } = require('../../systems/qooxdoo');
const { writeFileWhole } = require('../../base/write-file');
const { invalid } = require('../../base/errors.js');
const { counted, relative, report, shown } = require('../report');

/** @type {import('../types').Command} */
module.exports = {
  flags: {
    out: { short: 'o', value: 'file', about: 'Write the script to this file, not to stdout' },
    application: { short: 'a', value: 'name', about: 'Which application (default: the default one, or the first)' },
    target: { short: 't', value: 'type', about: 'Which target, such as source or build (default: defaultTarget)' },
  },
  async run(call) {
    const { operands, flags } = call;
    if (operands.length > 1) throw invalid(`Give one compile.json, not ${operands.length}.`);
    const { application: name, target } = flags;
    const application = await traceApplication(operands[0] ?? '.', { application: name, target });
    const { diagnostics } = application;
    const json = { classes: application.classes(), files: application.loadOrder().map(relative), out: null };
    if (diagnostics.some(({ severity }) => severity === 'error')) {
      return report(call, { json, diagnostics, note: 'No script was written.' });
    }
    if (!flags.out)
      return report(call, flags.json ? { json, diagnostics } : { text: application.script(), diagnostics });

    const out = path.resolve(flags.out);
    if (isInput(out, application))
      throw invalid(`--out would overwrite ${relative(out)}, which the script is made from.`);
    writeFileWhole(out, application.script());
    const note = `Wrote ${shown(out)}, from ${counted(json.files.length, 'class file')}.`;
    return report(call, { json: { ...json, out: relative(out) }, diagnostics, note });
  },
};

/** @type {(file: string, application: import('../../trace/trace').Trace) => boolean} */
function isInput(file, application) {
  const real = fs.existsSync(file) ? fs.realpathSync(file) : file;
  return application.hasFile(real) || application.inputs().files.includes(real);
}
