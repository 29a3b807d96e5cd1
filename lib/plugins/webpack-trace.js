'use strict';
// Keeps one Trace in step with one compiler.
const path = require('node:path');
const { isDeepStrictEqual } = require('node:util');
const { FILE_NAMES, loadConfig } = require('../config');
const { trace } = require('../trace/trace');
const { touchedSince } = require('../base/file-times');
const { statOf } = require('../base/stat');
const { isBare } = require('./webpack-built');

/**
 * @typedef {import('../../index').Trace} Trace
 * @typedef {import('./webpack-built').Built} Built
 */

class CompilerTrace {
  /** @type {{ trace: Trace, call: unknown, readAt: number } | undefined} */
  #last;
  /** @type {import('../config').Config | undefined} */
  #config;
  /** @type {Set<string>} The files that the config is read from, or would be if they existed. */
  #configFiles = new Set();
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

    const config = await this.#currentConfig(compilation, last ? changed : undefined);
    const entries = this.#request.overrides?.entries ? config.entries : built.entries();
    if (entries.length === 0) return undefined;

    for (const [name, { importer, target }] of this.#learned) {
      if (built.targetOf(importer, name) !== target) this.#learned.delete(name);
    }
    if (last) {
      // webpack tells only of what it watched last time, while the trace remembers every look-up that it has made.
      const { files, folders } = last.trace.inputs();
      changed.push(...touchedSince([...files, ...folders], last.readAt));
    }
    const readAt = Date.now();
    do {
      const options = this.#withAliases(config.options, built);
      const call = { entries, options };
      if (last && isDeepStrictEqual(last.call, call)) await last.trace.update(changed);
      else last = { trace: await trace(entries, options), call, readAt };
      changed = [];
    } while (this.#learn(last.trace, built));

    // The trace also rests on files that webpack never reads: types, and settings such as tsconfig.json.
    if (watchMode) compilation.fileDependencies.addAll([...last.trace.getFiles(), ...last.trace.inputs().files]);
    this.#last = { ...last, readAt };
    return last.trace;
  }

  /** Whether the settings leave some of what webpack builds out of the trace. */
  get isNarrowed() {
    const { files, packages = true } = this.#config?.options ?? {};
    return files !== undefined || packages !== true || this.#request.overrides?.entries !== undefined;
  }

  /**
   * @param {any} compilation
   * @param {string[] | undefined} changed Nothing when there is no telling what has changed.
   */
  async #currentConfig(compilation, changed) {
    try {
      if (!this.#config || !changed || changed.some((file) => this.#configFiles.has(file))) {
        this.#config = await this.#loadConfig();
      }
      return this.#config;
    } finally {
      // Also after a failure, so that mending the file starts a build.
      for (const file of this.#configFiles) {
        (statOf(file) ? compilation.fileDependencies : compilation.missingDependencies).add(file);
      }
    }
  }

  #loadConfig() {
    const { context } = this.#compiler;
    const { file } = this.#request;
    const names = typeof file === 'string' ? [file] : file === false ? [] : FILE_NAMES;
    this.#configFiles = new Set(names.map((name) => path.resolve(context, name)));
    const layers = [{ settings: { resolve: resolveSettings(this.#compiler) }, source: 'webpack', folder: context }];
    return loadConfig({ ...this.#request, cwd: context, layers, onRead: (read) => this.#configFiles.add(read) });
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
