'use strict';
const { COLOURS, indent, nodeLines } = require('./diagram');
const { printable } = require('./text');

const ARROWS = { load: {}, lazy: { style: 'dashed' }, type: { style: 'dotted', arrowhead: 'empty' } };
const ON_CYCLE = { color: COLOURS.cycle, penwidth: 2 };

/** @param {import('../../types/render').Graph} graph */
function dot({ nodes, links }) {
  const font = { fontname: 'Helvetica', fontsize: 11 };
  const body = [
    `graph${attributes({ rankdir: 'LR', ...font, style: 'rounded', color: COLOURS.frame, labeljust: 'l' })}`,
    `node${attributes({ shape: 'box', ...font, style: 'filled', fillcolor: 'white', color: COLOURS.line, height: 0.3 })}`,
    `edge${attributes({ ...font, color: COLOURS.line, arrowsize: 0.7 })}`,
    ...nodeLines(nodes, {
      node: ({ path, entry, cycle, files }, label) =>
        id(path) +
        attributes({
          label,
          ...(files && { shape: 'folder' }),
          ...(entry && { fillcolor: COLOURS.entry, peripheries: 2 }),
          ...(cycle && ON_CYCLE),
        }),
      open: (number, label) => `subgraph cluster_${number} { graph${attributes({ label, bgcolor: COLOURS.folder })}`,
      close: '}',
    }),
    ...links.map(({ from, to, when, count, cycle }) => {
      const look = { ...ARROWS[when], ...(cycle && ON_CYCLE), ...(count > 1 && { label: count }) };
      return `${id(from)} -> ${id(to)}${attributes(look)}`;
    }),
  ];
  return `digraph dependencies {\n${body.map(indent).join('\n')}\n}\n`;
}

/** @param {string} text */
const escapeQuotes = (text) => text.replace(/["\\]/g, '\\$&');

/**
 * Backslashes are doubled first, so that two different paths never get one name.
 * @param {string} path
 */
const id = (path) => `"${printable(escapeQuotes(path))}"`;

/**
 * Graphviz reads entities, as well as backslash escapes, in a quoted label.
 * @param {Record<string, unknown>} values
 */
function attributes(values) {
  const pairs = Object.entries(values).map(([name, value]) => {
    return `${name}="${escapeQuotes(String(value)).replaceAll('&', '&amp;')}"`;
  });
  return pairs.length > 0 ? ` [${pairs.join(' ')}]` : '';
}

module.exports = { dot };
