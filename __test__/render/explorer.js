'use strict';
const { pathToFileURL } = require('node:url');
const { renderHtml } = require('../../lib/render');
const { openPage } = require('../support/browser');
const { makeProject } = require('../support/project');

/** A browser that is offline, with the means to open the page of a trace and to look at it. */
async function explorer(t) {
  const page = await openPage(t, { viewport: { width: 1400, height: 900 }, reducedMotion: 'reduce', offline: true });
  page.setDefaultTimeout(10_000);
  const surprises = [];
  page.on('pageerror', (error) => surprises.push(error));
  page.on('request', (request) => request.isNavigationRequest() || surprises.push(request.url()));

  async function open({ trace, cwd }, options, hash = '') {
    const { at } = makeProject({ 'graph.html': renderHtml(trace, { cwd, ...options }) });
    await page.goto(pathToFileURL(at('graph.html')) + hash);
  }
  const box = (path) => page.locator('#picture').getByRole('button', { name: path, exact: true });
  const boxes = (kind) =>
    page.locator(`.box${kind} > g`).evaluateAll((all) => all.map((found) => found.ariaLabel).sort());
  const section = (name) => page.getByRole('region', { name, exact: true });
  const names = (title) => section(title).locator('.label b').allTextContents();
  return { page, surprises, open, box, boxes, section, names };
}

module.exports = { explorer };
