'use strict';
const { failure } = require('../base/errors');
const { printError } = require('./report');
const { stderr, stdout } = require('./streams');

/**
 * Answers after the first trace and after every update, until interrupted or until nobody reads the output.
 * @param {import('./types').Call} call
 * @param {import('../trace/watch').Watcher} watcher One that has only just been made.
 * @param {string} watched What its entries are called, should none be left.
 * @param {(trace: import('../../index').Trace) => void} answer
 * @returns {Promise<number>} The exit code.
 */
async function keepAnswering({ flags }, watcher, watched, answer) {
  let hasAnswered = false;
  try {
    await new Promise((stop, giveUp) => {
      // At first an error means a wrong call. Later it may pass with the next save.
      /** @param {unknown} error */
      const fail = (error) => (hasAnswered ? printError(error) : giveUp(error));

      /** @param {import('../../index').Trace} trace */
      function respond(trace) {
        try {
          if (trace.size() === 0) throw failure('no-entry', `No file matches ${watched} any more.`);
          answer(trace);
          hasAnswered = true;
          const status = `[${new Date().toTimeString().slice(0, 8)}] Watching for changes.`;
          if (!flags.quiet) stderr.write(`${stderr.paint('dim', status)}\n`);
        } catch (error) {
          fail(error);
        }
        if (stdout.closed) stop(undefined);
      }

      watcher.on('ready', respond);
      watcher.on('update', (_changes, trace) => respond(trace));
      watcher.on('error', fail);
      process.once('SIGINT', stop).once('SIGTERM', stop);
    });
    return 0;
  } finally {
    await watcher.close();
  }
}

module.exports = { keepAnswering };
