'use strict';
const fs = require('node:fs');

/**
 * What is at a path. What cannot be looked at counts as absent.
 * @param {string} place
 */
function statOf(place) {
  try {
    return fs.statSync(place, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** @param {string} place */
const isFile = (place) => statOf(place)?.isFile() === true;
/** @param {string} place */
const isFolder = (place) => statOf(place)?.isDirectory() === true;

module.exports = { isFile, isFolder, statOf };
