'use strict';
// Runs config files that are not in UTF-8, which is all that Node reads.
const Module = require('node:module');
const path = require('node:path');

/**
 * @param {string} file
 * @param {string} text
 */
function requireText(file, text) {
  // No public function runs text as a module with its own `require` and `import()`.
  const module = /** @type {any} */ (new Module(file));
  Object.assign(module, { filename: file, paths: /** @type {any} */ (Module)._nodeModulePaths(path.dirname(file)) });
  module._compile(text, file);
  return module.exports;
}

/** @type {(file: string, text: string) => boolean} Judged by syntax, as Node does where no manifest tells. */
function isEsModule(file, text) {
  if (/\.[cm]js$/i.test(file)) return /\.mjs$/i.test(file);
  try {
    require('node:vm').compileFunction(text, ['exports', 'require', 'module', '__filename', '__dirname']);
    return false;
  } catch {
    return true;
  }
}

/** @type {(url: string, source: string) => Function} A `load` hook. It is also sent to a thread as text. */
const hookFor = (url, source) => (/** @type {string} */ asked, /** @type {{}} */ context, /** @type {any} */ next) =>
  asked === url ? { format: 'module', source, shortCircuit: true } : next(asked, context);

/**
 * @param {string} file
 * @param {string} text
 * @param {string} url The file's, which its relative imports start from.
 */
async function importText(file, text, url) {
  if (!isEsModule(file, text)) return requireText(file, text);
  const hooks = /** @type {any} */ (Module).registerHooks?.({ load: hookFor(url, text) });
  if (!hooks) {
    const code = `export const load = (${hookFor})(${JSON.stringify(url)}, ${JSON.stringify(text)});`;
    Module.register(`data:text/javascript,${encodeURIComponent(code)}`);
  }
  try {
    return await import(url);
  } finally {
    hooks?.deregister();
  }
}

module.exports = { importText, requireText };
