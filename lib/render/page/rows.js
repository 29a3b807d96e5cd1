'use strict';
// The parts that the side panel is made of.
const { classes, html } = require('./dom');

/** @typedef {import('./dom').Child} Child */
/** @typedef {import('./types').Actions} Actions */
/** @typedef {import('./types').Link} Link */
/** @typedef {import('./types').Node} Node */

const FIRST_ROWS = 10;
const MORE_ROWS = 500;

/**
 * A titled list, of which only the start is made until more is asked for.
 * @template Item
 * @param {string} title
 * @param {Item[]} items
 * @param {(item: Item) => Element} row
 * @param {{ tone?: string, uncounted?: boolean, first?: number, action?: Element }} [options]
 */
function section(title, items, row, { tone, uncounted, first = FIRST_ROWS, action } = {}) {
  const list = html('ul');
  const more = html('button', { class: 'more', click: showMore });
  function showMore() {
    const last = list.lastElementChild;
    extend(MORE_ROWS);
    last?.nextElementSibling?.querySelector('button')?.focus();
  }
  /** @param {number} count */
  function extend(count) {
    const shown = list.childElementCount;
    list.append(...items.slice(shown, shown + count).map((item) => html('li', {}, row(item))));
    more.textContent = `${(items.length - list.childElementCount).toLocaleString('en')} more`;
    more.hidden = list.childElementCount === items.length;
  }
  extend(first);
  const count = !uncounted && html('span', {}, items.length.toLocaleString('en'));
  return html('section', { class: tone, 'aria-label': title }, html('h3', {}, title, count, action), list, more);
}

/**
 * @param {string} title
 * @param {string} detail
 * @param {import('./dom').Child[]} tags
 */
const heading = (title, detail, ...tags) =>
  html('hgroup', { tabindex: -1 }, html('h2', {}, title, tags), html('p', {}, detail));

/**
 * @param {string} name
 * @param {string} [detail]
 */
const label = (name, detail) =>
  html('span', { class: 'label' }, html('b', {}, name), detail && html('small', {}, html('bdi', {}, detail)));

/**
 * @param {string} text
 * @param {string} [tone]
 */
const tag = (text, tone) => html('span', { class: classes('tag', tone) }, text);

/** @param {number} [line] */
const lineTag = (line) => (line ? tag(`line ${line}`, 'line') : undefined);

/** @param {Link} link */
const linkTags = ({ when, cycle, cut, broken, line }) => [
  broken && tag('rule', 'broken'),
  cut ? tag('cut', 'cut') : cycle && tag('cycle', 'cycle'),
  when !== 'load' && tag(when),
  lineTag(line),
];

/** @param {Node} node */
const folderOf = ({ parent }) => parent?.path ?? '';

/** @type {(goTo: Pick<Actions, 'file'>, file: Node, ...tags: Child[]) => HTMLElement} */
function fileRow(goTo, file, ...tags) {
  const click = () => goTo.file(file);
  return html('button', { class: 'row', title: file.path, click }, label(file.name, folderOf(file)), tags);
}

/**
 * A row whose text may take several lines.
 * @type {(click: () => void, text: string, detail: string, ...tags: Child[]) => HTMLElement}
 */
const longRow = (click, text, detail, ...tags) =>
  html('button', { class: 'row problem', click }, label(text, detail), tags);

/** @type {(goTo: Actions, title: string, chain: Link[]) => HTMLElement | false} */
function chainSection(goTo, title, chain) {
  const last = chain.at(-1);
  if (!last) return false;
  const steps = [...chain.map((link) => fileRow(goTo, link.from, ...linkTags(link))), fileRow(goTo, last.to)];
  return section(title, steps, (row) => row, { tone: 'chain', uncounted: true, first: MORE_ROWS });
}

/** @type {(path: string, line?: number) => string} */
const placeOf = (path, line) => (line ? `${path}:${line}` : path);

module.exports = { chainSection, fileRow, folderOf, heading, label, lineTag, linkTags, longRow, placeOf, section, tag };
