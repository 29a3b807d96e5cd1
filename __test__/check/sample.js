'use strict';

const RULES = { forbidden: [{ name: 'no-core', severity: 'info', from: {}, to: { dependencyTypes: ['core'] } }] };

/** A project with one finding of each kind, which samples/baseline-1.json lists. */
const EVERY_KIND = {
  'package.json': '{\n"private": true, "type": "module", "main": "src/main.js",\n"dependencies": { "idle": "1" }\n}',
  '.dependency-cruiser.json': RULES,
  'node_modules/stray/index.js': '',
  'src/main.js': "import './a.js';\nimport 'node:fs';\nimport 'stray';\nimport './gone.js';",
  'src/a.js': "import './b.js';\nimport { twice } from './b.js';\nexport const size = twice;\nexport const spare = 1;",
  'src/b.js': "import { size } from './a.js';\nexport const twice = size * 2;",
  'src/old.js': '',
};

module.exports = { EVERY_KIND, RULES };
