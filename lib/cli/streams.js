'use strict';
const fs = require('node:fs');

const STYLES = { bold: [1, 22], dim: [2, 22], red: [31, 39], yellow: [33, 39], cyan: [36, 39] };

/**
 * Asking `node:tty` would load Node's streams. Of the devices that output is sent to, only /dev/null is no terminal.
 * @param {number} fd
 */
function isTerminal(fd) {
  const stats = fs.fstatSync(fd);
  return stats.isCharacterDevice() && stats.rdev !== fs.statSync('/dev/null', { throwIfNoEntry: false })?.rdev;
}

/** Stdout or stderr. It is written directly where that works, since loading Node's streams outlasts a small trace. */
class Stream {
  /** Whether the reader has gone, as `head` does. Later writes are dropped. */
  closed = false;
  #fd;
  /** @type {NodeJS.WriteStream | undefined} */
  #stream;

  /** @param {1 | 2} fd */
  constructor(fd) {
    this.#fd = fd;
    // A Windows console needs Node's stream to show UTF-8 and colour.
    if (process.platform === 'win32') this.#useNodeStream();
    this.isTerminal = process.env.TERM !== 'dumb' && (this.#stream ? this.#stream.isTTY === true : isTerminal(fd));
  }

  /**
   * Styles text, on a terminal only.
   * @param {keyof typeof STYLES} style
   * @param {string} text
   */
  paint(style, text) {
    const [on, off] = STYLES[style];
    return this.isTerminal && !process.env.NO_COLOR ? `\x1b[${on}m${text}\x1b[${off}m` : text;
  }

  /** @param {string} text */
  write(text) {
    let rest = Buffer.from(text);
    while (rest.length > 0 && !this.closed && !this.#stream) {
      try {
        rest = rest.subarray(fs.writeSync(this.#fd, rest));
      } catch (error) {
        // A full non-blocking pipe has to be waited for, which Node's stream does.
        if (Object(error).code === 'EAGAIN') this.#useNodeStream();
        else this.#close(error);
      }
    }
    if (rest.length > 0 && !this.closed) this.#stream?.write(rest);
  }

  #useNodeStream() {
    this.#stream = this.#fd === 1 ? process.stdout : process.stderr;
    this.#stream.on('error', (error) => this.#close(error));
  }

  /** @param {unknown} cause */
  #close(cause) {
    this.closed = true;
    const { code, message } = Object(cause);
    if (['EPIPE', 'ECONNRESET', 'EOF'].includes(code)) return;
    throw require('../base/errors').failure('unwritable', `Cannot write the output: ${message}`, { cause });
  }
}

module.exports = { stdout: new Stream(1), stderr: new Stream(2) };
