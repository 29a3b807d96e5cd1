'use strict';
const { WHENS } = require('../../base/whens');
const { html, svg } = require('./dom');
const { BADGES, arrow, badge } = require('./symbols');

const MEANINGS = {
  load: 'Needed before the file finishes loading',
  lazy: 'Needed later, if at all',
  type: 'Needed only by the type checker',
};
const NAMES = {
  cycle: 'cycle',
  cut: 'cut',
  early: 'early read',
  broken: 'broken rule',
  problem: 'problem',
  unused: 'unused',
};

/**
 * A sample of each kind of arrow, with a switch that hides that kind.
 * @param {import('./graph').Graph} graph
 * @param {() => void} onChange
 */
function legend(graph, onChange) {
  /** @param {SVGElement} drawing */
  const sample = (drawing) => svg('svg', { width: 30, height: 16, viewBox: '0 -7 30 16' }, drawing);

  const switches = WHENS.map((when) => {
    const change = () => {
      if (!graph.whens.delete(when)) graph.whens.add(when);
      onChange();
    };
    const line = arrow({ from: graph.root, to: graph.root, when, cycle: false, count: 1 }, 'M1,1H29');
    const box = html('input', { type: 'checkbox', checked: '', autocomplete: 'off', change });
    return html('label', { title: MEANINGS[when] }, box, when, sample(line));
  });
  const marks = BADGES.filter((mark) => graph.root[mark]).flatMap((mark) =>
    mark === 'cycle' ? /** @type {const} */ ([mark, 'cut']) : mark,
  );
  const dot = (/** @type {keyof typeof NAMES} */ mark) => svg('svg', { width: 16, height: 16 }, badge(mark, 8, 8));
  return [...switches, ...marks.map((mark) => html('span', {}, dot(mark), NAMES[mark]))];
}

module.exports = { legend };
