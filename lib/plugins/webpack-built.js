'use strict';
// What one compilation has built, looked up by the real paths that a Trace uses.
const { realFiles } = require('./real-files');

class Built {
  /** @type {Map<string, any[]>} Queries and layers make several modules of one file. */
  #modules = new Map();
  /** @type {Map<string, Map<string, Set<any>>>} */
  #requests = new Map();
  #realFile = realFiles();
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

  /**
   * The entries as webpack has resolved them. One that is no file stands for the files that it leads to: a DLL, a
   * federated container, a `data:` URL or a virtual module.
   */
  get entries() {
    const { entries, globalEntry, moduleGraph } = this.#compilation;
    /** @param {'dependencies' | 'includeDependencies'} list */
    const filesFrom = (list) => {
      const modules = new Set([globalEntry, ...entries.values()].flatMap((entry) => entry[list].map(moduleOf)));
      for (const module of modules) {
        if (!module || this.#fileOf(module)) continue;
        for (const { resolvedModule } of moduleGraph.getOutgoingConnections(module)) modules.add(resolvedModule);
      }
      return [...new Set([...modules].flatMap((module) => this.#fileOf(module) ?? []))];
    };
    const moduleOf = (/** @type {unknown} */ dependency) => moduleGraph.getModule(dependency);
    const files = filesFrom('dependencies');
    return files.length > 0 ? files : filesFrom('includeDependencies');
  }

  /** @type {import('./host-answers').Ask} */
  answer = (file, { specifier, state }) => {
    const targets = [...(this.#requestsOf(file).get(specifier) ?? [])];
    const answers = targets.map((module) => {
      return this.#fileOf(module) ?? (module.externalType || state === 'missing' ? null : undefined);
    });
    // `import` and `require` of one name may lead to different files.
    return new Set(answers).size === 1 ? answers[0] : undefined;
  };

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
   * The modules that webpack found for each request in a file.
   * @param {string} file
   */
  #requestsOf(file) {
    const known = this.#requests.get(file);
    if (known) return known;
    /** @type {Map<string, Set<any>>} */
    const requests = new Map();
    for (const module of this.#modulesOf(file)) {
      for (const { dependency, resolvedModule } of this.#compilation.moduleGraph.getOutgoingConnections(module)) {
        const request = dependency?.request;
        if (resolvedModule) requests.set(request, (requests.get(request) ?? new Set()).add(resolvedModule));
      }
    }
    this.#requests.set(file, requests);
    return requests;
  }

  /** @param {any} module */
  #fileOf(module) {
    // Under lazy compilation, a proxy stands in for a module.
    return this.#realFile((module?.originalModule ?? module)?.resourceResolveData?.path);
  }
}

module.exports = { Built };
