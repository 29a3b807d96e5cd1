'use strict';
// Judges what a Linux binary asks of the system that loads it.

/** The oldest glibc that Node 20 runs on. */
const GLIBC = '2.28';

/** The libraries that every system with that C library has. */
const LIBRARIES = {
  gnu: /^(lib(c|m|dl|pthread|rt|util)\.so\.\d|ld-linux-[\w-]+\.so\.\d)$/,
  musl: /^libc\.(so|musl-\w+\.so\.1)$/,
};

/** @param {string} version */
const isTooNew = (version) => !/^\d/.test(version) || version.localeCompare(GLIBC, 'en', { numeric: true }) > 0;

/**
 * What a binary needs that a system with only Node 20 may lack.
 * @param {string} headers The output of `objdump --private-headers`.
 * @param {'gnu' | 'musl'} abi
 */
function excessNeeds(headers, abi) {
  const libraries = [...headers.matchAll(/^\s*NEEDED\s+(\S+)/gm)].map(([, name]) => name);
  if (libraries.length === 0) throw new Error('objdump shows no library, so it did not understand the binary.');
  const versions = new Set([...headers.matchAll(/\bGLIBC_(\S+)/g)].map(([, version]) => version));
  return [
    ...libraries.filter((name) => !LIBRARIES[abi].test(name)),
    ...[...versions].filter((version) => abi === 'musl' || isTooNew(version)).map((version) => `glibc ${version}`),
  ];
}

module.exports = { GLIBC, excessNeeds };
