'use strict';
// What one compilation has built, looked up by the real paths that a Trace uses.
const fs = require('node:fs');

class Built {
  /** @type {Map<string, any[]>} Queries and layers make several modules of one file. */
  #modules = new Map();
  #compilation;

  /** @param {any} compilation */
  constructor(compilation) {
    this.#compilation = compilation;
    for (const module of compilation.modules) {
      const file = this.#fileOf(module);
      if (file) this.#modules.set(file, [...this.#modulesOf(file), module]);
    }
  }

  /** @param {string} file */
  moduleOf(file) {
    return this.#modulesOf(file)[0];
  }

  files() {
    return [...this.#modules.keys()];
  }

  /** The entries as webpack has resolved them, whether they came from a function, a package name or a plugin. */
  entries() {
    const { entries, moduleGraph } = this.#compilation;
    const dependencies = [...entries.values()].flatMap((entry) => entry.dependencies);
    return [...new Set(dependencies.flatMap((dependency) => this.#fileOf(moduleGraph.getModule(dependency)) ?? []))];
  }

  /** @returns {string[]} The package-like requests that are left to the environment. */
  externals() {
    const requests = [...this.#compilation.modules].flatMap((module) =>
      module.externalType ? module.userRequest : [],
    );
    return [...new Set(requests.filter(isBare))].sort();
  }

  /**
   * The files that webpack bundles with a file, as opposed to in a chunk of their own.
   * @param {string} file
   * @param {boolean} withWeak
   */
  bundledWith(file, withWeak) {
    const { moduleGraph } = this.#compilation;
    const dependencies = this.#modulesOf(file).flatMap((module) => module.dependencies);
    const counted = dependencies.filter((dependency) => withWeak || !dependency.weak);
    return new Set(counted.flatMap((dependency) => this.#fileOf(moduleGraph.getResolvedModule(dependency)) ?? []));
  }

  /**
   * The file that webpack found for a request.
   * @param {string} file
   * @param {string} request
   */
  targetOf(file, request) {
    const { moduleGraph } = this.#compilation;
    const connections = this.#modulesOf(file).flatMap((module) => [...moduleGraph.getOutgoingConnections(module)]);
    return this.#fileOf(connections.find(({ dependency }) => dependency?.request === request)?.resolvedModule);
  }

  /**
   * How webpack reports a request that it could not resolve.
   * @param {string} file
   * @param {string} request
   */
  failureOf(file, request) {
    const isIt = (/** @type {any} */ { name, module, message }) =>
      name === 'ModuleNotFoundError' && this.#fileOf(module) === file && message.includes(`'${request}'`);
    if (this.#compilation.errors.some(isIt)) return 'error';
    return this.#compilation.warnings.some(isIt) ? 'warning' : undefined;
  }

  /**
   * The trace's missing edges, from the files that webpack has built.
   * @param {import('../../index').Trace} trace
   */
  missingEdges(trace) {
    const files = new Set(trace.diagnostics.filter(({ code }) => code === 'missing').map(({ path }) => path));
    return [...files]
      .filter((file) => this.#modules.has(file) && trace.hasFile(file))
      .flatMap((file) => trace.edgesOf(file).flatMap((edge) => (edge.state === 'missing' ? { file, edge } : [])));
  }

  /** @param {string} file */
  #modulesOf(file) {
    return this.#modules.get(file) ?? [];
  }

  /**
   * @param {any} module
   * @returns {string | undefined}
   */
  #fileOf(module) {
    const file = module?.resourceResolveData?.path;
    if (!file) return undefined;
    return this.#compilation.options.resolve.symlinks === false && fs.existsSync(file) ? fs.realpathSync(file) : file;
  }
}

/** @param {unknown} request */
const isBare = (request) => typeof request === 'string' && !/^\.\.?(\/|$)/.test(request);

module.exports = { Built, isBare };
