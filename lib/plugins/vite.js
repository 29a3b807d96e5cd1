'use strict';
// A plugin for Vite, Rollup and Rolldown that checks what the host builds or serves.
const path = require('node:path');
const { writeFileWhole } = require('../base/write-file');
const { reasonOf } = require('../options/filespecs');
const { NO_ENTRY, SHARED_OPTIONS, checkOwnOptions } = require('./host-options');
const { HostTrace } = require('./host-trace');
const { builtBy } = require('./rollup-built');
const { review } = require('./rollup-review');
const { knowingPublicFiles, projectAround, resolveSettings } = require('./vite-settings');

/** @typedef {import('./rollup-review').Review} Review */

const NAME = 'deptree';

/** @param {import('../../types/vite').Options} [options] */
function deptree(options = {}) {
  checkOwnOptions(NAME, options, SHARED_OPTIONS);
  /** @type {any} Vite's resolved config. Rollup and Rolldown have none. */
  let vite;
  /** @type {Map<string | undefined, { tracer: HostTrace, changed: string[], last?: Review }>} */
  const environments = new Map();
  /** @type {string | undefined} */
  let hostFolder;
  /** @type {WeakMap<object, import('./vite-server').Session>} A server that restarts closes after the next is made. */
  const sessions = new WeakMap();
  /** @param {any} context */
  const sessionOf = (context) => sessions.get(context.environment?.getTopLevelConfig() ?? vite);

  /** @param {any} [config] */
  function newTracer(config) {
    const root = options.cwd ? path.resolve(options.cwd) : config ? projectAround(config.root) : hostFolder;
    return new HostTrace({
      ...{ name: NAME, root: root ?? process.cwd(), options, ownKeys: Object.keys(SHARED_OPTIONS) },
      resolve: config ? resolveSettings(config) : {},
      defaults: { packages: false },
    });
  }

  /** @param {any} context */
  async function inspect(context) {
    const config = context.environment?.config ?? vite;
    const state = environments.get(context.environment?.name) ?? { tracer: newTracer(config), changed: [] };
    environments.set(context.environment?.name, state);
    const { tracer } = state;
    const host = builtBy(context);
    if (config) host.answer = knowingPublicFiles(config, host.answer);
    state.last = undefined;
    try {
      const trace = await tracer.refresh(host, state.changed.splice(0));
      state.last = trace && (await review(trace, tracer, options));
      return state.last;
    } finally {
      // Also after a failure, so that mending the file starts a build.
      if (context.meta.watchMode)
        for (const file of [...tracer.files, ...tracer.settingsFiles]) context.addWatchFile(file);
    }
  }

  /** @type {(this: any, code: string, id: string) => void} */
  function noticeLoad(_code, id) {
    sessionOf(this)?.noticeLoad(id);
  }

  const plugin = {
    name: NAME,

    /** @type {(this: void, config: unknown, call: { command: string }) => void} */
    config(_config, { command }) {
      // A build has no use for this hook, and Rolldown would pay for each call.
      if (command === 'serve') Object.assign(plugin, { transform: noticeLoad });
    },

    /** @param {any} config */
    configResolved(config) {
      vite = config;
    },

    /** @param {any} server */
    configureServer(server) {
      // Vitest runs its tests through a dev server, made from the application's config.
      if (server.config.plugins.some((/** @type {{ name: string }} */ { name }) => name.startsWith('vitest'))) return;
      const { Session } = require('./vite-server');
      const started = new Session(server, newTracer(server.config), options);
      sessions.set(server.config, started);
      // After Vite's own, so that its guards against other origins apply.
      return () => server.middlewares.use(started.serveGraph);
    },

    /** @param {{ cwd?: string }} input Only Rolldown has a `cwd`. */
    buildStart({ cwd }) {
      hostFolder = cwd;
      sessionOf(this)?.schedule();
    },

    /** @param {string} id */
    watchChange(id) {
      for (const { changed } of environments.values()) changed.push(path.resolve(id));
    },

    /** @type {(this: any, error?: Error) => Promise<void>} */
    async buildEnd(error) {
      if (vite?.command === 'serve') return void (await sessionOf(this)?.close());
      // A build that failed has an error of the host's own, and only part of a graph.
      if (error) return;
      const found = await inspect(this).catch((cause) =>
        this.error({ message: reasonOf(cause), cause, code: cause?.code }),
      );
      if (!found) return this.warn(NO_ENTRY);
      for (const { severity, log } of found.reports) {
        if (severity !== 'error') this[severity === 'info' ? 'info' : 'warn'](log);
      }
      // The graph is most wanted when the build fails, and only the next step knows the folder for it.
      if (found.failure && !options.emit) this.error(found.failure);
    },

    /** @type {(this: any, output: { dir?: string, file?: string }, bundle: unknown, isWrite: boolean) => void} */
    generateBundle({ dir, file = '.' }, _bundle, isWrite) {
      const { graph, failure } = environments.get(this.environment?.name)?.last ?? {};
      if (!options.emit || !graph) return;
      if (!failure) return void this.emitFile({ type: 'asset', fileName: options.emit, source: graph() });
      if (isWrite) writeFileWhole(path.resolve(hostFolder ?? '.', dir ?? path.dirname(file), options.emit), graph());
      this.error(failure);
    },
  };
  return plugin;
}

module.exports = deptree;
module.exports.deptree = deptree;
