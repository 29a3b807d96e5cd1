'use strict';
// Loads the addon.

/** @returns {typeof import('./native-types')} */
function load() {
  const { platform, arch } = process;
  const abi = platform === 'linux' ? '-gnu' : platform === 'win32' ? '-msvc' : '';
  const name = `deptree-native.${platform}-${arch}${abi}.node`;
  try {
    // The generated loader takes milliseconds to tell glibc from musl, so the likeliest binary is tried first.
    const addon = { exports: /** @type {any} */ ({}) };
    process.dlopen(addon, require('node:path').toNamespacedPath(`${__dirname}/../../npm/native/${name}`));
    return addon.exports;
  } catch {
    return loadAnywhere();
  }
}

function loadAnywhere() {
  try {
    return require(/** @type {string} */ ('../../npm/native/binding.js'));
  } catch (cause) {
    const message =
      `deptree-native has no binary for ${process.platform}-${process.arch}. ` +
      'Install it again with optional dependencies allowed, or install Rust and run `npm run build` in a checkout.';
    throw require('./errors.js').failure('no-binary', message, { cause });
  }
}

module.exports = load();
