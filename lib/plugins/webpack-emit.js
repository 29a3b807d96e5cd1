'use strict';
const path = require('node:path');
const { promisify } = require('node:util');

/**
 * Gives the function that adds an asset to a compilation. The asset is written even if errors keep webpack from
 * writing the bundle, as they do in production mode.
 * @param {any} compiler
 * @param {string} pluginName
 * @returns {(compilation: any, name: string, text: string) => void}
 */
function assetEmitter(compiler, pluginName) {
  const { Compilation, sources } = compiler.webpack;
  /** @type {WeakMap<object, { name: string, text: string }>} */
  const unwritten = new WeakMap();

  compiler.hooks.afterEmit.tap(pluginName, (/** @type {any} */ compilation) => unwritten.delete(compilation));
  compiler.hooks.done.tapPromise(pluginName, async (/** @type {any} */ { compilation }) => {
    const asset = unwritten.get(compilation);
    if (!asset || compilation.errors.length === 0) return;
    const disk = compiler.outputFileSystem;
    const file = path.join(compilation.getPath(compiler.outputPath, {}), asset.name);
    await promisify(disk.mkdir).call(disk, path.dirname(file), { recursive: true });
    await promisify(disk.writeFile).call(disk, file, asset.text);
  });

  return (compilation, name, text) => {
    unwritten.set(compilation, { name, text });
    compilation.hooks.processAssets.tap({ name: pluginName, stage: Compilation.PROCESS_ASSETS_STAGE_REPORT }, () => {
      compilation.emitAsset(name, new sources.RawSource(text), { development: true });
    });
  };
}

module.exports = { assetEmitter };
