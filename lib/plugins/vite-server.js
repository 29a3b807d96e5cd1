'use strict';
// Checks what Vite's dev server serves, on one graph that follows its watcher.
const path = require('node:path');
const { reasonOf } = require('../options/filespecs');
const { formatOf } = require('../render');
const { NO_ENTRY } = require('./host-options');
const { review } = require('./rollup-review');
const { Served } = require('./vite-served');

/** @typedef {import('./rollup-review').Review} Review */

/** One save is often several events. */
const SETTLE_MS = 40;
const PREFIX = '[deptree]';
const MEDIA_TYPES = { html: 'text/html', json: 'application/json', dot: 'text/plain', mermaid: 'text/plain' };

class Session {
  /** @type {Set<string>} */
  #changed = new Set();
  /** @type {Set<string>} What has been said and still holds, without line numbers. */
  #told = new Set();
  /** @type {NodeJS.Timeout | undefined} */
  #timer;
  /** @type {Promise<Review | undefined>} The end of the queue. */
  latest = Promise.resolve(undefined);
  /** @type {string | undefined} What the browser shows over the page. */
  #overlay;
  #isClosed = false;
  #server;
  #served;
  #tracer;
  #options;

  /**
   * @param {any} server
   * @param {import('./host-trace').HostTrace} tracer
   * @param {import('../../types/vite').Options} options
   */
  constructor(server, tracer, options) {
    this.#server = server;
    this.#served = new Served(server);
    this.#tracer = tracer;
    this.#options = options;
    server.watcher.on('all', (/** @type {string} */ event, /** @type {string} */ file) => this.#notice(event, file));
    server.ws.on('connection', () => this.#overlay && this.#showOverlay(this.#overlay));
  }

  /** Checks once things have settled. */
  schedule() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.latest = this.latest.then(() => this.#check());
    }, SETTLE_MS).unref();
  }

  /**
   * A framework may have no page, and a virtual module may lead anywhere, so what the server loads counts too.
   * @param {string} id
   */
  noticeLoad(id) {
    const file = this.#served.firstLoadOf(id);
    if (!file || this.#tracer.has(file)) return;
    this.#changed.add(file);
    this.schedule();
  }

  close() {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    return this.latest;
  }

  /** @type {(event: string, file: string) => void} */
  #notice(event, place) {
    const file = path.resolve(place);
    if (event !== 'change' || file.endsWith('.json')) this.#served.forgetAnswers();
    this.#changed.add(file);
    this.schedule();
  }

  async #check() {
    if (this.#isClosed) return undefined;
    const changed = [...this.#changed];
    this.#changed.clear();
    /** @type {Review | undefined} */
    let found;
    try {
      const trace = await this.#tracer.refresh(this.#served.host(), changed);
      found = trace && (await review(trace, this.#tracer, this.#options));
      this.#tell(
        found?.reports ?? [{ severity: 'info', log: { message: NO_ENTRY.replace('was checked', 'is checked yet') } }],
      );
    } catch (error) {
      this.#tell([{ severity: 'error', log: { message: reasonOf(error) } }]);
    }
    if (this.#isClosed) return found;
    this.#served.watch([...this.#tracer.files, ...this.#tracer.settingsFiles]);
    this.#showOverlay(found?.failure?.message);
    return found;
  }

  /**
   * Says only what is new, or every save would repeat it all.
   * @param {Review['reports']} reports
   */
  #tell(reports) {
    if (this.#isClosed) return;
    const { logger } = this.#server.config;
    const keys = reports.map(({ log }) => log.message.replace(/:\d+/g, ''));
    for (const [at, { severity, log }] of reports.entries()) {
      const level = severity === 'warning' ? 'warn' : severity;
      if (!this.#told.has(keys[at])) logger[level](`${PREFIX} ${log.message}`, { timestamp: true });
    }
    this.#told = new Set(keys);
  }

  /** @param {string} [message] Without one, the overlay goes. */
  #showOverlay(message) {
    if (message) this.#server.ws.send({ type: 'error', err: { message, stack: '', plugin: 'deptree' } });
    else if (this.#overlay) this.#server.ws.send({ type: 'update', updates: [] });
    this.#overlay = message;
  }

  /** @type {(request: any, response: any, next: (error?: unknown) => void) => void} */
  serveGraph = (request, response, next) => {
    const name = this.#options.emit;
    const url = `${request.originalUrl ?? request.url}`.replace(/\?.*/, '');
    if (!name || url !== encodeURI(this.#server.config.base + name)) return next();
    const type = MEDIA_TYPES[formatOf(name) ?? 'json'];
    this.latest
      .then((found) => {
        if (!found) return next();
        const graph = found.graph();
        response.writeHead(200, { 'content-type': `${type}; charset=utf-8`, 'cache-control': 'no-store' }).end(graph);
      })
      .catch(next);
  };
}

module.exports = { Session };
