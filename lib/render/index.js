'use strict';
const path = require('node:path');
const { invalid, show } = require('../base/errors');

/** @typedef {import('../../types/render').Format} Format */
/** @typedef {import('../../types/render').RenderOptions} RenderOptions */
/** @typedef {import('../../index').Trace} Trace */

/** @type {Record<Format, string[]>} */
const EXTENSIONS = { json: ['.json'], dot: ['.dot', '.gv'], mermaid: ['.mmd', '.mermaid'], html: ['.html', '.htm'] };

const FORMATS = Object.freeze(/** @type {Format[]} */ (Object.keys(EXTENSIONS)));

/** @type {typeof import('../../types/render').formatOf} */
const formatOf = (file) => FORMATS.find((format) => EXTENSIONS[format].includes(path.extname(file).toLowerCase()));

/** @type {typeof import('../../types/render').render} */
function render(trace, options = {}) {
  check(trace, options);
  const { format = 'json', cwd = process.cwd(), depth, title = path.basename(path.resolve(cwd)) } = options;
  if (format === 'html')
    return require('./html').html(require('./page-data').pageData(trace, { ...options, cwd }), title);

  const graph = require('./model').describeGraph(trace, cwd, depth);
  if (format === 'dot') return require('./dot').dot(graph);
  if (format === 'mermaid') return require('./mermaid').mermaid(graph);
  return `${require('./text').printableJson(graph, 2)}\n`;
}

/**
 * @param {Trace} trace
 * @param {RenderOptions & { format?: Format }} options
 */
function check(trace, options) {
  if (typeof trace?.edgesOf !== 'function') throw invalid(`Expected a Trace to render, not ${show(trace)}`);
  if (typeof options !== 'object' || !options) throw invalid(`Render options must be an object, not ${show(options)}`);

  const { format, depth, cwd, title, findings = [], ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown) throw invalid(`Unknown render option ${show(unknown)}`);
  if (format !== undefined && !FORMATS.includes(format)) {
    throw invalid(`format must be one of ${FORMATS.join(', ')}, not ${show(format)}`);
  }
  if (depth !== undefined && !(Number.isInteger(depth) && depth >= 1)) {
    throw invalid(`depth must be a whole number from 1, not ${show(depth)}`);
  }
  if (!Array.isArray(findings)) throw invalid(`findings must be the list that check gives, not ${show(findings)}`);
  for (const [name, value] of Object.entries({ cwd, title })) {
    if (value !== undefined && typeof value !== 'string') throw invalid(`${name} must be a string, not ${show(value)}`);
  }
}

/**
 * @param {Format} format
 * @returns {(trace: Trace, options?: RenderOptions) => string}
 */
const renderer =
  (format) =>
  (trace, options = {}) => {
    check(trace, options);
    return render(trace, { ...options, format });
  };

const renderJson = renderer('json');
const renderDot = renderer('dot');
const renderMermaid = renderer('mermaid');
const renderHtml = renderer('html');

module.exports = { FORMATS, formatOf, render, renderDot, renderHtml, renderJson, renderMermaid };
