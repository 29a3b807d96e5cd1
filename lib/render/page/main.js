'use strict';
const { addressOf, placeAt } = require('./address');
const { byId, counted, html } = require('./dom');
const { Graph } = require('./graph');
const { onKey } = require('./keys');
const { legend } = require('./legend');
const { Panel } = require('./panel');
const { around, chainTo, linksOfCycle, ringThrough } = require('./routes');
const { saveSvg } = require('./save');
const { Stage } = require('./stage');

/** @typedef {import('./types').Link} Link */
/** @typedef {import('./types').Node} Node */
/** @typedef {{ focus?: import('./types').Focus, details: import('./dom').Child[], place?: import('./address').Place }} View */

const ZOOM = 1.3;

const canvas = byId('picture');
const search = /** @type {HTMLInputElement} */ (byId('search'));
const steps = /** @type {HTMLSelectElement} */ (byId('steps'));
const graph = new Graph(JSON.parse(byId('data').textContent ?? ''));

/** @type {import('./types').Actions} What the panel's rows lead to. */
const goTo = {
  file: (file) => travel(() => fileView(file)),
  path: (from, to) => travel(() => pathView(from, to)),
  cycle: (cycle) =>
    travel(() => ({
      focus: { files: cycle.files, links: linksOfCycle(graph, cycle), showsCut: true },
      details: panel.findings.cycle(cycle),
      place: { file: cycle.files[0], cycle: true },
    })),
  cut: (cut, cycle) =>
    travel(() => {
      const ring = ringThrough(graph, cut.link);
      return { focus: { ...along(ring), showsCut: true }, details: panel.findings.cut(cut, ring, cycle) };
    }),
  read: (read, cycle) =>
    travel(() => ({ focus: along(read.chain, read.file), details: panel.findings.read(read, cycle) })),
  rule: (violations) =>
    travel(() => ({
      focus: { files: violations.map(({ from }) => from), links: violations.flatMap(({ link }) => link ?? []) },
      details: panel.findings.rule(violations),
    })),
  unused: () =>
    travel(() => ({
      focus: { files: graph.unused, links: graph.links.filter(({ from, to }) => from.unused && to.unused) },
      details: panel.findings.unused(),
    })),
};
const panel = new Panel(graph, goTo);
const stage = new Stage(canvas, graph, { selectFile, selectArrow });

/** @returns {View} */
const overview = () => ({ details: panel.overview() });
/** A function, since what it shows changes with the steps and the kinds of link that are chosen. */
let selection = overview;
/** @type {View['place']} */
let place;

/** @param {() => View} next */
function select(next) {
  const view = next();
  [selection, place] = [next, view.place];
  stage.bringForward(view.focus);
  byId('around').hidden = !view.focus?.subject;

  const side = byId('panel');
  const hadKeyboard = side.contains(document.activeElement);
  side.replaceChildren(html('div', {}, view.details));
  side.scrollTop = 0;
  // The row that was pressed is gone, and the keyboard would start again from the top of the page.
  if (hadKeyboard) /** @type {HTMLElement} */ (side.querySelector('hgroup') ?? side).focus();
  if (location.hash !== addressOf(place)) location.hash = addressOf(place);
}

/** @param {() => View} next */
function travel(next) {
  select(next);
  stage.travel();
}

/** @type {(links: Link[], ...more: Node[]) => import('./types').Focus} */
const along = (links, ...more) => ({ links, files: [...links.flatMap(({ from, to }) => [from, to]), ...more] });

/** @type {(file: Node) => View} */
function fileView(file) {
  const count = Number(steps.value);
  return { focus: around(file, graph, count), details: panel.file(file), place: { file, steps: count } };
}

/** @type {(from: Node, to: Node) => View} */
function pathView(from, to) {
  const [there, back] = [chainTo(graph, [from], to), chainTo(graph, [to], from)];
  const focus = along(there.length > 0 ? there : back, from, to);
  return { focus, details: panel.path(from, to, there, back), place: { file: from, to } };
}

/** @type {(file: Node, isSecond: boolean) => void} */
function selectFile(file, isSecond) {
  if (isSecond && place && place.file !== file) goTo.path(place.file, file);
  else select(() => fileView(file));
}

/** @type {(arrow: Link, behind: Link[]) => void} */
function selectArrow(arrow, behind) {
  select(() => {
    const links = behind.filter(({ when }) => graph.whens.has(when));
    return { focus: { links }, details: panel.arrow(arrow, links) };
  });
}

function showChosenKinds() {
  select(selection);
  stage.redraw();
}

function showChosenSteps() {
  select(selection);
  stage.isolate();
}

function showMatches() {
  if (!search.value.trim()) return select(overview);
  const files = graph.search(search.value);
  select(() => ({ focus: { files }, details: panel.matches(files) }));
}

function clear() {
  search.value = '';
  select(overview);
}

function followAddress() {
  const wanted = placeAt(location.hash, graph);
  if (!wanted) return clear();
  const { file, to, steps: count = 1 } = wanted;
  const cycle = wanted.cycle && graph.cycleOf(file);
  if (to) return goTo.path(file, to);
  if (cycle) return goTo.cycle(cycle);
  steps.value = [...steps.options].findLast(({ value }) => Number(value) <= count)?.value ?? '1';
  goTo.file(file);
}

/**
 * A button that hides itself hands the keyboard to the one that undoes it.
 * @type {(id: string, action: () => void, heir?: string) => void}
 */
function onPress(id, action, heir) {
  byId(id).addEventListener('click', () => {
    action();
    if (heir) byId(heir).focus();
  });
}

search.addEventListener('input', showMatches);
search.addEventListener('keydown', ({ key }) => {
  const [first] = key === 'Enter' && search.value.trim() ? graph.search(search.value) : [];
  if (first) goTo.file(first);
});
steps.addEventListener('change', showChosenSteps);
canvas.addEventListener('click', ({ target }) => {
  if (target === canvas || /** @type {Element} */ (target).matches('.backdrop')) clear();
});
onPress('reset', () => stage.refold());
onPress('isolate', () => stage.isolate(), 'show-all');
onPress('show-all', () => stage.showAll(), 'isolate');
onPress('fit', () => stage.fit());
onPress('zoom-in', () => stage.camera.zoom(ZOOM));
onPress('zoom-out', () => stage.camera.zoom(1 / ZOOM));
onPress('save', () => saveSvg(canvas, stage.size, place?.file.name ?? document.querySelector('h1')?.textContent ?? ''));
addEventListener('keydown', (event) => onKey(event, { clear, pan: (x, y) => stage.camera.pan(x, y) }));
addEventListener('hashchange', () => location.hash === addressOf(place) || followAddress());

const { files, allLinks, cycles, unused, violations } = graph;
const counts = [counted(files.length, 'file'), counted(allLinks.length, 'link'), counted(cycles.length, 'cycle')];
if (unused.length > 0) counts.push(counted(unused.length, 'unused file'));
if (violations.length > 0) counts.push(counted(violations.length, 'rule violation'));
byId('summary').textContent = counts.join(' · ');
byId('legend').append(...legend(graph, showChosenKinds));
stage.refold({ atOnce: true });
followAddress();
