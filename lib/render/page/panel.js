'use strict';
const { counted, html } = require('./dom');
const { FindingsPanel } = require('./findings');
const { chainTo } = require('./routes');
const {
  chainSection,
  fileRow,
  folderOf,
  heading,
  label,
  lineTag,
  linkTags,
  longRow,
  placeOf,
  section,
  tag,
} = require('./rows');

/** @typedef {import('./types').Link} Link */
/** @typedef {import('./types').Node} Node */
/** @typedef {import('./types').Problem} Problem */

const FIRST_PROBLEMS = 5;
const MOST_GOALS = 8;

/** What the side panel says about the whole graph, a file, a path, an arrow or a search. */
class Panel {
  #graph;
  #goTo;

  /**
   * @param {import('./graph').Graph} graph
   * @param {import('./types').Actions} goTo
   */
  constructor(graph, goTo) {
    this.#graph = graph;
    this.#goTo = goTo;
    this.findings = new FindingsPanel(graph, goTo);
  }

  overview() {
    const { entries, links, problems } = this.#graph;
    /** @type {Map<Node, number>} */
    const dependants = new Map();
    for (const { to } of links) dependants.set(to, (dependants.get(to) ?? 0) + 1);
    const mostNeeded = [...dependants].filter(([, count]) => count > 1).sort((a, b) => b[1] - a[1]);
    return [
      html(
        'p',
        { class: 'hint' },
        'An arrow points at what is needed. Click a folder to unfold it, a file to see why it is here, or an arrow to list its imports.',
      ),
      ...this.findings.overview(),
      problems.length > 0 && this.#problems(problems),
      section('Entries', entries, (file) => this.#fileRow(file)),
      mostNeeded.length > 0 &&
        section('Most needed', mostNeeded.slice(0, 8), ([file, count]) => this.#fileRow(file, tag(String(count))), {
          uncounted: true,
        }),
    ];
  }

  /** @param {Node} file */
  file(file) {
    const { entries, links, problems } = this.#graph;
    const { format, reason, outside = [] } = file.data ?? {};
    const needs = links.filter(({ from }) => from === file);
    const neededBy = links.filter(({ to }) => to === file);
    const own = problems.filter(({ path }) => path === file.path);
    const tags = [format && tag(format), file.entry && tag('entry', 'entry'), file.unused && tag('unused', 'unused')];
    return [
      heading(file.name, folderOf(file), ...tags),
      reason && html('p', { class: 'hint' }, `An entry: ${reason}`),
      this.#pathFinder(file),
      own.length > 0 && this.#problems(own),
      chainSection(this.#goTo, 'Why it is here', chainTo(this.#graph, entries, file)),
      ...this.findings.ofFile(file),
      section('Needs', needs, (link) => this.#fileRow(link.to, ...linkTags(link)), { tone: 'needs' }),
      section('Needed by', neededBy, (link) => this.#fileRow(link.from, ...linkTags(link)), { tone: 'needed-by' }),
      outside.length > 0 &&
        section('Not in the graph', outside, ({ specifier, state, line }) => {
          return html('div', { class: 'row' }, label(specifier), tag(state, state), lineTag(line));
        }),
    ];
  }

  /** @type {(from: Node, to: Node, there: Link[], back: Link[]) => import('./dom').Child[]} */
  path(from, to, there, back) {
    const length = `${counted(there.length, 'import')}, by the shortest way.`;
    const lack = back.length > 0 ? 'There is no path this way, but there is one back.' : 'Neither needs the other.';
    return [
      heading(`${from.name} → ${to.name}`, there.length > 0 ? length : lack),
      chainSection(this.#goTo, 'The path', there),
      chainSection(this.#goTo, 'The way back', back),
      there.length + back.length === 0 &&
        section('Files', [from, to], (file) => this.#fileRow(file), { uncounted: true }),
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
   * A search for the other end of a path.
   * @param {Node} from
   */
  #pathFinder(from) {
    const list = html('ul');
    const choose = { file: (/** @type {Node} */ to) => this.#goTo.path(from, to) };
    const box = html('input', {
      ...{ type: 'search', placeholder: 'Path to another file', 'aria-label': 'Path to another file' },
      ...{ autocomplete: 'off', spellcheck: 'false' },
      input: ({ target: { value } }) => {
        const goals = value.trim() ? this.#graph.search(value).filter((file) => file !== from) : [];
        list.replaceChildren(...goals.slice(0, MOST_GOALS).map((to) => html('li', {}, fileRow(choose, to))));
      },
      keydown: ({ key }) => key === 'Enter' && list.querySelector('button')?.click(),
    });
    return html('div', { class: 'finder' }, box, list);
  }

  /** @type {(file: Node, ...tags: import('./dom').Child[]) => HTMLElement} */
  #fileRow(file, ...tags) {
    return fileRow(this.#goTo, file, ...tags);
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
    const click = () => file && this.#goTo.file(file);
    return longRow(click, message, placeOf(path, line), tag(count > 1 ? `${count} ${severity}s` : severity, severity));
  }
}

module.exports = { Panel };
