'use strict';
const { classes, counted, html } = require('./dom');

/** @typedef {import('./types').Cycle} Cycle */
/** @typedef {import('./types').Link} Link */
/** @typedef {import('./types').Node} Node */
/** @typedef {import('./types').Problem} Problem */

const FIRST_ROWS = 10;
const FIRST_PROBLEMS = 5;
const MORE_ROWS = 500;

/** What the side panel says about the whole graph, a file, a cycle, an arrow or a search. */
class Panel {
  #graph;
  #listeners;

  /**
   * @param {import('./graph').Graph} graph
   * @param {{ selectFile(file: Node): void, selectCycle(cycle: Cycle): void }} listeners
   */
  constructor(graph, listeners) {
    this.#graph = graph;
    this.#listeners = listeners;
  }

  overview() {
    const { files, links, cycles, problems } = this.#graph;
    /** @type {Map<Node, number>} */
    const dependants = new Map();
    for (const { to } of links) dependants.set(to, (dependants.get(to) ?? 0) + 1);
    const mostNeeded = [...dependants].filter(([, count]) => count > 1).sort((a, b) => b[1] - a[1]);
    const entries = files.filter(({ entry }) => entry);
    return [
      html(
        'p',
        { class: 'hint' },
        'An arrow points at what is needed. Click a folder to unfold it, a file to see why it is here, or an arrow to list its imports.',
      ),
      section('Entries', entries, (file) => this.#fileRow(file)),
      cycles.length > 0 && section('Cycles', cycles, (cycle) => this.#cycleRow(cycle)),
      problems.length > 0 && this.#problems(problems),
      mostNeeded.length > 0 &&
        section('Most needed', mostNeeded.slice(0, 8), ([file, count]) => this.#fileRow(file, tag(String(count))), {
          uncounted: true,
        }),
    ];
  }

  /** @param {Node} file */
  file(file) {
    const { links, cycles, problems } = this.#graph;
    const { format, outside = [] } = file.data ?? {};
    const needs = links.filter(({ from }) => from === file);
    const neededBy = links.filter(({ to }) => to === file);
    const own = problems.filter(({ path }) => path === file.path);
    const cycle = cycles.find(({ files }) => files.includes(file));
    const chain = this.#graph.why(file);
    return [
      heading(file.name, folderOf(file), format && tag(format), file.entry && tag('entry', 'entry')),
      own.length > 0 && this.#problems(own),
      chain.length > 0 && this.#chain('Why it is here', chain),
      cycle && section('On a cycle', [cycle], (found) => this.#cycleRow(found), { uncounted: true }),
      section('Needs', needs, (link) => this.#fileRow(link.to, ...linkTags(link)), { tone: 'needs' }),
      section('Needed by', neededBy, (link) => this.#fileRow(link.from, ...linkTags(link)), { tone: 'needed-by' }),
      outside.length > 0 &&
        section('Not in the graph', outside, ({ specifier, state, line }) => {
          return html('div', { class: 'row' }, label(specifier), tag(state, state), lineTag(line));
        }),
    ];
  }

  /** @param {Cycle} cycle */
  cycle({ files, chain }) {
    const others = files.filter((file) => !chain.some(({ from }) => from === file));
    return [
      heading(`Cycle of ${counted(files.length, 'file')}`, 'Each needs all the others before it finishes loading.'),
      this.#chain('One way round', chain),
      others.length > 0 && section('Also in this group', others, (file) => this.#fileRow(file)),
    ];
  }

  /**
   * @param {Link} arrow
   * @param {Link[]} links
   */
  arrow({ from, to }, links) {
    return [
      heading(`${from.name} → ${to.name}`, folderOf(from)),
      section('Imports', links, (link) => {
        return html('div', { class: 'pair' }, this.#fileRow(link.from, ...linkTags(link)), this.#fileRow(link.to));
      }),
    ];
  }

  /** @param {Node[]} files */
  matches(files) {
    return [section('Matches', files, (file) => this.#fileRow(file), { first: 50 })];
  }

  /**
   * @param {string} title
   * @param {Link[]} chain
   */
  #chain(title, chain) {
    const steps = [
      ...chain.map((link) => this.#fileRow(link.from, ...linkTags(link))),
      this.#fileRow(chain[chain.length - 1].to),
    ];
    return section(title, steps, (row) => row, { tone: 'chain', uncounted: true, first: MORE_ROWS });
  }

  /**
   * @param {Node} file
   * @param {import('./dom').Child[]} tags
   */
  #fileRow(file, ...tags) {
    const click = () => this.#listeners.selectFile(file);
    return html('button', { class: 'row', title: file.path, click }, label(file.name, folderOf(file)), tags);
  }

  /** @param {Cycle} cycle */
  #cycleRow(cycle) {
    const ring = cycle.chain.map(({ from }) => from);
    const names = [...ring, ring[0]].map(({ name }) => name).join(' → ');
    const click = () => this.#listeners.selectCycle(cycle);
    return html(
      'button',
      { class: 'row', click },
      label(names, folderOf(ring[0])),
      tag(counted(cycle.files.length, 'file'), 'cycle'),
    );
  }

  /**
   * Errors first, and one row for all the lines of a file that have the same problem.
   * @param {Problem[]} problems
   */
  #problems(problems) {
    /** @type {Map<string, Problem & { count: number }>} */
    const rows = new Map();
    for (const problem of problems) {
      const key = [problem.path, problem.severity, problem.message].join('\n');
      const row = rows.get(key) ?? { ...problem, count: 0 };
      rows.set(key, { ...row, count: row.count + 1 });
    }
    const sorted = [...rows.values()].sort((a, b) => a.severity.localeCompare(b.severity));
    return section('Problems', sorted, (row) => this.#problemRow(row), { first: FIRST_PROBLEMS });
  }

  /** @param {Problem & { count: number }} problem */
  #problemRow({ path, severity, message, line, count }) {
    const file = this.#graph.byPath.get(path);
    const click = () => file && this.#listeners.selectFile(file);
    return html(
      'button',
      { class: 'row problem', click },
      label(message, line ? `${path}:${line}` : path),
      tag(count > 1 ? `${count} ${severity}s` : severity, severity),
    );
  }
}

/**
 * A titled list, of which only the start is made until more is asked for.
 * @template Item
 * @param {string} title
 * @param {Item[]} items
 * @param {(item: Item) => Element} row
 * @param {{ tone?: string, uncounted?: boolean, first?: number }} [options]
 */
function section(title, items, row, { tone, uncounted, first = FIRST_ROWS } = {}) {
  const list = html('ul');
  const more = html('button', { class: 'more', click: () => extend(MORE_ROWS) });
  /** @param {number} count */
  function extend(count) {
    const shown = list.childElementCount;
    list.append(...items.slice(shown, shown + count).map((item) => html('li', {}, row(item))));
    more.textContent = `${(items.length - list.childElementCount).toLocaleString('en')} more`;
    more.hidden = list.childElementCount === items.length;
  }
  extend(first);
  const count = !uncounted && html('span', {}, items.length.toLocaleString('en'));
  return html('section', { class: tone, 'aria-label': title }, html('h3', {}, title, count), list, more);
}

/**
 * @param {string} title
 * @param {string} detail
 * @param {import('./dom').Child[]} tags
 */
const heading = (title, detail, ...tags) => html('hgroup', {}, html('h2', {}, title, tags), html('p', {}, detail));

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
const linkTags = ({ when, cycle, line }) => [
  cycle && tag('cycle', 'cycle'),
  when !== 'load' && tag(when),
  lineTag(line),
];

/** @param {Node} node */
const folderOf = ({ parent }) => parent?.path ?? '';

module.exports = { Panel };
