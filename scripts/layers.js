'use strict';
// Fails if Rust code uses a layer that is not below its own. rules.js has the layers of the JS.
const fs = require('node:fs');
const path = require('node:path');
const { ROOT, filesIn } = require('./support');

/** From the bottom up. The folders in one row do not know each other. */
const RUST = [
  ['model'],
  ['frameworks', 'graph', 'source'],
  ['resolve', 'script'],
  ['analysis'],
  ['formats', 'walk'],
  ['names'],
  ['project', 'rules'],
  ['binding'],
];

/** @typedef {{ file: string, from: string, to: string }} Use */

/**
 * The top-level modules that a Rust file names: from the crate's root, or by climbing to it with `super`.
 * @type {(file: string, code: string) => Use[]}
 */
function rustUses(file, code) {
  const steps = file
    .replace(/(?:[\\/]mod)?\.rs$/, '')
    .split(/[\\/]/)
    .slice(1);
  const paths = code
    .replace(/\/\/.*/g, '')
    .matchAll(new RegExp(`\\b(?:crate::|(?:super::){${steps.length}})(\\w+|\\{[^;]*)`, 'g'));
  const heads = [...paths].flatMap(([, rest]) => rest.replace(/::(?:\{[^}]*\}|\w+)/g, '').match(/\w+/g) ?? []);
  const layers = heads.filter((head) => RUST.flat().includes(head));
  const usesNapi = /\bnapi(?:_derive)?::/.test(code);
  return [steps[0], ...layers, ...(usesNapi ? ['binding'] : [])].map((to) => ({ file, from: steps[0], to }));
}

/** @type {(uses: Use[], layers: string[][]) => string[]} */
function crossings(uses, layers) {
  const level = (/** @type {string} */ name) => layers.findIndex((row) => row.includes(name));
  return uses.flatMap(({ file, from, to }) => {
    if (level(to) < 0) return `${file}: ${to} is no layer`;
    return from === to || level(to) < level(from) ? [] : `${file}: ${from} may not use ${to}`;
  });
}

if (require.main === module) {
  const sources = filesIn('src').filter((file) => file.endsWith('.rs') && path.dirname(file) !== 'src');
  const rust = sources.flatMap((file) => rustUses(file, fs.readFileSync(path.join(ROOT, file), 'utf8')));
  const found = new Set(crossings(rust, RUST));
  for (const crossing of found) console.error(crossing);
  process.exitCode = found.size > 0 ? 1 : 0;
}

module.exports = { RUST, crossings, rustUses };
