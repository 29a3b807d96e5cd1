'use strict';

const HARMLESS = { 'a.js': "import './b.js';", 'b.js': "import './a.js';" };
const BREAKING = {
  'c.js': "import './d.js';\nexport const size = 1;",
  'd.js': "import { size } from './c.js';\nconsole.log(size);",
};
const RULES = {
  forbidden: [{ name: 'no-secret', severity: 'error', from: { path: '^main' }, to: { path: '^secret' } }],
};

module.exports = { BREAKING, HARMLESS, RULES };
