'use strict';
// Keeps one Trace in step with one compiler.
const { isDeepStrictEqual } = require('node:util');
const { loadConfig } = require('../config');
const { trace } = require('../../index');
const { isBare } = require('./webpack-built');

/**
 * @typedef {import('../../index').Trace} Trace
 * @typedef {import('./webpack-built').Built} Built
 */

class CompilerTrace {
  /** @type {{ trace: Trace, call: unknown } | undefined} */
  #last;
  /** @type {import('../config').Config | undefined} */
  #config;
  /** @type {Map<string, { importer: string, target: string }>} Names that only webpack's own resolver can find. */
  #learned = new Map();
  #compiler;
  #request;

  /**
   * @param {any} compiler
   * @param {import('../config').Request} request
   */
  constructor(compiler, request) {
    this.#compiler = compiler;
    this.#request = request;
  }

  /**
   * @param {any} compilation
   * @param {Built} built
   * @returns {Promise<Trace | undefined>} Nothing when webpack found no entry, which it reports itself.
   */
  async refresh(compilation, built) {
    const { modifiedFiles, removedFiles, watchMode } = this.#compiler;
    /** @type {string[]} */
    let changed = [...(modifiedFiles ?? []), ...(removedFiles ?? [])];
    // Held aside, so that a failure below leads to a fresh trace and not to a stale one.
    let last = watchMode && changed.length > 0 ? this.#last : undefined;
    this.#last = undefined;

    const config = await this.#currentConfig(last ? changed : undefined);
    compilation.fileDependencies.addAll(config.sources);
    const entries = this.#request.overrides?.entries ? config.entries : built.entries();
    if (entries.length === 0) return undefined;

    for (const [name, { importer, target }] of this.#learned) {
      if (built.targetOf(importer, name) !== target) this.#learned.delete(name);
    }
    do {
      const options = this.#withAliases(config.options, built);
      const call = { entries, options };
      if (last && isDeepStrictEqual(last.call, call)) await last.trace.update(changed);
      else last = { trace: await trace(entries, options), call };
      changed = [];
    } while (this.#learn(last.trace, built));

    // The trace also rests on files that webpack never reads: types, and settings such as tsconfig.json.
    if (watchMode) compilation.fileDependencies.addAll([...last.trace.getFiles(), ...last.trace.inputs().files]);
    this.#last = last;
    return last.trace;
  }

  /** @param {string[] | undefined} changed Nothing when there is no telling what has changed. */
  async #currentConfig(changed) {
    if (this.#config && changed && !this.#config.sources.some((file) => changed.includes(file))) return this.#config;
    const { context } = this.#compiler;
    const layers = [{ settings: { resolve: resolveSettings(this.#compiler) }, source: 'webpack', folder: context }];
    this.#config = await loadConfig({ ...this.#request, cwd: context, layers });
    return this.#config;
  }

  /** @type {(options: import('../../index').TraceOptions, built: Built) => import('../../index').TraceOptions} */
  #withAliases(options, built) {
    const exact = [
      ...built.externals().map((name) => [`${name}$`, false]),
      ...[...this.#learned].map(([name, { target }]) => [`${name}$`, target]),
    ];
    return {
      ...options,
      resolve: { ...options.resolve, alias: { ...Object.fromEntries(exact), ...options.resolve?.alias } },
    };
  }

  /**
   * Takes over webpack's answers for names that `resolve.fallback` or a resolver plugin finds.
   * @type {(traced: Trace, built: Built) => boolean} Whether there was any.
   */
  #learn(traced, built) {
    const known = this.#learned.size;
    for (const { file, edge } of built.missingEdges(traced)) {
      const target = isBare(edge.specifier) && built.targetOf(file, edge.specifier);
      if (target && !this.#learned.has(edge.specifier)) this.#learned.set(edge.specifier, { importer: file, target });
    }
    return this.#learned.size > known;
  }
}

/**
 * The compiler's `resolve`, once webpack has filled in its defaults and each `'...'`.
 * @param {any} compiler
 */
function resolveSettings(compiler) {
  const { options } = compiler.resolverFactory.get('normal', { dependencyType: 'esm' });
  /** @type {{ name: string, alias: unknown, onlyModule?: boolean }[]} */
  const aliases = options.alias;
  return {
    alias: Object.fromEntries(aliases.map(({ name, alias, onlyModule }) => [onlyModule ? `${name}$` : name, alias])),
    extensions: [...options.extensions].filter(Boolean),
    // Each edge brings its own `import` or `require`.
    conditions: [...options.conditionNames].filter((name) => name !== 'import' && name !== 'require'),
    mainFields: options.mainFields.flatMap((/** @type {{ name: string[] }} */ { name }) =>
      name.length === 1 ? name : [],
    ),
    modules: options.modules.flat(),
  };
}

module.exports = { CompilerTrace };
