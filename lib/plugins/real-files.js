'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { isFile } = require('../base/stat');

/**
 * Gives the function that turns a bundler's path into a trace's, asking the disk once for each. A virtual module may
 * have a path too, and has no file.
 * @returns {(place: unknown) => string | undefined}
 */
function realFiles() {
  /** @type {Map<string, string | undefined>} */
  const known = new Map();
  return (place) => {
    if (typeof place !== 'string' || !path.isAbsolute(place)) return undefined;
    if (!known.has(place)) known.set(place, isFile(place) ? fs.realpathSync.native(place) : undefined);
    return known.get(place);
  };
}

module.exports = { realFiles };
