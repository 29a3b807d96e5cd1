'use strict';
const { COLOURS, indent, nodeLines } = require('./diagram');

const ARROWS = { load: '-->', lazy: '-.->', type: '-.-o' };
const ON_CYCLE = `stroke:${COLOURS.cycle},stroke-width:3px`;

/** @param {import('../../types/render').Graph} graph */
function mermaid({ nodes, links }) {
  const ids = new Map(nodes.map(({ path }, index) => [path, `n${index}`]));
  const cycleLinks = links.flatMap(({ cycle }, index) => (cycle ? index : []));

  /**
   * @param {'entry' | 'cycle'} mark
   * @param {string} style
   */
  function styled(mark, style) {
    const marked = nodes.filter((node) => node[mark]).map(({ path }) => ids.get(path));
    return marked.length > 0 ? [`classDef ${mark} ${style}`, `class ${marked.join(',')} ${mark}`] : [];
  }

  const body = [
    ...nodeLines(nodes, {
      node: ({ path, entry }, label) => ids.get(path) + (entry ? `([${quoted(label)}])` : `[${quoted(label)}]`),
      open: (number, label) => `subgraph f${number}[${quoted(label)}]`,
      close: 'end',
    }),
    ...links.map(({ from, to, when, count }) => {
      return `${ids.get(from)} ${ARROWS[when]}${count > 1 ? `|${count}|` : ''} ${ids.get(to)}`;
    }),
    ...styled('entry', `fill:${COLOURS.entry},color:black`),
    ...styled('cycle', ON_CYCLE),
    ...(cycleLinks.length > 0 ? [`linkStyle ${cycleLinks.join(',')} ${ON_CYCLE}`] : []),
  ];
  return `${['flowchart LR', ...body.map(indent)].join('\n')}\n`;
}

/**
 * Mermaid reads a label as HTML, Markdown and its own syntax, so all but the plainest characters become entity codes.
 * @param {string} label
 */
function quoted(label) {
  const special = /[^\p{L}\p{N}./()_ -]|(?<![\p{L}\p{N}/]) | $|(?<![\p{L}\p{N}])[_-]|_(?![\p{L}\p{N}])|(?<=www)\./giu;
  return `"${label.replace(special, (character) => `#${character.codePointAt(0)};`)}"`;
}

/**
 * Whether Mermaid draws this flowchart with its `maxEdges` and `maxTextSize` unchanged.
 * @param {string} text
 */
const isWithinDefaultLimits = (text) => text.length <= 50_000 && (text.match(/^ {2}n\d+ -/gm)?.length ?? 0) <= 500;

module.exports = { isWithinDefaultLimits, mermaid };
