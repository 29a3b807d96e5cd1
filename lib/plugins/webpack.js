'use strict';
// A webpack 5 plugin that traces the compiler's entries. It takes circular-dependency-plugin's options.
const path = require('node:path');
const { invalid } = require('../base/errors');
const { statOf } = require('../base/stat');
const { reasonOf } = require('../options/filespecs');
const { formatOf, render } = require('../render');
const { describeFinding, findingsOf } = require('./host-findings');
const { ANY, CALLBACK, NO_ENTRY, SHARED_OPTIONS, checkOwnOptions, covers } = require('./host-options');
const { HostTrace } = require('./host-trace');
const { Built } = require('./webpack-built');
const { cyclesByFile, judgeOfCycles, withBundledLinks } = require('./webpack-cycles');
const { assetEmitter } = require('./webpack-emit');
const { resolveSettings } = require('./webpack-resolve');

/**
 * @typedef {import('../../types/webpack').Options} Options
 * @typedef {import('../../index').Trace} Trace
 * @typedef {import('../../types/check').Finding} Finding
 * @typedef {{ compilation: any, built: Built, trace: Trace, tracer: HostTrace, findings: Finding[] }} Run
 */

const NAME = 'DeptreePlugin';

const OWN_OPTIONS = {
  ...SHARED_OPTIONS,
  allowAsyncCycles: ANY,
  lazyCycles: ANY,
  onStart: CALLBACK,
  onDetected: CALLBACK,
  onEnd: CALLBACK,
};

class DeptreePlugin {
  /** @param {Options} [options] */
  constructor(options = {}) {
    checkOwnOptions(NAME, options, OWN_OPTIONS);
    this.options = options;
  }

  /** @param {any} compiler */
  apply(compiler) {
    if (!compiler.webpack) throw invalid(`${NAME} needs webpack 5`);
    const { options } = this;
    const emitAsset = assetEmitter(compiler, NAME);
    /** @type {HostTrace | undefined} */
    let tracer;

    /** @param {any} compilation */
    const inspect = async (compilation) => {
      const root = compiler.context;
      const ownKeys = Object.keys(OWN_OPTIONS);
      tracer ??= new HostTrace({ name: NAME, root, options, ownKeys, resolve: resolveSettings(compiler) });
      const built = new Built(compilation);
      const trace = await refresh(tracer, compilation, built);
      if (!trace) {
        // An entry that cannot be found has an error of webpack's own.
        if (compilation.errors.length === 0) report(compilation, { message: `${NAME}: ${NO_ENTRY}` });
        return;
      }
      if (tracer.remark) report(compilation, { message: `${NAME}: ${tracer.remark}` });
      const { checks } = tracer;
      // Otherwise the cycle behind each early read is reported already.
      const wantsReads = checks.breaking || checks.baseline || checks.only || checks.severity;
      const findings = findingsOf(trace, checks, wantsReads ? ['early-read', 'rule'] : ['rule']);
      const { emit } = options;
      if (emit) emitAsset(compilation, emit, render(trace, { format: formatOf(emit), cwd: root, findings }));
      await this.#review({ compilation, built, trace, tracer, findings });
    };

    compiler.hooks.thisCompilation.tap(NAME, (/** @type {any} */ compilation) => {
      compilation.hooks.finishModules.tapPromise(NAME, () =>
        inspect(compilation).catch((cause) => {
          const error = new compiler.webpack.WebpackError(`${NAME}: ${reasonOf(cause)}`);
          compilation.errors.push(Object.assign(error, { cause, code: cause?.code }));
        }),
      );
    });
  }

