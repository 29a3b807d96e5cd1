'use strict';
// Traces each module of a generated tree in turn, with ModuleInfo and with a baseline that evaluates the files.
const assert = require('node:assert/strict');
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const { inFreshProcess, median, printTable, scratchFolder, verdict } = require('./support');
const { MODULES, fileOf, generate, nameOf } = require('./uize-modules');

const ROUNDS = 5;
const TARGET = 20;

/** Evaluates a file against a stand-in for `Uize`, as Uize.Build.ModuleInfo does: in every trace, unless `remember`. */
function evaluating(folder, remember) {
  const known = new Map();
  const direct = (name) => {
    if (name === 'Uize') return [];
    let required;
    const Uize = { module: (definition) => ({ required } = definition) };
    new Function('Uize', fs.readFileSync(fileOf(folder, name), 'utf8'))(Uize);
    const needs = [...required, name.slice(0, name.lastIndexOf('.'))];
    if (remember) known.set(name, needs);
    return needs;
  };
  return (root) => {
    const [seen, order] = [new Set(), []];
    const visit = (names) => {
      for (const name of names.toSorted()) {
        if (seen.has(name)) continue;
        seen.add(name);
        visit(known.get(name) ?? direct(name));
        order.push(name);
      }
    };
    visit(['Uize', root]);
    return order;
  };
}

const TRACERS = {
  ModuleInfo(modulesFolder) {
    const info = new (require('../lib/systems/uize').ModuleInfo)({ modulesFolder });
    return (name) => info.traceDependencies(name);
  },
  'evaluating each file in every trace': (folder) => evaluating(folder, false),
  'evaluating each file once': (folder) => evaluating(folder, true),
};

/** One run, in a process of its own so that loading counts. */
function measure(tracer, folder) {
  const start = performance.now();
  const trace = TRACERS[tracer](folder);
  const traces = Array.from({ length: MODULES }, (_, index) => trace(nameOf(index)));
  const time = performance.now() - start;
  console.log(JSON.stringify({ time, answer: createHash('sha256').update(JSON.stringify(traces)).digest('hex') }));
}

function compare() {
  const folder = scratchFolder();
  generate(folder);
  const results = Object.keys(TRACERS).map((tracer) => {
    const runs = Array.from({ length: ROUNDS }, () => inFreshProcess(__filename, tracer, folder));
    return { tracer, answer: runs[0].answer, ms: median(runs.map((run) => run.time)) };
  });
  const [ours, original] = results;
  for (const { tracer, answer } of results) assert.equal(answer, ours.answer, `${tracer} gives other traces`);
  printTable([
    [`Tracing each of ${MODULES} Uize modules`, 'Time'],
    ...results.map(({ tracer, ms }) => [tracer, `${ms.toFixed(0)} ms`]),
  ]);
  verdict(
    original.ms / ours.ms >= TARGET,
    `${(original.ms / ours.ms).toFixed(1)}× ${original.tracer} (target ${TARGET}×)`,
  );
}

const [tracer, folder] = process.argv.slice(2);
if (Object.hasOwn(TRACERS, tracer)) measure(tracer, folder);
else compare();
