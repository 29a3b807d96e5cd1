'use strict';
// Traces the files that a uRequire config selects.
const fs = require('node:fs');
const path = require('node:path');
const { failure, invalid, show } = require('../../base/errors');
const { matcher } = require('../../options/filespecs');
const { relativeName } = require('../../base/file-names');
const { isFolder } = require('../../base/stat');
const { amongTargets } = require('./targets');
const { inferBindings, withoutExtension } = require('./bindings');
const { blendLayers } = require('./blend');
const { configFiles } = require('../../config/config-files');
const { layersOf } = require('../../config/layers');

/** @typedef {import('../../../index').Trace} Trace */

/** @type {typeof import('../../../types/urequire').traceBundle} */
async function traceBundle(given, { cwd = '.', targets, ...traceOptions } = {}) {
  const { analyze } = require('../../trace/analyze');
  const { trace } = require('../../trace/trace');
  const layers = await layersOf(...amongTargets(given, { cwd, targets }, configFiles));
  const child = layers.findLast(({ source }) => targets && source !== 'config') ?? layers.at(-1);
  if (!child) throw invalid(`traceBundle needs a config, not ${show(given)}`);
  const { source } = child;
  const config = blendLayers(layers);
  const { root, selected } = selectFiles({ path: child.folder, ...config.bundle }, cwd, source);
  // Whatever its format, a module may name another by its path from the bundle's folder.
  const resolve = { modules: [root, 'node_modules'], ...traceOptions.resolve };
  const amd = typeof traceOptions.amd === 'string' ? traceOptions.amd : { baseUrl: root, ...traceOptions.amd };
  const options = { ...traceOptions, amd, resolve, cwd: root };

  const imports = Object.keys(config.bundle.dependencies?.imports ?? {}).flatMap((name) => {
    const code = traceOptions.amd ? `define([${JSON.stringify(name)}], {});` : `require(${JSON.stringify(name)});`;
    const { edges } = analyze(code, { ...options, path: path.join(root, 'imports.js') });
    // A name such as `text!a.html` needs its plugin too.
    return edges.map((edge) => ({ ...edge, specifier: name }));
  });
  const importedFiles = imports.flatMap((edge) => (edge.state === 'resolved' && edge.path ? [edge.path] : []));

  const traced = await trace([...new Set([...selected, ...importedFiles])], options);
  const modules = selected.filter((file) => withoutExtension(file) !== file && traced.hasFile(file));
  const bindings = inferBindings({ trace: traced, root, modules, source }, config.bundle.dependencies ?? {});
  for (const imported of importedFiles) {
    inject(traced, imported, modules);
    if (!selected.includes(imported) && traced.dependantsOf(imported).length > 0)
      traced.getFile(imported).entry = false;
  }
  for (const { specifier } of imports.filter((edge) => edge.state === 'missing')) {
    const message = `Cannot find '${specifier}', which bundle.dependencies.imports names`;
    traced.diagnostics.push({
      code: 'missing',
      severity: 'error',
      message,
      path: path.isAbsolute(source) ? source : root,
    });
  }
  return Object.assign(traced, { bindings });
}

/**
 * @param {import('../../../types/urequire').BlendedConfig['bundle']} bundle
 * @param {string} cwd
 * @param {string} source
 */
function selectFiles(bundle, cwd, source) {
  const written = bundle.path ?? '.';
  if (typeof written !== 'string') throw invalid(`${source}: bundle.path must be a string, not ${show(written)}`);
  const folder = path.resolve(cwd, written);
  if (!isFolder(folder)) {
    throw failure('no-entry', `${source}: bundle.path: there is no folder ${folder}`);
  }
  const root = fs.realpathSync.native(folder);
  const isSelected = matcher(bundle.filez ?? '**/*', { label: `${source}: bundle.filez` });
  const files = [...filesUnder(root)].filter((file) => isSelected(relativeName(root, file)));
  if (files.length === 0) throw failure('no-entry', `${source}: bundle.filez selects no file in ${root}`);
  return { root, selected: [...new Set(files.map((file) => fs.realpathSync.native(file)))] };
}

/**
 * Only `filez` decides what is in a bundle, so this heeds no .gitignore.
 * @param {string} folder
 * @param {string[]} [above] The real paths of the folders that lead here, to which a link may lead back.
 * @returns {Generator<string>}
 */
function* filesUnder(folder, above = []) {
  const real = fs.realpathSync.native(folder);
  if (above.includes(real)) return;
  for (const item of fs.readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const file = path.join(folder, item.name);
    const kind = item.isSymbolicLink() && fs.existsSync(file) ? fs.statSync(file) : item;
    if (kind.isFile()) yield file;
    else if (kind.isDirectory() && item.name !== 'node_modules' && item.name !== '.git') {
      yield* filesUnder(file, [...above, real]);
    }
  }
}

/**
 * Makes each module load an import first, except those that the import itself needs in order to load.
 * @param {Trace} trace
 * @param {string} imported
 * @param {string[]} modules
 */
function inject(trace, imported, modules) {
  const needed = new Set([imported]);
  for (const file of needed) {
    for (const edge of trace.edgesOf(file)) {
      if (edge.when === 'load' && edge.state === 'resolved' && edge.path) needed.add(edge.path);
    }
  }
  for (const file of modules) {
    if (!needed.has(file)) trace.addDependency(file, imported);
  }
}

module.exports = { traceBundle };
