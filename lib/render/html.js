'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { printable, printableJson, unicodeEscape } = require('./text');

const PAGE = path.join(__dirname, 'page');
const STYLESHEETS = ['page.css', 'picture.css', 'panel.css'];

/** @param {string[]} parts */
const read = (...parts) => fs.readFileSync(path.join(...parts), 'utf8');

/**
 * @param {import('../../types/render').Graph} graph
 * @param {{ title: string, depth?: number }} options
 */
function html(graph, { title, depth }) {
  /** @type {Record<string, string>} */
  const parts = {
    title: printable(title).replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`),
    style: `<style>\n${STYLESHEETS.map((name) => read(PAGE, name)).join('')}</style>`,
    data: `<script id="data" type="application/json">${printableJson(pageData(graph, depth)).replace(/</g, unicodeEscape)}</script>`,
    script: `<script>\n${script()}</script>`,
  };
  // One pass, so that a placeholder inside users' text is left alone.
  return read(PAGE, 'index.html').replace(/%(\w+)%/g, (_, name) => parts[name]);
}

/**
 * The graph with files numbered, which makes the page a quarter of the size.
 * @param {import('../../types/render').Graph} graph
 * @param {number} [depth]
 * @returns {import('./page/types').Data}
 */
function pageData({ nodes, links, cycles, diagnostics }, depth) {
  const numbers = new Map(nodes.map((node, number) => [node.path, number]));
  /** @param {string} file */
  const numberOf = (file) => /** @type {number} */ (numbers.get(file));
  return {
    depth,
    files: nodes.map(({ path: file, format, entry, edges = [] }) => ({
      path: printable(file),
      format,
      entry,
      outside: edges
        .filter(({ state }) => state !== 'resolved')
        .map(({ specifier, state, line }) => ({ specifier: printable(specifier), state, line })),
    })),
    links: links.map(({ from, to, when, cycle }) => {
      const edge = nodes[numberOf(from)].edges?.find((found) => found.path === to && found.when === when);
      return [numberOf(from), numberOf(to), when, cycle ? 1 : 0, edge?.line ?? 0];
    }),
    cycles: cycles.map(({ files, example }) => ({ files: files.map(numberOf), example: example.map(numberOf) })),
    problems: diagnostics.map(({ path: file, severity, message, line }) => ({
      path: printable(file),
      severity,
      message: printable(message),
      line,
    })),
  };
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
