'use strict';
// Keeps one Trace, and the settings that it is made and checked with, in step with a bundler.
const path = require('node:path');
const { isDeepStrictEqual } = require('node:util');
const { touchedSince } = require('../base/file-times');
const { FILE_NAMES, loadConfig } = require('../config');
const { retrace } = require('../trace/retrace');
const { trace } = require('../trace/trace');
const { Answers } = require('./host-answers');
const { loadChecks } = require('./host-findings');
const { outermostStrays } = require('./host-strays');

/**
 * @typedef {import('../../index').Trace} Trace
 * @typedef {import('../../index').TraceOptions} TraceOptions
 * @typedef {object} Host One build, as the bundler sees it.
 * @property {string[]} entries
 * @property {import('./host-answers').Ask} answer
 * @property {Map<string, Set<string>>} [imports] Its files, with those that each imports. The trace is to hold them all.
 * @typedef {object} Setup
 * @property {string} name What errors call the plugin.
 * @property {string} root Where the config file is looked for.
 * @property {Record<string, any>} options The plugin's: trace options, and its `ownKeys`.
 * @property {string[]} ownKeys
 * @property {import('../../index').ResolveOptions} resolve The bundler's settings, as far as ours can say them.
 * @property {TraceOptions} [defaults] Weaker than the config file.
 */

class HostTrace {
  /** @type {Set<string>} The files that the settings are read from, or would be if they existed. */
  settingsFiles = new Set();
  /** @type {import('../../types/check').CheckOptions} */
  checks = {};
  /** @type {string | undefined} What the user should know of the settings. */
  remark;
  /** @type {{ trace: Trace, call: unknown, readAt: number, strays: string[] } | undefined} */
  #last;
  /** @type {import('../config').Config | undefined} */
  #config;
  #answers = new Answers();
  #setup;

  /** @param {Setup} setup */
  constructor(setup) {
    this.#setup = setup;
  }

  /**
   * @param {Host} host
   * @param {string[]} [changed] The paths that changed since the last call. Without any, it starts afresh.
   * @returns {Promise<Trace | undefined>} Nothing when there is no entry.
   */
  async refresh(host, changed = []) {
    // Held aside, so that a failure below leads to a fresh trace and not to a stale one.
    const last = changed.length > 0 ? this.#last : undefined;
    this.#last = undefined;
    if (!this.#config || !last || changed.some((file) => this.settingsFiles.has(file))) {
      this.#config = await this.#loadSettings();
    }
    const { entries: named, options } = this.#config;
    const isNamed = this.#setup.options.entries !== undefined;
    const imports = (!isNamed && options.files === undefined && host.imports) || new Map();
    const strays = last?.strays.filter((file) => imports.has(file)) ?? [];
    const entries = new Set(isNamed ? named : [...host.entries, ...strays]);
    /** @param {Trace} [known] */
    const adoptStrays = (known) => {
      const found = outermostStrays(imports, (file) => entries.has(file) || known?.hasFile(file) === true);
      strays.push(...found);
      for (const file of found) entries.add(file);
      return found.length > 0;
    };
    if (entries.size === 0 && !adoptStrays()) return undefined;

    const readAt = Date.now();
    await this.#answers.review(host.answer);
    let call = this.#callFor(entries);
    const traced = last?.trace ?? (await trace(call.entries, call.options));
    if (last && isDeepStrictEqual(last.call, call)) {
      // A bundler tells only of what it watched last time, while the trace remembers every look-up that it has made.
      const { files, folders } = traced.inputs();
      await traced.update([...changed, ...touchedSince([...files, ...folders], last.readAt)]);
    } else if (last) await retrace(traced, call.entries, call.options);

    // A correction may lead to new files, with more to correct.
    const seen = new Set();
    while ((await this.#answers.learn(this.#importsOfNewFiles(traced, seen), host.answer)) || adoptStrays(traced)) {
      call = this.#callFor(entries);
      await retrace(traced, call.entries, call.options);
    }
    this.#last = { trace: traced, call, readAt, strays };
    return traced;
  }

  get root() {
    return this.#setup.root;
  }

  /** @param {string} file */
  has(file) {
    return this.#last?.trace.hasFile(file) === true;
  }

  /** What the trace rests on. A bundler never reads some of it, such as types and tsconfig.json. */
  get files() {
    return this.#last ? [...this.#last.trace.getFiles(), ...this.#last.trace.inputs().files] : [];
  }

  /** Whether the settings leave some of what the bundler builds out of the trace. */
  get isNarrowed() {
    const { files, packages = true } = this.#config?.options ?? {};
    return files !== undefined || packages !== true || this.#setup.options.entries !== undefined;
  }

  async #loadSettings() {
    const { name, root, options, ownKeys, resolve } = this.#setup;
    const file = options.config;
    const names = typeof file === 'string' ? [file] : file === false ? [] : FILE_NAMES;
    this.settingsFiles = new Set(names.map((found) => path.resolve(root, found)));
    const onRead = (/** @type {string} */ read) => void this.settingsFiles.add(read);
    const config = await loadConfig({
      ...{ cwd: root, file, overrides: { ...options }, ownKeys, source: name },
      layers: [{ settings: { resolve }, source: name, folder: root }],
      onRead,
    });
    ({ checks: this.checks, remark: this.remark } = await loadChecks(config, { root, options, onRead }));
    return config;
  }

  /** @param {Set<string>} entries */
  #callFor(entries) {
    const options = { ...this.#setup.defaults, ...this.#config?.options };
    const answers = { ...this.#answers.option, ...options.resolve?.answers };
    return { entries: [...entries], options: { ...options, resolve: { ...options.resolve, answers } } };
  }

  /** @type {(traced: Trace, seen: Set<string>) => { file: string, edge: import('../../index').Edge }[]} */
  #importsOfNewFiles(traced, seen) {
    const files = traced.getFiles().filter((file) => !seen.has(file) && seen.add(file));
    const imports = files.flatMap((file) => traced.edgesOf(file).map((edge) => ({ file, edge })));
    // The plugin's own `resolve` wins over the bundler's, wherever it finds something.
    return this.#setup.options.resolve ? imports.filter(({ edge }) => edge.state === 'missing') : imports;
  }
}

module.exports = { HostTrace };
