#!/usr/bin/env node
'use strict';
require('../base/loader.js').speedUp(module);

try {
  require('../base/native.js').startThreads();
} catch {
  // A command that needs the addon says why there is none.
}

const { main } = require('./main');

main(process.argv.slice(2)).then((exitCode) => {
  process.exitCode = exitCode;
  // Left to end by itself, Node would first free the whole graph piece by piece.
  process.once('beforeExit', () => process.exit());
});
