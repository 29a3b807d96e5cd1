'use strict';
// Asks a trace for each kind of finding.
const fs = require('node:fs');
const { invalid, show } = require('../base/errors.js');
const { relativeName } = require('../base/file-names.js');
const native = require('../base/native.js');
const { readsByGroup } = require('../trace/cycles.js');
const { STATE } = require('../trace/state.js');
const { KINDS } = require('./kinds.js');
const { checkOptions } = require('./settings.js');
const { chainOf, counted, describeRead } = require('./wording.js');

/**
 * @typedef {import('../../types/check').Finding} Finding
 * @typedef {import('../../types/check').Kind} Kind
 * @typedef {import('../../types/check').CheckOptions} CheckOptions
 * @typedef {Omit<Finding, 'kind' | 'severity'> & Partial<Finding>} Draft A warning, unless it says otherwise.
 */

/** What one run of `check` has found, before any baseline. */
class Survey {
  /** @type {Finding[]} */
  findings = [];
  /** @type {Map<Draft, Draft>} Each finding that is worth telling only if another is not, and that other. */
  repeats = new Map();
  /** @type {Kind[]} */
  checked = [];
  /** @type {Kind[]} */
  unchecked = [];
  /** @type {import('../../index').EarlyRead[] | undefined} */
  #reads;

  /**
   * @param {any} trace A Trace, or a Project.
   * @param {CheckOptions} options
   */
  constructor(trace, options) {
    this.trace = trace;
    this.options = options;
    const cwd = trace[STATE].request?.options.cwd ?? process.cwd();
    /** @type {string} */
    this.cwd = fs.existsSync(cwd) ? fs.realpathSync.native(cwd) : cwd;
    this.isFresh = trace[STATE].findings instanceof native.Snapshot;
  }

  /** @param {string} file */
  nameOf = (file) => relativeName(this.cwd, file);

  /**
   * Whether a file lies in a package, whose faults its users cannot mend.
   * @param {string} file
   */
  isForeign = (file) =>
    !this.options.nodeModules && file.includes('node_modules') && this.nameOf(file).split('/').includes('node_modules');

  get reads() {
    /** @type {import('../../index').EarlyRead[]} */
    const reads = this.#reads ?? this.trace.earlyReads({ distinct: true });
    this.#reads = reads;
    return reads;
  }
}

/** @type {(survey: Survey) => Draft[]} */
function cycles(survey) {
  /** @type {import('../../index').Cycle[]} */
  let groups = survey.trace.cycles();
  groups = groups.filter(({ files }) => !files.every(survey.isForeign));
  if (survey.options.breaking) {
    const reads = readsByGroup(groups, survey.reads);
    groups = groups.filter((_, at) => reads[at].some((read) => read.certain));
  }
  return groups.map(({ files, example, cut }) => {
    const [{ from, to, line, column }] = cut;
    const chain = `${files.length < example.length ? ':' : ', such as'} ${chainOf(example.map(survey.nameOf))}`;
    const others = cut.length > 1 ? ` and ${cut.length - 1} more` : '';
    const message = `Cycle of ${counted(files.length, 'file')}${chain}. Removing this import${others} ends it`;
    return { severity: 'error', message, path: from, ...(line && { line, column }), to, files, cut };
  });
}

/** @type {(survey: Survey) => Draft[]} */
const earlyReads = ({ reads, isForeign, nameOf }) =>
  reads
    .filter((read) => !isForeign(read.path) || !isForeign(read.declaredIn))
    .map((read) => ({
      severity: read.certain ? 'error' : 'warning',
      message: `${describeRead(read, nameOf)} (entry: ${nameOf(read.entry)})`,
      path: read.path,
      line: read.line,
      column: read.column,
      to: read.declaredIn,
      name: read.name,
      read,
    }));

/** @type {Record<Kind, (survey: Survey) => Draft[] | undefined>} Each gives nothing if it cannot tell. */
const SOURCES = {
  diagnostic: ({ trace, isForeign }) =>
    /** @type {Draft[]} */ (trace.diagnostics)
      .filter(({ severity, path }) => severity === 'error' || !isForeign(path))
      .map((diagnostic) => ({ ...diagnostic })),
  'early-read': (survey) => (survey.isFresh ? earlyReads(survey) : undefined),
  cycle: cycles,
  rule: (survey) => (survey.options.rules ? require('./rules/violations.js').violations(survey) : undefined),
  'unlisted-package': ({ trace }) =>
    trace.unlistedPackages?.().map((/** @type {Draft} */ { name, path, line, column }) => {
      return {
        message: `'${name}' is imported, but no package.json above this file lists it`,
        path,
        line,
        column,
        name,
      };
    }),
  'unused-package': ({ trace }) =>
    trace.unusedPackages?.().map((/** @type {Draft & { manifest: string }} */ { name, manifest, line }) => {
      return { message: `'${name}' is listed, but nothing uses it`, path: manifest, line, name };
    }),
  'unused-file': ({ trace }) =>
    trace.unusedFiles?.().map((/** @type {string} */ path) => ({ message: 'No entry leads to this file', path })),
  'unused-export': ({ trace }) =>
    trace.unusedExports?.().map((/** @type {Draft & { isType: boolean }} */ { path, name, line, column, isType }) => {
      const message = `${isType ? 'The type ' : ''}'${name}' is exported, but no file imports it`;
      return { message, path, line, column, name };
    }),
};

/** @type {(trace: unknown, options: CheckOptions) => Survey} */
function survey(trace, options) {
  if (!Object(trace)[STATE]) throw invalid(`check takes a Trace, not ${show(trace)}`);
  checkOptions(options);
  const found = new Survey(trace, options);
  /** @type {Record<string, import('../../types/check').Severity | 'off' | undefined>} */
  const levels = options.severity ?? {};
  for (const kind of KINDS.filter((kind) => options.only?.includes(kind) !== false && levels[kind] !== 'off')) {
    const drafts = SOURCES[kind](found);
    (drafts ? found.checked : found.unchecked).push(kind);
    for (const draft of drafts ?? []) {
      const severity = levels[`${kind}/${draft.code ?? draft.rule}`] ?? levels[kind] ?? draft.severity ?? 'warning';
      if (severity !== 'off') found.findings.push(Object.assign(draft, { kind, severity }));
    }
  }
  noteUnlisted(found);
  return found;
}

/**
 * A package that is neither listed nor installed is also missing, which need not be said twice.
 * @param {Survey} survey
 */
function noteUnlisted({ findings, repeats }) {
  const placeOf = (/** @type {Finding} */ { path, line, column }) => `${line}:${column}:${path}`;
  const unlisted = new Map(
    findings.filter(({ kind }) => kind === 'unlisted-package').map((one) => [placeOf(one), one]),
  );
  for (const finding of findings.filter(({ code, severity }) => code === 'missing' && severity !== 'error')) {
    const same = unlisted.get(placeOf(finding));
    if (same) repeats.set(finding, same);
  }
}

module.exports = { Survey, survey };
