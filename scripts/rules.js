'use strict';
// The rules that `check` holds this repository's own JS to. docs/architecture.md draws the layers.

/** The folders of lib, from the bottom up. Those in one row do not know each other. */
const LAYERS = [
  ['base'],
  ['options'],
  ['tree'],
  ['trace'],
  ['config', 'project', 'render'],
  ['check', 'systems'],
  ['cli', 'plugins'],
];

/** @param {string[]} folders */
const inside = (folders) => `^lib/(?:${folders.join('|')})/`;
/** @type {(name: string, from: object, to: object) => object} */
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

module.exports = {
  forbidden: [
    ...LAYERS.flatMap((row, level) =>
      row.map((folder) =>
        forbid(
          `${folder}-uses-only-what-is-below`,
          { path: inside([folder]) },
          { path: '^(?:lib/|index)', pathNot: inside([folder, ...LAYERS.slice(0, level).flat()]) },
        ),
      ),
    ),
    forbid('every-folder-is-a-layer', {}, { path: '^lib/', pathNot: inside(LAYERS.flat()) }),
    forbid('no-cycle-even-a-lazy-one', {}, { circular: true }),
    forbid('ships-what-it-needs', { path: '^(?:lib/|tasks/|index)' }, { dependencyTypes: ['npm-dev', 'npm-no-pkg'] }),
  ],
  options: { doNotFollow: ['node_modules', '^npm/'] },
};
