'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { printable, printableJson, unicodeEscape } = require('./text');

const PAGE = path.join(__dirname, 'page');
const STYLESHEETS = ['page.css', 'picture.css', 'panel.css'];

/** @param {string[]} parts */
const read = (...parts) => fs.readFileSync(path.join(...parts), 'utf8');

/**
 * @param {import('./page/types').Data} data
 * @param {string} title
 */
function html(data, title) {
  /** @type {Record<string, string>} */
  const parts = {
    title: printable(title).replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`),
    style: `<style>\n${STYLESHEETS.map((name) => read(PAGE, name)).join('')}</style>`,
    data: `<script id="data" type="application/json">${printableJson(data).replace(/</g, unicodeEscape)}</script>`,
    script: `<script>\n${script()}</script>`,
  };
  // One pass, so that a placeholder inside users' text is left alone.
  return read(PAGE, 'index.html').replace(/%(\w+)%/g, (_, name) => parts[name]);
}

/** The page's CommonJS modules and dagre as one script. They are known by their base names. */
function script() {
  const dagre = path.join(path.dirname(require.resolve('@dagrejs/dagre/package.json')), 'dist');
  const own = fs.readdirSync(PAGE).filter((name) => name.endsWith('.js'));
  const sources = {
    dagre: [
      read(dagre, 'dagre.min.js.LEGAL.txt'),
      read(dagre, 'dagre.min.js').replace(/^\/\/# sourceMappingURL.*/m, ''),
      'module.exports = dagre;',
    ].join('\n'),
    whens: read(__dirname, '../base/whens.js'),
    folders: read(__dirname, 'folders.js'),
    links: read(__dirname, 'links.js'),
    ...Object.fromEntries(own.sort().map((name) => [path.basename(name, '.js'), read(PAGE, name)])),
  };
  const modules = Object.entries(sources).map(([name, source]) => `'${name}'(module, require) {\n${source}\n}`);
  return `(${start})({\n${modules.join(',\n')}\n});\n`;
}

/**
 * Runs in the page.
 * @param {Record<string, (module: { exports?: unknown }, require: (id: string) => unknown) => void>} modules
 */
function start(modules) {
  /** @type {Record<string, { exports?: unknown }>} */
  const loaded = {};
  /** @param {string} id */
  function load(id) {
    const name = id.replace(/.*\//, '');
    if (!loaded[name]) {
      loaded[name] = {};
      modules[name](loaded[name], load);
    }
    return loaded[name].exports;
  }
  load('main');
}

module.exports = { html };