  /** @param {Run} run */
  async #review(run) {
    const { compilation, trace } = run;
    const { onStart, onEnd, onTrace } = this.options;
    if (onStart) await onStart({ compilation });
    await this.#reportCycles(run);
    this.#reportFindings(run);
    this.#reportMissing(run);
    if (onTrace) await onTrace(trace, compilation);
    if (onEnd) await onEnd({ compilation });
  }

  /** @param {Run} run */
  async #reportCycles({ compilation, built, trace, tracer }) {
    const { onDetected, failOnError, cwd = process.cwd() } = this.options;
    const shown = (/** @type {string} */ file) => path.relative(cwd, file);
    const graph = withBundledLinks(trace, built, tracer.isNarrowed);
    const judge = judgeOfCycles(trace, tracer.checks);
    for (const steps of cyclesByFile(graph, built, this.options, (file) => covers(this.options, file))) {
      const verdict = judge(steps);
      if (!verdict) continue;
      const paths = [...steps, steps[0]].map(({ file }) => shown(file));
      const module = built.moduleOf(steps[0].file);
      if (onDetected) {
        try {
          await onDetected({ module, paths, compilation });
        } catch (error) {
          compilation.errors.push(error);
        }
        continue;
      }
      const lines = steps
        .filter(({ edge }) => edge.line)
        .map(({ file, edge }) => {
          const place = [shown(file), edge.line, edge.column].join(':');
          return `\n  ${place} needs '${edge.specifier}'${edge.when === 'lazy' ? ' lazily' : ''}`;
        });
      if (verdict.news) lines.push(`\n  ${verdict.news}`);
      const message = `Circular dependency detected:\r\n${paths.join(' -> ')}${lines.join('')}`;
      report(
        compilation,
        { message, module, ...positionOf(steps[0].edge) },
        failOnError && verdict.severity === 'error',
      );
    }
  }

  /** @param {Run} run */
  #reportFindings({ compilation, built, findings }) {
    const { failOnError, cwd = process.cwd() } = this.options;
    for (const finding of findings.filter(({ path: file }) => covers(this.options, file))) {
      const { path: file, severity } = finding;
      const message = describeFinding(finding, cwd);
      if (severity === 'info') compilation.getLogger(NAME).info(message);
      else
        report(
          compilation,
          { message, module: built.moduleOf(file), ...positionOf(finding) },
          failOnError && severity === 'error',
        );
    }
  }

  /** @param {Run} run */
  #reportMissing({ compilation, built, trace }) {
    const { failOnError, cwd = process.cwd() } = this.options;
    for (const { file, edge } of built.missingEdges(trace)) {
      // webpack has the last word on what it builds: it knows of externals, ignored modules and dead branches.
      const failure = built.failureOf(file, edge.specifier);
      if (!covers(this.options, file) || !(failure || (edge.when === 'type' && edge.specifier.startsWith('.'))))
        continue;
      const message = `Missing dependency: ${path.relative(cwd, file)}:${edge.line}:${edge.column} needs '${edge.specifier}'`;
      const details = { message, module: built.moduleOf(file), ...positionOf(edge) };
      report(compilation, details, failOnError && failure === 'error');
    }
  }
}

/**
 * Brings the trace up to date, and has webpack watch what it rests on.
 * @type {(tracer: HostTrace, compilation: any, built: Built) => Promise<Trace | undefined>}
 */
async function refresh(tracer, compilation, built) {
  const { modifiedFiles, removedFiles, watchMode } = compilation.compiler;
  try {
    return await tracer.refresh(built, watchMode ? [...(modifiedFiles ?? []), ...(removedFiles ?? [])] : []);
  } finally {
    if (watchMode) compilation.fileDependencies.addAll(tracer.files);
    // Also after a failure, so that mending the file starts a build.
    for (const file of tracer.settingsFiles) {
      (statOf(file) ? compilation.fileDependencies : compilation.missingDependencies).add(file);
    }
  }
}

/**
 * webpack counts columns from 0.
 * @param {{ line?: number, column?: number }} place
 */
const positionOf = ({ line, column = 1 }) => (line ? { loc: { start: { line, column: column - 1 } } } : {});

/** @type {(compilation: any, details: { message: string, module?: unknown }, isError?: boolean) => void} */
function report(compilation, { message, ...place }, isError) {
  const problem = Object.assign(new compilation.compiler.webpack.WebpackError(message), place, { hideStack: true });
  (isError ? compilation.errors : compilation.warnings).push(problem);
}

module.exports = DeptreePlugin;
module.exports.DeptreePlugin = DeptreePlugin;
