'use strict';
const fs = require('node:fs');
const http = require('node:http');
const path = require('node:path');
const { once } = require('node:events');

const executablePath = (process.env.PATH ?? '')
  .split(path.delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => path.join(folder, name)))
  .find((file) => fs.existsSync(file));

/** Options for a `test` that needs a browser. */
const needsBrowser = { skip: executablePath || process.env.CI ? false : 'no Chromium on PATH' };

/** A headless Chromium page that closes when test `t` ends. */
async function openPage(t, options) {
  const browser = await require('playwright-core').chromium.launch({ executablePath });
  t.after(() => browser.close());
  return browser.newPage(options);
}

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.mjs': 'text/javascript', '.css': 'text/css' };

/** Serves a folder on the loopback address until test `t` ends, and gives its URL. */
async function serve(t, folder) {
  const server = http.createServer((request, response) => {
    const file = path.join(folder, decodeURIComponent(new URL(request.url, 'http://localhost').pathname));
    fs.readFile(file, (error, contents) => {
      const type = `${TYPES[path.extname(file)] ?? 'text/plain'}; charset=utf-8`;
      response.writeHead(error ? 404 : 200, { 'content-type': type }).end(contents);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

module.exports = { needsBrowser, openPage, serve };
