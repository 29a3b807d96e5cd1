'use strict';
// Loads the addon.
const fs = require('node:fs');
const path = require('node:path');

/** @type {Record<string, string[]>} */
const ABIS = { linux: ['-gnu', '-musl'], win32: ['-msvc'] };

/**
 * The generated loader takes milliseconds to tell glibc from musl, so the likely places are tried first: the build in
 * a checkout or a tarball, then the platform's package, in the first two folders where Node would look for it.
 * @returns {typeof import('./native-types')}
 */
function load() {
  const root = path.dirname(path.dirname(__dirname));
  const siblings = path.dirname(root);
  for (const abi of ABIS[process.platform] ?? ['']) {
    const platform = `${process.platform}-${process.arch}${abi}`;
    const name = `deptree-native-${platform}`;
    const folders = [`${root}/npm/native`, `${root}/node_modules/${name}`];
    if (siblings.endsWith('node_modules')) folders.push(`${siblings}/${name}`);
    const binary = folders.map((folder) => `${folder}/deptree-native.${platform}.node`).find(fs.existsSync);
    const addon = binary && open(binary);
    if (addon) return addon;
  }
  return loadAnywhere();
}

/** @param {string} binary */
function open(binary) {
  try {
    const addon = { exports: /** @type {any} */ ({}) };
    process.dlopen(addon, path.toNamespacedPath(binary));
    return addon.exports;
  } catch {
    return undefined;
  }
}

function loadAnywhere() {
  try {
    return require(/** @type {string} */ ('../../npm/native/binding.js'));
  } catch (cause) {
    const message =
      `deptree-native has no binary that loads on this ${process.platform}-${process.arch} system. ` +
      'Install it again with optional dependencies allowed, or install Rust and run `npm run build` in a checkout.';
    throw require('./errors.js').failure('no-binary', message, { cause });
  }
}

module.exports = load();
