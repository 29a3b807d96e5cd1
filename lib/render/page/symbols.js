'use strict';
// The arrows and badges that the picture and its legend share.
const { WHENS } = require('../../base/whens');
const { svg } = require('./dom');

const HEADS = { load: 'M0,0 9,4.5 0,9z', lazy: 'M1,0.8 8,4.5 1,8.2', type: 'M1,4.5a3.4,3.4 0 1 0 0,-0.01z' };
const TONES = ['plain', 'cycle', 'cut', 'broken', 'needs', 'needed-by'];
const GLYPHS = {
  cycle: 'M3.2,1.6a3.6,3.6 0 1 1 -0.4,-3.8M3.4,-4.2v2.4h-2.4',
  early: 'M1.2,-4.4 -2.4,0.4h4.8L-1.2,4.4',
  broken: 'M-2.6,-2.6 2.6,2.6M2.6,-2.6 -2.6,2.6',
  problem: 'M0,-3.8v4.4M0,3.4v0.2',
  unused: 'M-3.2,0h6.4',
  cut: 'M-2.6,-4.6 1.5,1.7M2.6,-4.6 -1.5,1.7M-1.5,1.7a1.5,1.5 0 1 0 0.01,0.01M1.5,1.7a1.5,1.5 0 1 1 -0.01,0.01',
};

/** The marks of a box, from its right end. */
const BADGES = /** @type {const} */ (['cycle', 'early', 'broken', 'problem', 'unused']);

/**
 * @param {import('./types').Link} link
 * @param {string} path
 * @param {string} [wanted] Its tone. Only that of a cut wins over those of a broken rule and a cycle.
 */
function arrow({ when, cycle, broken, count }, path, wanted = 'plain') {
  const tone = wanted === 'cut' ? wanted : broken ? 'broken' : cycle ? 'cycle' : wanted;
  const width = Math.min(4, (cycle || broken ? 2 : 1.2) + Math.log10(count) * 0.8);
  return svg('path', {
    class: `arrow ${when} ${tone}${cycle && tone === 'cut' ? ' cycle' : ''}`,
    d: path,
    'stroke-width': width,
    'marker-end': `url(#${when}-${tone})`,
  });
}

function arrowHeads() {
  const size = { viewBox: '0 0 9 9', markerWidth: 9, markerHeight: 9, markerUnits: 'userSpaceOnUse' };
  return WHENS.flatMap((when) =>
    TONES.map((tone) => {
      const head = svg('path', { class: `head ${when} ${tone}`, d: HEADS[when] });
      return svg('marker', { id: `${when}-${tone}`, ...size, refX: 8, refY: 4.5, orient: 'auto' }, head);
    }),
  );
}

/** @type {(kind: keyof typeof GLYPHS, x: number, y?: number) => SVGElement} */
function badge(kind, x, y = 1) {
  const glyph = [svg('circle', { r: 7.5 }), svg('path', { d: GLYPHS[kind] })];
  return svg('g', { class: `badge ${kind}`, transform: `translate(${x} ${y})` }, glyph);
}

/** @param {import('./types').Point} point */
const scissors = ({ x, y }) => badge('cut', x, y);

module.exports = { BADGES, arrow, arrowHeads, badge, scissors };
