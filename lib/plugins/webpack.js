'use strict';
// A webpack 5 plugin that traces the compiler's entries. It takes circular-dependency-plugin's options.
const path = require('node:path');
const { invalid, show } = require('../base/errors');
const { reasonOf } = require('../options/filespecs');
const { formatOf, render } = require('../render');
const { Built } = require('./webpack-built');
const { cyclesByFile, withBundledLinks } = require('./webpack-cycles');
const { CompilerTrace } = require('./webpack-trace');

/**
 * @typedef {import('../../types/webpack').Options} Options
 * @typedef {import('../../index').Trace} Trace
 * @typedef {{ compilation: any, built: Built, trace: Trace, isNarrowed: boolean }} Run
 */

const NAME = 'DeptreePlugin';

/** @typedef {[expected: string, holds: (value: any) => boolean]} Check */
/** @type {Check} */
const PATTERN = ['a RegExp', (value) => typeof value.test === 'function'];
/** @type {Check} */
const CALLBACK = ['a function', (value) => typeof value === 'function'];
/** @type {Check} */
const ANY = ['', () => true];

/** @type {Record<string, Check>} */
const OWN_OPTIONS = {
  exclude: PATTERN,
  include: PATTERN,
  failOnError: ANY,
  allowAsyncCycles: ANY,
  lazyCycles: ANY,
  cwd: ['a path', (value) => typeof value === 'string'],
  onStart: CALLBACK,
  onDetected: CALLBACK,
  onEnd: CALLBACK,
  onTrace: CALLBACK,
  config: ANY,
  emit: [
    'a file name that ends in .json, .dot, .mmd or .html',
    (value) => typeof value === 'string' && formatOf(value) !== undefined,
  ],
};

class DeptreePlugin {
  /** @param {Options} [options] */
  constructor(options = {}) {
    for (const [key, value] of Object.entries(options)) {
      const [expected, holds] = Object.hasOwn(OWN_OPTIONS, key) ? OWN_OPTIONS[key] : ANY;
      if (value && !holds(value)) throw invalid(`${NAME}: ${key} must be ${expected}, not ${show(value)}`);
    }
    this.options = options;
  }

  /** @param {any} compiler */
  apply(compiler) {
    if (!compiler.webpack) throw invalid(`${NAME} needs webpack 5`);
    const request = { file: this.options.config, overrides: { ...this.options }, ownKeys: Object.keys(OWN_OPTIONS) };
    const tracer = new CompilerTrace(compiler, { ...request, source: NAME });

    compiler.hooks.thisCompilation.tap(NAME, (/** @type {any} */ compilation) => {
      compilation.hooks.finishModules.tapPromise(NAME, async () => {
        try {
          const built = new Built(compilation);
          const trace = await tracer.refresh(compilation, built);
          if (trace) await this.#review({ compilation, built, trace, isNarrowed: tracer.isNarrowed });
        } catch (cause) {
          const error = new compiler.webpack.WebpackError(`${NAME}: ${reasonOf(cause)}`);
          compilation.errors.push(Object.assign(error, { cause, code: /** @type {any} */ (cause)?.code }));
        }
      });
    });
  }

  /** @param {Run} run */
  async #review(run) {
    const { compilation, trace } = run;
    const { onStart, onEnd, onTrace, emit } = this.options;
    if (onStart) await onStart({ compilation });
    await this.#reportCycles(run);
    this.#reportMissing(run);
    if (emit) emitGraph(run, emit);
    if (onTrace) await onTrace(trace, compilation);
    if (onEnd) await onEnd({ compilation });
  }

  /** @param {Run} run */
  async #reportCycles({ compilation, built, trace, isNarrowed }) {
    const { onDetected, failOnError, cwd = process.cwd() } = this.options;
    const shown = (/** @type {string} */ file) => path.relative(cwd, file);
    const graph = withBundledLinks(trace, built, isNarrowed);
    for (const steps of cyclesByFile(graph, built, this.options, (file) => this.#covers(file))) {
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
      const message = `Circular dependency detected:\r\n${paths.join(' -> ')}${lines.join('')}`;
      report(compilation, { message, module, ...positionOf(steps[0].edge) }, failOnError);
    }
  }

  /** @param {Run} run */
  #reportMissing({ compilation, built, trace }) {
    const { failOnError, cwd = process.cwd() } = this.options;
    for (const { file, edge } of built.missingEdges(trace)) {
      // webpack has the last word on what it builds: it knows of externals, ignored modules and dead branches.
      const failure = built.failureOf(file, edge.specifier);
      if (!this.#covers(file) || !(failure || (edge.when === 'type' && edge.specifier.startsWith('.')))) continue;
      const message = `Missing dependency: ${path.relative(cwd, file)}:${edge.line}:${edge.column} needs '${edge.specifier}'`;
      const details = { message, module: built.moduleOf(file), ...positionOf(edge) };
      report(compilation, details, failOnError && failure === 'error');
    }
  }

  /** @param {string} file */
  #covers(file) {
    const { include, exclude } = this.options;
    const matches = (/** @type {RegExp} */ pattern) =>
      pattern.global ? file.search(pattern) >= 0 : pattern.test(file);
    return (!include || matches(include)) && !(exclude && matches(exclude));
  }
}

/**
 * webpack counts columns from 0.
 * @param {import('../../index').Edge} edge
 */
const positionOf = ({ line, column = 1 }) => (line ? { loc: { start: { line, column: column - 1 } } } : {});

/** @type {(compilation: any, details: { message: string, module: unknown }, isError?: boolean) => void} */
function report(compilation, { message, ...place }, isError) {
  const problem = Object.assign(new compilation.compiler.webpack.WebpackError(message), place, { hideStack: true });
  (isError ? compilation.errors : compilation.warnings).push(problem);
}

/** @type {(run: Run, name: string) => void} */
function emitGraph({ compilation, trace }, name) {
  const { webpack, context } = compilation.compiler;
  const text = render(trace, { format: formatOf(name), cwd: context });
  compilation.hooks.processAssets.tap({ name: NAME, stage: webpack.Compilation.PROCESS_ASSETS_STAGE_REPORT }, () => {
    compilation.emitAsset(name, new webpack.sources.RawSource(text), { development: true });
  });
}

module.exports = DeptreePlugin;
module.exports.DeptreePlugin = DeptreePlugin;
