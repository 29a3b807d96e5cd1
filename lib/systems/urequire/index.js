'use strict';
const path = require('node:path');
const { invalid, show } = require('../../base/errors');
const { matcher } = require('../../options/filespecs');
const {
  arrayizeConcat,
  arrayizeUniqueConcat,
  arraysConcatOrOverwrite,
  dependenciesBindings,
} = require('../../config/behaviours');
const { blendConfigs } = require('./blend');
const { traceBundle } = require('./bundle');

/** @type {typeof import('../../../types/urequire').matchesFilespecs} */
function matchesFilespecs(file, specs) {
  if (typeof file !== 'string') throw invalid(`The file name must be a string, not ${show(file)}`);
  return matcher(specs)(file.replaceAll(path.sep, '/'));
}

/** @type {typeof import('../../../types/urequire').appliesTo} */
function appliesTo(file, value) {
  return typeof value === 'boolean' ? value : matchesFilespecs(file, value);
}

module.exports = {
  matchesFilespecs,
  appliesTo,
  arrayizeConcat,
  arrayizeUniqueConcat,
  arraysConcatOrOverwrite,
  dependenciesBindings,
  blendConfigs,
  traceBundle,
};
