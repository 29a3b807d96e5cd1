'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { orient, thin } = require('../../lib/render/page/flow');
const { Graph, holds } = require('../../lib/render/page/graph');
const { layOut } = require('../../lib/render/page/layout');
const { seeded } = require('../support/random');

function randomGraph(seed) {
  const { below, pick } = seeded(seed);
  const folder = () => Array.from({ length: below(4) }, () => `${pick(['a', 'b', 'c'])}/`).join('');
  const paths = Array.from({ length: 1 + below(120) }, (_, n) => `${folder()}${'x'.repeat(below(12))}${n}.js`).sort();
  const link = () => [below(paths.length), below(paths.length), pick(['load', 'load', 'lazy', 'type']), 0, 1];
  const graph = new Graph({
    files: paths.map((path, n) => ({ path, entry: n === 0, outside: [] })),
    links: Array.from({ length: below(paths.length * 4) }, link),
    cycles: [],
    problems: [],
  });
  for (const found of graph.folders) found.open = found === graph.root || below(4) > 0;
  return graph;
}

const SLACK = 0.01;
const overlap = (a, b) =>
  a.x + SLACK < b.x + b.width &&
  b.x + SLACK < a.x + a.width &&
  a.y + SLACK < b.y + b.height &&
  b.y + SLACK < a.y + a.height;
const touches = ({ x, y }, box) => overlap({ x: x - 1, y: y - 1, width: 2, height: 2 }, box);
const encloses = (outer, { x, y, width, height }) =>
  touches({ x, y }, outer) && touches({ x: x + width, y: y + height }, outer);

test('every file has one box, boxes nest and never overlap, and arrows join theirs', () => {
  for (let seed = 0; seed < 40; seed++) {
    const graph = randomGraph(seed);
    const { boxes, arrows, width, height } = layOut(graph, ({ name }) => 30 + name.length * 7);
    const closed = [...boxes.keys()].filter(({ open }) => !open);
    for (const file of graph.files) assert.equal(closed.filter((node) => holds(node, file)).length, 1);

    for (const [node, box] of boxes) {
      assert.ok(encloses(boxes.get(node.parent) ?? { x: 0, y: 0, width, height }, box), `${seed}: ${node.path}`);
      const hit = node.parent.children.find((other) => other !== node && overlap(box, boxes.get(other)));
      assert.equal(hit?.path, undefined, `${seed}: ${node.path}`);
    }
    for (const { link, points } of arrows) {
      assert.ok(touches(points[0], boxes.get(link.from)) && touches(points.at(-1), boxes.get(link.to)), `${seed}`);
    }
  }
});

test('in a crowded folder, every box has an arrow, and no arrow passes through a box', () => {
  for (let seed = 0; seed < 12; seed++) {
    const { below } = seeded(seed);
    const count = 41 + below(120);
    const links = Array.from({ length: count * (1 + below(5)) }, (_, n) => [n % count, below(count), 'load', 0, 1]);
    const files = Array.from({ length: count }, (_, n) => ({ path: `${'x'.repeat(below(12))}${n}.js`, outside: [] }));
    const graph = new Graph({ files, links: links.filter(([from, to]) => from !== to), cycles: [], problems: [] });
    graph.root.open = true;
    const { boxes, arrows, thinned } = layOut(graph, ({ name }) => 30 + name.length * 7);

    const ends = (all) => new Set(all.flatMap(({ from, to }) => [from, to]));
    assert.equal(ends(arrows.map(({ link }) => link)).size, ends(graph.links).size);
    assert.equal(thinned, arrows.length < new Set(graph.links.map(({ from, to }) => from.path + to.path)).size);
    for (const point of arrows.flatMap(({ points }) => samplesOf(points))) {
      const hit = [...boxes].find(([, box]) => overlap({ ...point, width: 0, height: 0 }, box));
      assert.equal(hit?.[0].path, undefined, `${seed}`);
    }
  }
});

/** Some points on each cubic curve. */
function samplesOf(points) {
  const samples = [];
  for (let first = 0; first + 3 < points.length; first += 3) {
    for (const t of [0.2, 0.5, 0.8]) {
      const weights = [(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t ** 3];
      const along = (axis) => weights.reduce((sum, weight, at) => sum + weight * points[first + at][axis], 0);
      samples.push({ x: along('x'), y: along('y') });
    }
  }
  return samples;
}

test('thinning the arrows changes neither what is needed nor what is needed at load', () => {
  const reach = (start, links) => {
    const reached = new Set([start]);
    for (const node of reached) for (const { from, to } of links) if (from === node) reached.add(to);
    return [...reached].map(({ path }) => path).sort();
  };
  let dropped = 0;
  for (let seed = 0; seed < 15; seed++) {
    const { files, links } = randomGraph(seed);
    const kept = thin(orient(links), 0).map(({ link }) => link);
    dropped += links.length - kept.length;
    for (const counts of [() => true, ({ when }) => when === 'load']) {
      for (const file of files) assert.deepEqual(reach(file, kept.filter(counts)), reach(file, links.filter(counts)));
    }
  }
  assert.ok(dropped > 0);
});
