'use strict';
require('../../base/loader.js').speedUp(module);

const path = require('node:path');
const { invalid, show } = require('../../base/errors');
const native = require('../../base/native');
const { readOptions } = require('../../options');
const { optionsFor } = require('./plan');
const { loadProfile, packagesOf } = require('./profile');
const { Scan, blamed } = require('./scan');

/** @type {(profile: import('../../../types/dojo').Profile | string, options?: import('../../../types/dojo').ScanOptions) => Promise<Scan>} */
const depsScan = async (profile, options) => (await Scan.of(profile, options)).scan;

/** @type {typeof import('../../../types/dojo').convert} */
function convert(source, options) {
  if (typeof source !== 'string') throw invalid(`The source must be a string, not ${show(source)}`);
  const id = options?.id;
  if (typeof id !== 'string' || id === '') throw invalid(`Option id must be the module's id, not ${show(id)}`);
  const loaded = loadProfile(options);
  const packages = packagesOf(loaded);
  const home = packages.find(({ name }) => id.startsWith(`${name}/`));
  const file = `${home ? path.join(home.location, id.slice(home.name.length)) : path.join(loaded.profile.basePath, id)}.js`;
  const settings = JSON.stringify(readOptions(optionsFor(loaded, packages, { id })).options);
  try {
    const { code, diagnostics } = JSON.parse(native.convertModule(source.replace(/^\uFEFF/, ''), file, settings));
    return { code: code ?? source, diagnostics };
  } catch (error) {
    throw blamed(error, loaded);
  }
}

module.exports = { convert, depsScan };
