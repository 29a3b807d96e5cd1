'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { excessNeeds } = require('../../scripts/linkage');

/** The lines that matter of what objdump prints. */
const headers = (libraries, versions = []) =>
  [
    ...libraries.map((name) => `  NEEDED               ${name}`),
    ...versions.map((version) => `    0x09691a75 0x00 02 GLIBC_${version}`),
  ].join('\n');

test('a glibc binary may need no more than 2.28', () => {
  const libraries = ['libm.so.6', 'libpthread.so.0', 'libc.so.6', 'ld-linux-aarch64.so.1'];
  assert.deepEqual(excessNeeds(headers(libraries, ['2.2.5', '2.3', '2.28']), 'gnu'), []);
  assert.deepEqual(excessNeeds(headers([...libraries, 'libatomic.so.1'], ['2.34', 'ABI_DT_RELR']), 'gnu'), [
    'libatomic.so.1',
    'glibc 2.34',
    'glibc ABI_DT_RELR',
  ]);
});

test('a musl binary may need nothing of glibc', () => {
  assert.deepEqual(excessNeeds(headers(['libc.so']), 'musl'), []);
  assert.deepEqual(excessNeeds(headers(['libc.so.6'], ['2.17']), 'musl'), ['libc.so.6', 'glibc 2.17']);
});

test('a binary that objdump cannot read does not pass', () => {
  assert.throws(() => excessNeeds('file format elf64-little', 'gnu'), /did not understand/);
});
