'use strict';
// The part of the address after `#`: a file's path, and then perhaps `|steps=2`, `|to=another/path` or `|cycle`.

/** @typedef {import('./types').Node} Node */
/** @typedef {{ file: Node, steps?: number, to?: Node, cycle?: boolean }} Place */

/** @param {Place} [place] */
function addressOf(place) {
  if (!place) return '';
  const { file, steps = 1, to, cycle } = place;
  const detail = to ? `|to=${encodeURI(to.path)}` : cycle ? '|cycle' : steps > 1 ? `|steps=${steps}` : '';
  return `#${encodeURI(file.path)}${detail}`;
}

/** @type {(address: string, graph: import('./graph').Graph) => Place | undefined} */
function placeAt(address, { files }) {
  const [path, detail = ''] = address.slice(1).split('|');
  const fileAt = (/** @type {string | undefined} */ text) => files.find((file) => encodeURI(file.path) === text);
  const file = fileAt(path);
  const steps = Number(detail.match(/^steps=([1-9]\d{0,3})$/)?.[1] ?? 1);
  return file && { file, steps, to: fileAt(detail.match(/^to=(.*)/)?.[1]), cycle: detail === 'cycle' };
}

module.exports = { addressOf, placeAt };
