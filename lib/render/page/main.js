'use strict';
const { byId, counted, html } = require('./dom');
const { Graph } = require('./graph');
const { legend } = require('./legend');
const { Panel } = require('./panel');
const { Stage, around } = require('./stage');

/** @typedef {import('./types').Link} Link */
/** @typedef {import('./types').Node} Node */
/** @typedef {() => { focus?: import('./types').Focus, details: import('./dom').Child[] }} Selection */

const canvas = byId('picture');
const search = /** @type {HTMLInputElement} */ (byId('search'));
const graph = new Graph(JSON.parse(byId('data').textContent ?? ''));
const panel = new Panel(graph, { selectFile: goToFile, selectCycle });
const stage = new Stage(canvas, graph, { selectFile, selectArrow });

/** @type {Selection} */
const overview = () => ({ details: panel.overview() });
/** A function, since what it shows changes with the kinds of link that are chosen. */
let selection = overview;

/** @param {Node} file */
const addressOf = ({ path }) => `#${encodeURI(path)}`;

/** @param {Selection} next */
function select(next) {
  const { focus, details } = next();
  selection = next;
  stage.bringForward(focus);
  byId('panel').replaceChildren(html('div', {}, details));
  byId('panel').scrollTop = 0;
  if (fileInAddress() !== focus?.subject) location.hash = focus?.subject ? addressOf(focus.subject) : '';
}

/** @param {Node} file */
function selectFile(file) {
  select(() => ({ focus: around(file, graph), details: panel.file(file) }));
}

/** @param {Node} file */
function goToFile(file) {
  selectFile(file);
  stage.travel();
}

/** @param {import('./types').Cycle} cycle */
function selectCycle(cycle) {
  select(() => ({ focus: { files: cycle.files, links: cycle.chain }, details: panel.cycle(cycle) }));
  stage.travel();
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

function showMatches() {
  if (!search.value.trim()) return select(overview);
  const files = graph.search(search.value);
  select(() => ({ focus: { files }, details: panel.matches(files) }));
}

function clear() {
  search.value = '';
  select(overview);
}

function fileInAddress() {
  return graph.files.find((file) => addressOf(file) === location.hash);
}

function followAddress() {
  const file = fileInAddress();
  if (file === stage.focus?.subject) return;
  if (file) goToFile(file);
  else clear();
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const rows = /** @type {HTMLElement[]} */ ([search, ...byId('panel').querySelectorAll('button.row')]);
  const row = rows.indexOf(/** @type {HTMLElement} */ (event.target));
  if (event.key === 'Escape') clear();
  else if (event.key === '/' && row !== 0) search.select();
  else if (event.key === 'Enter' && row === 0 && search.value.trim())
    graph.search(search.value).slice(0, 1).forEach(goToFile);
  else if (event.key === 'ArrowDown' && row >= 0) rows[row + 1]?.focus();
  else if (event.key === 'ArrowUp' && row >= 0) rows[row - 1]?.focus();
  else return;
  event.preventDefault();
}

search.addEventListener('input', showMatches);
canvas.addEventListener('click', ({ target }) => {
  if (target === canvas || /** @type {Element} */ (target).matches('.backdrop')) clear();
});
byId('reset').addEventListener('click', () => stage.refold());
byId('isolate').addEventListener('click', () => stage.isolate());
byId('show-all').addEventListener('click', () => stage.showAll());
byId('fit').addEventListener('click', () => stage.fit());
byId('zoom-in').addEventListener('click', () => stage.camera.zoom(1.3));
byId('zoom-out').addEventListener('click', () => stage.camera.zoom(1 / 1.3));
addEventListener('keydown', onKey);
addEventListener('hashchange', followAddress);

const { files, allLinks, cycles } = graph;
byId('summary').textContent = [
  counted(files.length, 'file'),
  counted(allLinks.length, 'link'),
  counted(cycles.length, 'cycle'),
].join(' · ');
byId('legend').append(...legend(graph, showChosenKinds));
stage.refold({ atOnce: true });
if (fileInAddress()) followAddress();
else select(overview);
