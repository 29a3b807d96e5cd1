'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { invalid } = require('../../base/errors.js');
const { FILE_LIST_FLAGS, shown } = require('../report');
const { inclusions, scopeOf } = require('../scope');
const { reportOnTrace } = require('../tracing');

/** @type {import('../types').Command} */
module.exports = {
  flags: {
    changed: { value: 'file', list: 'rest', about: 'The files or folders that were changed, created or deleted' },
    since: { value: 'git ref', about: 'Ask git what changed since this branch left the ref, committed or not' },
    in: { value: 'glob', list: 'globs', about: 'List only these files; they are the entries if there are none' },
    'by-name': { about: 'Follow only the names that each file uses, through barrels' },
    ...FILE_LIST_FLAGS,
  },
  traces: true,
  run(call) {
    const { flags } = call;
    if (!flags.changed && !flags.since) throw invalid('affected needs --changed <file…> or --since <git ref>.');
    return reportOnTrace(call, (trace) => answer(trace, flags), { fallback: flags.in && inclusions(flags.in) });
  },
};

/**
 * @param {import('../../../index').Trace} trace
 * @param {{ changed?: string[], since?: string, in?: string[], 'by-name'?: boolean }} flags
 * @returns {import('../types').Answer}
 */
function answer(trace, { changed = [], since, in: scope, 'by-name': byName }) {
  const named = changed.map((file) => path.resolve(file));
  const paths = since ? [...named, ...require('../git').changedSince(since, process.cwd())] : named;
  const quietened = since && byName ? thatLostEffects(trace, paths, since) : [];
  const all = new Set([
    ...trace.affected(paths, { byName }),
    ...(quietened.length > 0 ? trace.affected(quietened) : []),
  ]);
  const files = quietened.length > 0 ? trace.getFiles().filter((file) => all.has(file)) : [...all];

  const unknown = named.filter((file) => !fs.existsSync(file) && trace.affected([file]).length === 0);
  return {
    files: scope ? files.filter(scopeOf(scope)) : files,
    note: unknown.map((file) => `${shown(file)} does not exist, and nothing imports it.`).join('\n'),
  };
}

/**
 * The changed scripts that no longer do on loading what they did before. They affect all that load them.
 * @type {(trace: import('../../../index').Trace, paths: string[], since: string) => string[]}
 */
function thatLostEffects(trace, paths, since) {
  const native = require('../../base/native.js');
  const readEarlier = require('../git').readerSince(since, process.cwd());
  return paths.filter((file) => {
    const earlier = trace.hasFile(file) && /\.([cm]?[jt]sx?|vue|svelte|astro)$/i.test(file) && readEarlier(file);
    return earlier && native.hasLostEffects(file, earlier);
  });
}
