'use strict';
const { counted, html } = require('./dom');
const { chainSection, fileRow, folderOf, heading, label, lineTag, longRow, placeOf, section, tag } = require('./rows');

/** @typedef {import('./types').Cut} Cut */
/** @typedef {import('./types').Cycle} Cycle */
/** @typedef {import('./types').Node} Node */
/** @typedef {import('./types').Read} Read */
/** @typedef {import('./types').Violation} Violation */

const FIRST_IN_OVERVIEW = 5;
const FIRST_ALONE = 50;
const EFFECTS = {
  throws: 'It is not set yet, so the read throws.',
  undefined: 'It is not set yet, so the read gives undefined.',
  stale: 'The read gives an exports object that its module goes on to replace.',
};

/** What the side panel says about cycles, early reads, broken rules and unused files. */
class FindingsPanel {
  #graph;
  #goTo;

  /**
   * @param {import('./graph').Graph} graph
   * @param {import('./types').Actions} goTo
   */
  constructor(graph, goTo) {
    this.#graph = graph;
    this.#goTo = goTo;
  }

  overview() {
    const { cycles, unused, violations } = this.#graph;
    const rules = [...new Set(violations.map(({ rule }) => rule))];
    const action = html('button', { class: 'more', click: this.#goTo.unused }, 'Show them');
    const first = FIRST_IN_OVERVIEW;
    return [
      cycles.length > 0 && section('Cycles', cycles, (cycle) => this.#cycleRow(cycle), { first }),
      rules.length > 0 && section('Broken rules', rules, (rule) => this.#ruleRow(rule), { first }),
      unused.length > 0 && section('Unused files', unused, (file) => fileRow(this.#goTo, file), { first, action }),
    ];
  }

  /** @param {Node} file */
  ofFile(file) {
    const cycle = this.#graph.cycleOf(file);
    const reads = this.#graph.cycles.flatMap((group) => {
      return group.reads.filter((read) => read.file === file).map((read) => this.#readRow(read, group));
    });
    const violations = this.#graph.violations.filter(({ from }) => from === file);
    return [
      reads.length > 0 && section('Read too early', reads, (row) => row, { tone: 'early' }),
      violations.length > 0 &&
        section('Broken rules', violations, (found) => this.#violationRow(found), { tone: 'broken' }),
      cycle && this.#onCycle(cycle),
    ];
  }

  /** @param {Cycle} cycle */
  cycle(cycle) {
    const { files, chain, cut, isRead, reads } = cycle;
    const others = files.filter((file) => !chain.some(({ from }) => from === file));
    const verdict = isRead && reads.length === 0 ? ' No name was found to be read too early.' : '';
    return [
      heading(
        `Cycle of ${counted(files.length, 'file')}`,
        `Each needs all the others before it finishes loading.${verdict}`,
        breaksTag(cycle),
      ),
      reads.length > 0 && section('Read too early', reads, (read) => this.#readRow(read, cycle), { tone: 'early' }),
      cut.length > 0 && section('Imports to cut', cut, (part) => this.#cutRow(part, cycle), { tone: 'cut' }),
      chainSection(this.#goTo, 'One way round', chain),
      others.length > 0 && section('Also in this group', others, (file) => fileRow(this.#goTo, file)),
    ];
  }

  /** @type {(cut: Cut, ring: import('./types').Link[], cycle: Cycle) => import('./dom').Child[]} */
  cut({ link, hint }, ring, cycle) {
    return [
      heading(
        `${link.from.name} → ${link.to.name}`,
        hint ?? 'One of the imports whose removal ends the cycle.',
        tag('cut', 'cut'),
      ),
      chainSection(this.#goTo, 'The way round that it closes', ring),
      this.#onCycle(cycle),
    ];
  }

  /** @type {(read: Read, cycle: Cycle) => import('./dom').Child[]} */
  read({ name, file, line, declaredIn, effect, certain, chain, calls }, cycle) {
    const doubt = certain ? '' : ' A condition or an unknown call may keep it from running.';
    const rowAt = (/** @type {{ file: Node, line?: number }} */ at) => fileRow(this.#goTo, at.file, lineTag(at.line));
    return [
      heading(name, EFFECTS[effect] + doubt, tag('early read', 'early')),
      section('Read in', [...calls, { file, line }], rowAt, {
        uncounted: true,
        tone: calls.length > 0 ? 'chain' : undefined,
      }),
      section('Set in', [{ file: declaredIn }], rowAt, { uncounted: true }),
      chainSection(this.#goTo, 'How loading gets there', chain),
      this.#onCycle(cycle),
    ];
  }

  /** @param {Violation[]} violations Of one rule. */
  rule(violations) {
    const [{ rule, severity, comment }] = violations;
    return [
      heading(rule, comment ?? 'A rule of this project.', tag(severity, severity)),
      section('Broken by', violations, (found) => this.#violationRow(found), { tone: 'broken', first: FIRST_ALONE }),
    ];
  }

  unused() {
    return [
      heading('Unused files', 'No entry of the project leads to them.'),
      section('Files', this.#graph.unused, (file) => fileRow(this.#goTo, file), { first: FIRST_ALONE }),
    ];
  }

  /** @param {Cycle} cycle */
  #onCycle(cycle) {
    return section('On a cycle', [cycle], (found) => this.#cycleRow(found), { uncounted: true });
  }

  /** @param {Cycle} cycle */
  #cycleRow(cycle) {
    const ring = cycle.chain.map(({ from }) => from);
    const names = [...ring, ring[0]].map(({ name }) => name).join(' → ');
    const click = () => this.#goTo.cycle(cycle);
    const size = tag(counted(cycle.files.length, 'file'), 'cycle');
    return html('button', { class: 'row', click }, label(names, folderOf(ring[0])), breaksTag(cycle), size);
  }

  /** @type {(cut: Cut, cycle: Cycle) => HTMLElement} */
  #cutRow(cut, cycle) {
    const { link, line, hint } = cut;
    const text = `${link.from.name} → ${link.to.name}`;
    const row = longRow(() => this.#goTo.cut(cut, cycle), text, placeOf(link.from.path, line));
    if (hint) row.firstElementChild?.append(html('i', {}, hint));
    return row;
  }

  /** @type {(read: Read, cycle: Cycle) => HTMLElement} */
  #readRow(read, cycle) {
    const { name, file, line, effect, certain } = read;
    const tags = [!certain && tag('maybe'), tag(effect, 'early')];
    return longRow(() => this.#goTo.read(read, cycle), name, placeOf(file.path, line), ...tags);
  }

  /** @param {string} rule */
  #ruleRow(rule) {
    const own = this.#graph.violations.filter((found) => found.rule === rule);
    const { severity } = own[0];
    const count = severity === 'info' ? `${own.length} info` : counted(own.length, severity);
    return html('button', { class: 'row', click: () => this.#goTo.rule(own) }, label(rule), tag(count, severity));
  }

  /** @param {Violation} violation */
  #violationRow({ message, from, line }) {
    return longRow(() => this.#goTo.file(from), message, placeOf(from.path, line));
  }
}

/** @param {Cycle} cycle */
const breaksTag = ({ reads }) =>
  reads.length > 0 && tag(reads.some(({ certain }) => certain) ? 'breaks' : 'may break', 'early');

module.exports = { FindingsPanel };
