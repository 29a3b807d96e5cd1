'use strict';
// The ordinary work whose branches scripts/train.js counts. Code that it never runs is compiled for size, not speed.
// The older systems apart, it uses none of the code that the benchmarks time.
const fs = require('node:fs');
const path = require('node:path');
const Tree = require('..');
const { depsScan } = require('../lib/systems/dojo');
const { traceApplication } = require('../lib/systems/qooxdoo');
const { ModuleInfo } = require('../lib/systems/uize');
const { compileJson, qooxdooProject } = require('../__test__/qooxdoo/project');
const { DESKTOP } = require('../__test__/qooxdoo/samples');
const { installed, makeProject } = require('../__test__/support/project');
const { BIN, scratchFolder, timeProcess } = require('./support');
const uize = require('./uize-modules');

/** Published packages, the folder of their sources, and their entry in it. */
const PROJECTS = [
  ['react-native-paper', 'src', 'index.tsx'],
  ['buefy', 'src', 'index.ts'],
  ['ajv', 'lib', 'ajv.ts'],
  ['katex', 'src', 'buildTree.ts'],
  ['bits-ui', 'dist', 'index.js'],
  ['svelte', 'src', 'compiler/index.js'],
  ['webpack', 'lib', 'index.js'],
  ['lodash-es', '.', 'lodash.js'],
  ['bootstrap', 'scss', 'bootstrap.scss'],
  ['bottleneck', 'src', 'index.coffee'],
];
/** Packages that are traced where they are installed, with all that they need. */
const INSTALLED = ['jest', 'mermaid', 'lodash/array'];
const COMMANDS = [['cycles'], ['unused'], ['check'], ['order']];
const UPDATES = 20;

async function workOnProject([name, folder, entry]) {
  const main = `src/${entry}`;
  const { root: cwd, at } = makeProject({
    'package.json': { name, main },
    'tsconfig.json': { compilerOptions: { paths: { '@/*': ['src/*'] } } },
  });
  fs.cpSync(path.join(installed(name), folder), at('src'), { recursive: true });
  for (const command of [...COMMANDS, ['affected', '--by-name', '--changed', main]]) {
    timeProcess([process.execPath, BIN, ...command, '--json'], cwd);
  }

  const live = await Tree.trace(main, { cwd });
  const scripts = live.getFiles().filter((file) => /\.[jt]s$/.test(file));
  for (const file of scripts.slice(0, UPDATES)) {
    const fresh = `${file}.fresh.js`;
    fs.appendFileSync(file, `\nrequire('./${path.basename(fresh)}');`);
    await live.update([file]);
    fs.writeFileSync(fresh, '');
    await live.update([fresh]);
  }
}

function workOnTree(traced) {
  const tree = new Tree();
  const [entry] = traced.getEntries();
  tree.addFile(entry, true);
  for (const file of traced.getFiles())
    for (const child of traced.dependenciesOf(file)) tree.addDependency(file, child);
  for (let round = 0; round < 20; round++) {
    const copy = tree.clone();
    copy.dependenciesOf(entry, { recursive: true });
    copy.removeCycles();
    copy.getFiles({ topological: true });
    copy.prune();
  }
}

async function workOnOlderSystems() {
  const packages = ['dojo', 'dijit', 'dojox'].map((name) => ({ name, location: installed(name) }));
  await depsScan({ packages, internStrings: true });
  await depsScan({ packages: packages.with(2, { name: 'dojox', location: installed('dojox-1.6') }) });

  const { root } = qooxdooProject(DESKTOP, { 'compile.json': compileJson({ type: 'browser' }) });
  (await traceApplication(root)).script();

  const modulesFolder = scratchFolder();
  uize.generate(modulesFolder);
  const info = new ModuleInfo({ modulesFolder });
  for (let index = 0; index < uize.MODULES; index++) info.traceDependencies(uize.nameOf(index));
}

async function main() {
  for (const project of PROJECTS) await workOnProject(project);
  for (const name of INSTALLED) {
    const traced = Tree.traceSync(require.resolve(name, { paths: [installed('.')] }));
    traced.loadOrder();
    workOnTree(traced);
  }
  await workOnOlderSystems();
}

main();
