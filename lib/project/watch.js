'use strict';
const { Watcher } = require('../trace/watch.js');
const { start } = require('./index.js');

/** @param {import('../../index').ProjectOptions} [options] */
const watchProject = (options) => new Watcher(() => /** @type {Promise<any>} */ (start(options)), options);

module.exports = { watchProject };
