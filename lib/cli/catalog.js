'use strict';

/**
 * Every command, in the order of `--help`. Only the one that runs is loaded, from its module in commands/.
 * @type {Record<string, { usage: string, about: string }>}
 */
const COMMANDS = {
  order: { usage: '[entry…]', about: 'List the files in load order (the default command)' },
  cycles: { usage: '[entry…]', about: 'Report the files that import each other in a circle' },
  why: { usage: '<file> [entry…]', about: 'Show the chain of imports that brings in a file or package' },
  affected: {
    usage: '[entry…] (--changed <file…> | --since <git ref>)',
    about: 'List the changed files and all that depend on them',
  },
  unused: {
    usage: '[entry…] [--exports] [--dependencies]',
    about: 'List the files, exports or packages that nothing uses',
  },
  roots: { usage: '', about: 'List the files that the project starts from, and why' },
  check: { usage: '[entry…] [--rules <file>]', about: 'Report every kind of finding, and fail on errors' },
  graph: { usage: '[entry…] [--format <name>]', about: 'Draw the graph as JSON, DOT, Mermaid or a page to explore' },
  config: { usage: '[entry…]', about: 'Print the settings that the config file and the flags add up to' },
  dojo: { usage: '<profile> [--out <folder>]', about: 'Scan a Dojo build profile, and convert its legacy modules' },
  qooxdoo: { usage: '[compile.json] --out <file>', about: 'Write one script that boots a qooxdoo application' },
};

module.exports = { COMMANDS };
