'use strict';
// What Vite's dev server serves, looked up by the real paths that a Trace uses.
const path = require('node:path');
const { isInstalled } = require('./host-strays');
const { answerOf, filesOfIds, needsAsking } = require('./rollup-built');
const { inputsOf, knowingPublicFiles } = require('./vite-settings');

class Served {
  /** @type {Map<string, Promise<import('./host-answers').Answer>>} By folder and specifier. */
  #answers = new Map();
  /** @type {Set<string>} */
  #loadedIds = new Set();
  /** @type {Set<string>} */
  #watched = new Set();
  /** @type {WeakSet<object>} */
  #wasImported = new WeakSet();
  #server;

  /** @param {any} server */
  constructor(server) {
    this.#server = server;
  }

  /** @returns {import('./host-trace').Host} */
  host() {
    const { config, environments } = this.#server;
    const fileOf = filesOfIds();
    /** @type {Map<string, Set<string>>} */
    const imports = new Map();
    const graphs = Object.values(environments ?? [this.#server]).map((/** @type {any} */ it) => it.moduleGraph);
    for (const module of graphs.flatMap((graph) => [...graph.idToModuleMap.values()])) {
      const file = fileOf(module.id);
      // The server keeps a module that is no longer imported.
      if (!file || !this.#loadedIds.has(module.id) || (this.#wasImported.has(module) && module.importers.size === 0))
        continue;
      if (module.importers.size > 0) this.#wasImported.add(module);
      const targets = [...module.importedModules].flatMap(({ id }) => (id && fileOf(id)) || []);
      imports.set(file, new Set([...(imports.get(file) ?? []), ...targets]));
    }
    const entries = [...new Set(inputsOf(config).flatMap((input) => fileOf(input) ?? []))];
    return { entries, imports, answer: knowingPublicFiles(config, (file, edge) => this.#answer(file, edge, fileOf)) };
  }

  /**
   * The project's file behind an id, the first time that the server loads it.
   * @param {string} id
   */
  firstLoadOf(id) {
    if (this.#loadedIds.has(id) || isInstalled(id)) return undefined;
    this.#loadedIds.add(id);
    return filesOfIds()(id);
  }

  forgetAnswers() {
    this.#answers.clear();
  }

  /**
   * The server watches its root, and beyond that only what a browser has asked for.
   * @param {string[]} files
   */
  watch(files) {
    const root = path.join(this.#server.config.root, path.sep);
    const fresh = files.filter((file) => !file.startsWith(root) && !isInstalled(file) && !this.#watched.has(file));
    for (const file of fresh) this.#watched.add(file);
    if (fresh.length > 0) this.#server.watcher.add(fresh);
  }

  /** @type {(file: string, edge: import('../../index').Edge, fileOf: (id: string) => string | undefined) => Promise<import('./host-answers').Answer> | undefined} */
  #answer(file, edge, fileOf) {
    const { specifier, state } = edge;
    // Asking about every import would hold up the server's start.
    if (!needsAsking(file, edge) || (state === 'resolved' && specifier.startsWith('.'))) return undefined;
    const key = `${path.dirname(file)}\0${specifier}`;
    const { pluginContainer } = this.#server.environments?.client ?? this.#server;
    // A scan gets a package's own file, and does not set the optimiser to work.
    const resolve = () => pluginContainer.resolveId(specifier, file.replaceAll(path.sep, '/'), { scan: true });
    if (!this.#answers.has(key)) this.#answers.set(key, answerOf(resolve, fileOf));
    return this.#answers.get(key);
  }
}

module.exports = { Served };
