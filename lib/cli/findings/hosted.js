'use strict';
// What the formats for a code host have in common.
const path = require('node:path');
const { relativeTo } = require('../../render/text.js');

/**
 * A name for the sort of a finding, such as `cycle` or `rule/no-orphans`.
 * @param {import('../../../types/check').Finding} finding
 */
const sortOf = ({ kind, rule, code }) => [kind, rule ?? code].filter(Boolean).join('/');

/** The folder that paths start from. GitHub wants the root of the checkout, even if the job works in a folder of it. */
function hostRoot() {
  const workspace = process.env.GITHUB_WORKSPACE;
  const inside = workspace && relativeTo(workspace)(process.cwd());
  return inside && !inside.startsWith('..') && !path.isAbsolute(inside) ? `${workspace}` : process.cwd();
}

module.exports = { hostRoot, sortOf };
