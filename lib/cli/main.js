'use strict';
const { COMMON_FLAGS, findCommand, parseCall } = require('./arguments');
const { printError } = require('./report');
const { stdout } = require('./streams');

const WRONG_CALL = 2;

/** @type {import('./types').LoadCommand} */
const loadCommand = (name) => require(`./commands/${name}.js`);

/**
 * Runs the command line.
 * @param {string[]} argv The words after the program's name.
 * @returns {Promise<number>} The exit code.
 */
async function main(argv) {
  try {
    const { name, rest } = findCommand(argv);
    const command = loadCommand(name ?? 'order');
    const shared = { ...(command.traces && require('./settings').TRACE_FLAGS), ...COMMON_FLAGS };
    const call = parseCall(rest, { ...command.flags, ...shared });

    if (call.flags.version) stdout.write(`${require('../../package.json').version}\n`);
    else if (call.flags.help) stdout.write(require('./help').help(name ? { name, ...command } : undefined));
    else return await command.run(call);
    return 0;
  } catch (error) {
    printError(require('./hints').withHint(error, loadCommand, argv[0]));
    return WRONG_CALL;
  }
}

module.exports = { main };
