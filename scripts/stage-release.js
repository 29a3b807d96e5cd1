'use strict';
// Lays out the packages of a release in a folder, ready for `npm publish`. It publishes nothing.
// Arguments: that folder, then the npm/native folder of each platform's build.
const fs = require('node:fs');
const path = require('node:path');
const { ROOT } = require('./support');

/** @param {string} folder */
const readManifest = (folder) => JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
/** @type {(folder: string, manifest: object) => void} */
const writeManifest = (folder, manifest) =>
  fs.writeFileSync(path.join(folder, 'package.json'), JSON.stringify(manifest, null, 2));
/** @type {(name: string, from: string, to: string) => void} */
const copy = (name, from, to) => fs.cpSync(path.join(from, name), path.join(to, name), { recursive: true });

const [destination, ...builds] = process.argv.slice(2);
const { devDependencies: _tools, scripts: _scripts, ...main } = readManifest(ROOT);

const platforms = builds.flatMap((build) =>
  fs.readdirSync(build).flatMap((file) => {
    const platform = /^deptree-native\.(.+)\.node$/.exec(file)?.[1];
    if (!platform) return [];
    const folder = path.join(destination, 'platforms', platform);
    fs.cpSync(path.join(ROOT, 'npm', platform), folder, { recursive: true });
    for (const name of [file, 'THIRD-PARTY.txt']) copy(name, build, folder);
    copy('LICENSE', ROOT, folder);
    const manifest = { ...readManifest(folder), version: main.version, files: [file, 'THIRD-PARTY.txt'] };
    writeManifest(folder, manifest);
    return manifest.name;
  }),
);
if (platforms.length === 0) {
  console.error('Name the folder to fill, then at least one folder that holds a built binary.');
  process.exit(2);
}

const folder = path.join(destination, 'main');
const isShared = (/** @type {string} */ name) => !name.startsWith('!') && !name.startsWith('npm/');
for (const name of [...main.files.filter(isShared), 'README.md', 'LICENSE']) copy(name, ROOT, folder);
copy('binding.js', builds[0], path.join(folder, 'npm/native'));
// A Windows checkout may end its lines differently, and then its bundles would match no file.
const bundled = builds.filter((build) => fs.existsSync(path.join(build, 'bundles')));
const bundles = bundled.find((build) => !build.includes('windows')) ?? bundled[0];
if (bundles) copy('bundles', bundles, path.join(folder, 'npm/native'));
// These are not committed, because `npm ci` fails on an optional package that is not published yet.
writeManifest(folder, {
  ...main,
  optionalDependencies: Object.fromEntries(platforms.map((name) => [name, main.version])),
});
