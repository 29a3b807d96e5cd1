'use strict';
// Scanning dojo, dijit and dojox, beside Dojo's builder.
const { spawn } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { createInterface } = require('node:readline');
const { inFreshProcess, median, printTable, scratchFolder, verdict } = require('./support');

const TARGET = 15;
const installed = (name) => fs.realpathSync(path.join(__dirname, 'node_modules', name));

/** Times a first call, with the loading of the addon. */
async function scanOnce(profile) {
  const start = performance.now();
  const scan = await require('../lib/systems/dojo').depsScan(profile);
  const ms = performance.now() - start;
  const files = scan.getFiles({ objects: true });
  console.log(JSON.stringify({ ms, modules: files.filter((file) => file.name).length }));
}

/** Times the builder from its search for files to the end of its scan, and stops it before it writes. */
async function buildOnce(profile) {
  const loader = path.join(installed('dojo'), 'dojo.js');
  const builder = `mapPackage=build:${installed('dojo-util')}/build`;
  const child = spawn(process.execPath, [loader, builder, 'load=build', '--profile', profile, '--release']);
  let start;
  for await (const line of createInterface(child.stdout)) {
    if (line.startsWith('discovering resources')) start = performance.now();
    if (line.startsWith('starting executing global optimizations')) {
      child.kill();
      return performance.now() - start;
    }
  }
  throw new Error('The builder did not finish its scan');
}

async function compare() {
  const profile = path.join(scratchFolder(), 'all.profile.js');
  const packages = ['dojo', 'dijit', 'dojox'].map((name) => ({ name, location: installed(name) }));
  // With an optimizer, the builder starts Java processes that would outlive it.
  const settings = {
    optimize: false,
    layerOptimize: false,
    packages,
    releaseDir: path.join(path.dirname(profile), 'release'),
    internStrings: true,
  };
  fs.writeFileSync(profile, `var profile = ${JSON.stringify(settings)};`);

  const builds = [];
  for (let run = 0; run < 5; run++) builds.push(await buildOnce(profile));
  const scans = Array.from({ length: 15 }, () => inFreshProcess(__filename, profile));
  const [theirs, ours] = [median(builds), median(scans.map(({ ms }) => ms))];
  printTable([
    ['Dojo modules', '`depsScan`', "Dojo's builder", 'Ratio'],
    [scans[0].modules, `${ours.toFixed(0)} ms`, `${theirs.toFixed(0)} ms`, `${(theirs / ours).toFixed(1)}×`],
  ]);
  verdict(
    theirs / ours >= TARGET,
    `${(theirs / ours).toFixed(1)}× as fast as Dojo's builder; the target is ${TARGET}×`,
  );
}

if (process.argv[2]) scanOnce(process.argv[2]);
else compare();
