'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { COUNTS, countsFor, guidance } = require('../../scripts/guidance');
const { ROOT } = require('./support');

const TRAINED = 'x86_64-unknown-linux-gnu';

test('a target without counts is built unguided', () => {
  assert.deepEqual(guidance('riscv64gc-unknown-linux-gnu'), []);
});

test('the compiler is given the counts unpacked, and they stay untouched so that Cargo keeps its work', {
  skip: !fs.existsSync(countsFor(TRAINED)) && 'there are no counts for this compiler',
}, () => {
  const countsOf = ([, setting]) =>
    JSON.parse(setting.slice(setting.indexOf('=') + 1))[0].replace('-Cprofile-use=', '');
  const file = countsOf(guidance(TRAINED));
  assert.equal(fs.readFileSync(file).toString('latin1', 1, 7), 'lprofi');
  const written = fs.statSync(file).mtimeMs;
  assert.equal(fs.statSync(countsOf(guidance(TRAINED))).mtimeMs, written);
});

test('a release is built by a compiler that has counts', () => {
  const workflow = fs.readFileSync(path.join(ROOT, '.github/workflows/release.yml'), 'utf8');
  const [, version] = /RUSTUP_TOOLCHAIN: (\S+)/.exec(workflow);
  assert(fs.existsSync(path.join(ROOT, COUNTS, `${TRAINED}-${version}.profdata.br`)));
});
