'use strict';
// Gathers the licences of the crates that the binary links.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { ROOT } = require('./support');

/** @typedef {{ name: string, version: string, license: string, authors: string[], manifest_path: string }} Crate */

/** @param {string[]} args */
const cargo = (...args) =>
  execFileSync('cargo', [...args, '--locked', '--quiet'], { cwd: ROOT, encoding: 'utf8', maxBuffer: 1 << 26 });

/**
 * @param {string} target
 * @returns {Crate[]}
 */
function linkedCrates(target) {
  const tree = cargo('tree', '--target', target, '--edges', 'normal,no-proc-macro', '--prefix', 'none');
  const linked = new Set(
    tree
      .split('\n')
      .slice(1)
      .map((line) => line.split(' ', 2).join(' ')),
  );
  const { packages } = JSON.parse(cargo('metadata', '--format-version', '1', '--filter-platform', target));
  return packages.filter((/** @type {Crate} */ { name, version }) => linked.has(`${name} v${version}`));
}

/** @param {Crate} crate */
function licenceTexts(crate) {
  const folder = path.dirname(crate.manifest_path);
  // A crate that wraps C keeps that code's licence further down.
  const names = fs.readdirSync(folder, { recursive: crate.name.endsWith('-sys'), encoding: 'utf8' }).sort();
  const files = names.filter((name) => /^(licen[cs]e|copying|notice|copyright)/i.test(path.basename(name)));
  const readable = files.map((name) => path.join(folder, name)).filter((file) => fs.statSync(file).isFile());
  return readable.map((file) => fs.readFileSync(file, 'utf8').trim());
}

/**
 * Each crate, then each distinct text once.
 * @param {string} target
 */
function notices(target) {
  const crates = linkedCrates(target);
  /** @type {Map<string, Set<string>>} */
  const users = new Map();
  for (const crate of crates) {
    for (const text of licenceTexts(crate)) users.set(text, (users.get(text) ?? new Set()).add(crate.name));
  }
  const list = crates.map(({ name, version, license, authors }) =>
    [`${name} ${version}`, license, ...authors].join('; '),
  );
  const texts = [...users].map(([text, names]) => `==== ${[...names].join(', ')}\n\n${text}`);
  return `${['The binary of deptree-native links these crates.', list.join('\n'), ...texts].join('\n\n')}\n`;
}

module.exports = { notices };
