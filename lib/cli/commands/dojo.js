'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { failure, invalid } = require('../../base/errors');
const { counted, relative, report, shown } = require('../report');

/**
 * @typedef {import('../../tree/file').File & { name?: string, format?: string, contents?: any }} File
 * @typedef {import('../../systems/dojo/profile').Package} Package
 */

/** @type {import('../types').Command} */
module.exports = {
  flags: { out: { value: 'folder', short: 'o', about: 'Write each converted module there, under its id' } },
  async run(call) {
    if (call.operands.length !== 1) throw invalid('dojo needs one profile, such as app.profile.js.');
    const { scan, packages, scopeNames } = await require('../../systems/dojo/scan').Scan.of(call.operands[0]);
    const files = /** @type {File[]} */ (scan.getFiles({ objects: true }));
    const modules = files.filter((file) => file.name !== undefined);
    const converted = modules.filter((file) => file.contents !== undefined);
    const { out } = call.flags;
    const written =
      out === undefined
        ? []
        : write(
            converted,
            path.resolve(out),
            [...files.map((file) => file.path), path.resolve(call.operands[0])],
            packages,
          );

    const { diagnostics } = scan;
    const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
    const found = `${counted(errors, 'error')}, ${counted(diagnostics.length - errors, 'warning')}`;
    return report(call, {
      diagnostics,
      note: converted.some((file) => file.format === 'dojo') ? absentScopes(scopeNames, packages) : undefined,
      lines: [
        `${counted(modules.length, 'module')} scanned, ${converted.length} converted: ${found}.`,
        ...(out === undefined ? [] : [`Wrote ${counted(written.length, 'file')} to ${shown(path.resolve(out))}.`]),
      ],
      json: {
        modules: modules.length,
        converted: converted.map((file) => file.name),
        written: written.map(relative),
        diagnostics: diagnostics.map((diagnostic) => ({ ...diagnostic, path: relative(diagnostic.path) })),
      },
    });
  },
};

/** @type {(scopeNames: string[], packages: Package[]) => string | undefined} */
function absentScopes(scopeNames, packages) {
  const absent = scopeNames.filter((scope) => !packages.some(({ name }) => name === scope));
  if (absent.length === 0) return undefined;
  const example = `scopeMap: [['${absent.at(-1)}', false]]`;
  return `Converted code loads ${absent.join(' and ')}, which the profile does not list. ${example} leaves one out.`;
}

/**
 * Writes every module, or none if one would replace a source.
 * @type {(modules: File[], out: string, sources: string[], packages: Package[]) => string[]}
 */
function write(modules, out, sources, packages) {
  const targets = modules.map((file) => path.join(out, `${file.name}.js`));
  const known = new Set(sources);
  const homes = packages.map(({ location }) => fs.realpathSync.native(location) + path.sep);
  for (const target of targets) {
    if (path.relative(out, target).startsWith(`..${path.sep}`)) {
      throw failure('unwritable', `${shown(target)} is outside ${shown(out)}, so nothing was written`);
    }
    const real = fs.existsSync(target) && fs.realpathSync.native(target);
    if (real && (known.has(real) || homes.some((home) => real.startsWith(home)))) {
      throw invalid(
        `--out would overwrite the source ${shown(real)}, so nothing was written. Name a folder outside the packages.`,
      );
    }
  }
  const { writeFileWhole } = require('../../base/write-file');
  for (const [at, target] of targets.entries()) writeFileWhole(target, modules[at].contents);
  return targets;
}
