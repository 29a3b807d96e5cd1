'use strict';
// The code that runs around the classes. Each function is written into the script as text, so it may use only globals.

/**
 * @typedef {object} Settings
 * @property {Record<string, unknown>} environment
 * @property {string[]} libraries Their namespaces.
 * @property {Record<string, object>} fonts
 * @property {string[]} parts
 */

/** Gives Node the little of a browser that the framework touches while it loads. */
function imitateBrowser() {
  const window = /** @type {any} */ (globalThis);
  const nothing = () => {};
  window.window ??= window;
  for (const method of ['addEventListener', 'removeEventListener', 'dispatchEvent']) window[method] ??= nothing;
  // The framework warns of an engine or a system that it does not know.
  const navigator = { userAgent: 'Mozilla/5.0 (X11; Linux) AppleWebKit/537.36', platform: 'Linux', product: '' };
  window.navigator ??= navigator;
  window.document ??= {
    readyState: 'ready',
    documentElement: { style: {} },
    createElement: () => ({}),
    createEvent: () => ({ initCustomEvent: nothing }),
  };
}

/**
 * Sets up what the framework expects of its loader.
 * @param {Settings} settings
 */
function setUp({ environment, libraries, fonts, parts }) {
  const window = /** @type {any} */ (globalThis);
  window.qx ??= {};
  const { qx } = window;
  const eachOf = (/** @type {string[]} */ keys, /** @type {() => unknown} */ make) =>
    Object.fromEntries(keys.map((key) => [key, make()]));

  qx.$$start = new Date();
  qx.$$environment = { ...qx.$$environment, ...environment };
  qx.$$fontBootstrap = fonts;
  qx.$$libraries ??= eachOf(libraries, () => ({ sourceUri: '.', resourceUri: 'resource' }));
  for (const table of ['$$resources', '$$translations', '$$locales', '$$packageData', '$$g']) qx[table] ??= {};
  qx.$$loader = {
    delayDefer: true,
    // Every part is in the one package, which has loaded by the time that it is asked for.
    boot: 'boot',
    parts: eachOf(['boot', ...parts], () => [0]),
    packages: { 0: { uris: [] } },
    closureParts: {},
    decodeUris: () => [],
    /** @type {(name: string, info: object, needsDefers: boolean, file: (info: object) => void) => void} */
    define(name, info, needsDefers, file) {
      if (needsDefers) qx.Bootstrap?.executePendingDefers(info);
      file(info);
      const defined = name.split('.').reduce((owner, key) => owner?.[key], window);
      if (defined) defined.$$dbClassInfo = info;
    },
  };
}

/** Runs the defers that are left, and then the application. */
function start() {
  const { qx } = /** @type {any} */ (globalThis);
  qx.Bootstrap.executePendingDefers();
  Object.assign(qx.$$loader, { delayDefer: false, scriptLoaded: true });
  if (qx.Class?.$$brokenClassDefinitions) throw new Error('The application cannot start: a class definition is broken');
  if (qx.$$environment['qx.compiler.applicationType'] === 'browser') {
    qx.event?.handler?.Application?.onScriptLoaded();
  } else {
    qx.$$domReady = true;
    qx.core?.BaseInit?.ready();
  }
  qx.$$loader.applicationHandlerReady = true;
}

module.exports = { imitateBrowser, setUp, start };
