'use strict';
// Generated projects of any size.
const fs = require('node:fs');
const path = require('node:path');
const { seeded } = require('../__test__/support/random');
const { scratchFolder } = require('./support');

/** What the file at a number imports. File 0 leads to all. */
const SHAPES = {
  wide: (at, count) => (at === 0 ? Array.from({ length: count - 1 }, (_, to) => to + 1) : [count - 1]),
  deep: (at) => [at + 1],
  cyclic: (at, count, below) => [(at + 1) % count, below(count), below(count)],
  bushy: (at, count, below) => [2 * at + 1, 2 * at + 2, below(count), below(count), below(count)],
};

/** @returns {number[][]} Each file's imports. */
function graphOf(shape, count) {
  const { below } = seeded(1);
  const importsOf = (at) => [...new Set(SHAPES[shape](at, count, below))].filter((to) => to < count && to !== at);
  return Array.from({ length: count }, (_, at) => importsOf(at));
}

/** Files lie in folders of 100. */
const nameOf = (at) => `d${Math.floor(at / 100)}/f${at}`;

/** Writes `[relative path, text or JSON]` pairs into a new folder. */
function write(files) {
  const root = scratchFolder();
  for (const [name, contents] of files) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), typeof contents === 'string' ? contents : JSON.stringify(contents));
  }
  return root;
}

const FILLER = 'list.push((a, b) => a.map((item) => item * b).filter(Boolean).concat(list));\n'.repeat(10);

/** An ES module of about 1 KB, with a name that nothing uses. One in ten calls what it imports while it loads. */
const moduleText = (imports, at, specifierOf = (to) => `../${nameOf(to)}.js`) =>
  [
    ...imports.map((to) => `import { f${to} } from '${specifierOf(to)}';`),
    `export function f${at}() { return [${imports.map((to) => `f${to}()`)}]; }`,
    `export const spare = ${at % 10 === 0 ? `f${at}()` : at};`,
    `function fill(list) {\n${FILLER}}\n`,
  ].join('\n');

/** A package of ES modules. One more file in a hundred is unused. */
const modules = (graph) =>
  write([
    ['package.json', { name: 'generated', type: 'module', main: `src/${nameOf(0)}.js` }],
    ...graph.map((imports, at) => [`src/${nameOf(at)}.js`, moduleText(imports, at)]),
    ...graph.flatMap((imports, at) => (at % 100 === 1 ? [[`src/${nameOf(at)}-old.js`, moduleText(imports, at)]] : [])),
  ]);

/** A monorepo with a workspace for each 100 files, which import each other by their packages' names. */
function monorepo(graph) {
  const folderOf = (at) => Math.floor(at / 100);
  const specifier = (at) => (to) => (folderOf(to) === folderOf(at) ? `./f${to}.js` : `@generated/${nameOf(to)}.js`);
  const manifest = (at) => [
    `packages/d${folderOf(at)}/package.json`,
    { name: `@generated/d${folderOf(at)}`, main: `f${at}.js` },
  ];
  return write([
    ['package.json', { name: 'generated', private: true, workspaces: ['packages/*'] }],
    ...graph.flatMap((_, at) => (at % 100 === 0 ? [manifest(at)] : [])),
    ...graph.map((imports, at) => [`packages/${nameOf(at)}.js`, moduleText(imports, at, specifier(at))]),
  ]);
}

/** A Dojo package, with `app.profile.js`. */
const amdModules = (graph) =>
  write([
    ['app.profile.js', "var profile = { packages: [{ name: 'app', location: 'app' }] };"],
    ...graph.map((imports, at) => [
      `app/${nameOf(at)}.js`,
      `define(${JSON.stringify(imports.map((to) => `app/${nameOf(to)}`))}, function () { return ${at}; });\n`,
    ]),
  ]);

/** A qooxdoo application. A class needs a later one at load, and an earlier one only in a method. */
function classes(graph) {
  const { installFramework, projectFiles, running } = require('../__test__/qooxdoo/project');
  const classOf = (at) => `app.d${Math.floor(at / 100)}.F${at}`;
  const sources = graph.map((imports, at) => {
    const members = imports.map((to) => `f${to}: ${to > at ? classOf(to) : `function () { return ${classOf(to)}; }`}`);
    return [classOf(at), `{ statics: { ${members} } }`];
  });
  const files = projectFiles({ ...Object.fromEntries(sources), 'app.Application': running(`return ${classOf(0)};`) });
  const root = write(Object.entries(files));
  installFramework({ at: (name) => path.join(root, name) });
  return root;
}

module.exports = { amdModules, classes, graphOf, modules, monorepo, nameOf };
