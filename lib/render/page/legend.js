'use strict';
const { WHENS } = require('../../base/whens');
const { html, svg } = require('./dom');
const { arrow, badge } = require('./picture');

const MEANINGS = {
  load: 'Needed before the file finishes loading',
  lazy: 'Needed later, if at all',
  type: 'Needed only by the type checker',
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
  const marks = /** @type {const} */ (['cycle', 'problem']).filter((mark) => graph.root[mark]);
  return [...switches, ...marks.map((mark) => html('span', {}, sample(badge(mark, 21)), mark))];
}

module.exports = { legend };
