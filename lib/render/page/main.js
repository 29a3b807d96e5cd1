'use strict';
const { Camera } = require('./camera');
const { byId, counted, html } = require('./dom');
const { Graph, holderOf, holds, reveal } = require('./graph');
const { legend } = require('./legend');
const { Panel } = require('./panel');
const { Picture } = require('./picture');

/** @typedef {import('./types').Node} Node */
/** @typedef {() => { focus?: import('./types').Focus, details: import('./dom').Child[] }} Selection */

const canvas = byId('picture');
const search = /** @type {HTMLInputElement} */ (byId('search'));
const graph = new Graph(JSON.parse(byId('data').textContent ?? ''));
const panel = new Panel(graph, { selectFile: goToFile, selectCycle });
const picture = new Picture(canvas, graph, { press, point, pressArrow });
const camera = new Camera(canvas, picture.scene);

/** @type {Selection} */
const overview = () => ({ details: panel.overview() });
let selection = overview;
/** @type {import('./types').Focus | undefined} */
let focus;

const everything = () => ({ x: 0, y: 0, width: picture.layout.width, height: picture.layout.height });

/** @param {Node} subject */
const around = (subject) => ({
  subject,
  links: graph.links.filter(({ from, to }) => holds(subject, from) !== holds(subject, to)),
});

/** @param {Selection} next */
function select(next) {
  const chosen = next();
  [selection, focus] = [next, chosen.focus];
  picture.highlight(focus);
  byId('panel').replaceChildren(html('div', {}, chosen.details));
  byId('panel').scrollTop = 0;

  const hash = focus?.subject ? `#${encodeURI(focus.subject.path)}` : '';
  if (fileInAddress() !== focus?.subject) location.hash = hash;
}

/** @param {Node} [anchor] What stays where it is on the screen. */
function redraw(anchor) {
  const before = anchor && picture.layout.boxes.get(anchor);
  picture.draw();
  picture.highlight(focus);
  byId('thinned').hidden = !picture.layout.thinned;
  if (before) camera.follow(before, picture.boxOf(anchor));
}

/** @param {Node} node */
function press(node) {
  if (node.data) return selectFile(node);
  node.open = !node.open;
  redraw(node);
  camera.show(picture.boxOf(node), everything());
  picture.giveKeyboardTo(node);
}

/** @param {Node} [node] */
function point(node) {
  if (!focus) picture.highlight(node && around(node));
}

/** @param {import('./types').Link} arrow */
function pressArrow(arrow) {
  select(() => {
    const links = graph.links.filter(({ from, to }) => holds(arrow.from, from) && holds(arrow.to, to));
    return { focus: { links }, details: panel.arrow(arrow, links) };
  });
}

/** @param {Node} file */
function selectFile(file) {
  select(() => ({ focus: around(file), details: panel.file(file) }));
}

/** @param {Node} file */
function goToFile(file) {
  bringIntoView([file]);
  selectFile(file);
}

/** @param {import('./types').Cycle} cycle */
function selectCycle(cycle) {
  bringIntoView(cycle.chain.map(({ from }) => from));
  select(() => ({ focus: { files: cycle.files, links: cycle.chain }, details: panel.cycle(cycle) }));
}

/** @param {Node[]} files */
function bringIntoView(files) {
  const anchor = holderOf(files[0]);
  if (files.some((file) => holderOf(file) !== file)) {
    for (const file of files) reveal(file);
    redraw(anchor);
  }
  const boxes = files.map((file) => picture.boxOf(file));
  const [x, y] = [Math.min(...boxes.map((box) => box.x)), Math.min(...boxes.map((box) => box.y))];
  const width = Math.max(...boxes.map((box) => box.x + box.width)) - x;
  const height = Math.max(...boxes.map((box) => box.y + box.height)) - y;
  camera.show({ x, y, width, height }, everything());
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
  return graph.files.find(({ path }) => `#${encodeURI(path)}` === location.hash);
}

function followAddress() {
  const file = fileInAddress();
  if (file === focus?.subject) return;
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

function refold() {
  graph.refold(() => camera.fitsReadably(picture.plan()));
}

/** @param {() => void} change */
function changeAll(change) {
  change();
  redraw();
  camera.fit(everything());
}

search.addEventListener('input', showMatches);
canvas.addEventListener('click', ({ target }) => {
  if (target === canvas || /** @type {Element} */ (target).matches('.backdrop')) clear();
});
byId('reset').addEventListener('click', () => changeAll(refold));
byId('fit').addEventListener('click', () => camera.fit(everything()));
byId('zoom-in').addEventListener('click', () => camera.zoom(1.3));
byId('zoom-out').addEventListener('click', () => camera.zoom(1 / 1.3));
addEventListener('keydown', onKey);
addEventListener('hashchange', followAddress);

const { files, allLinks, cycles } = graph;
byId('summary').textContent = [
  counted(files.length, 'file'),
  counted(allLinks.length, 'link'),
  counted(cycles.length, 'cycle'),
].join(' · ');
byId('legend').append(...legend(graph, () => changeAll(() => select(selection))));
refold();
redraw();
camera.fit(everything(), { atOnce: true });
if (fileInAddress()) followAddress();
else select(overview);
