'use strict';
const { bitsOf } = require('./links');
const { marksOf } = require('./marks');
const { describeGraph } = require('./model');
const { printable, relativeTo } = require('./text');

/**
 * The graph with files numbered, which makes the page a quarter of the size.
 * @param {import('../../index').Trace} trace
 * @param {import('../../types/render').RenderOptions & { cwd: string }} options
 * @returns {import('./page/types').Data}
 */
function pageData(trace, { cwd, depth, findings = [] }) {
  const { nodes, links, diagnostics } = describeGraph(trace, cwd);
  const relative = relativeTo(cwd);
  const numbers = new Map(nodes.map((node, number) => [node.path, number]));
  const numberOf = (/** @type {string} */ file) => /** @type {number} */ (numbers.get(file));
  const { cycles, violations, reasons, unused } = marksOf(
    trace,
    findings,
    (file) => numberOf(relative(file)),
    relative,
  );

  const readers = new Set(cycles.flatMap(({ reads = [] }) => reads.map(({ file }) => file)));
  const offenders = new Set(violations.map(({ from }) => from));
  const brokenLinks = new Set(violations.map(({ from, to }) => `${from} ${to}`));
  return {
    depth,
    files: nodes.map(({ path, format, entry, edges = [] }, number) => ({
      ...{ path: printable(path), format, entry, reason: reasons.get(number) },
      unused: unused.has(number) || undefined,
      early: readers.has(number) || undefined,
      broken: offenders.has(number) || undefined,
      outside: edges
        .filter(({ state }) => state !== 'resolved')
        .map(({ specifier, state, line }) => ({ specifier: printable(specifier), state, line })),
    })),
    links: links.map((link) => {
      const [from, to] = [numberOf(link.from), numberOf(link.to)];
      const edge = nodes[from].edges?.find(({ path, when }) => path === link.to && when === link.when);
      return [from, to, link.when, bitsOf({ ...link, broken: brokenLinks.has(`${from} ${to}`) }), edge?.line ?? 0];
    }),
    cycles,
    violations,
    problems: diagnostics.map(({ path, severity, message, line }) => {
      return { path: printable(path), severity, message: printable(message), line };
    }),
  };
}

module.exports = { pageData };
