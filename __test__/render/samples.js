'use strict';
const { traceSync } = require('../..');
const { makeProject } = require('../support/project');

/** Traces a throwaway project, and gives what a renderer takes. */
function traced(files, entry = '.') {
  const { root } = makeProject(files);
  return { trace: traceSync(entry, { cwd: root }), cwd: root };
}

/** Every kind of link, a cycle across folders, a package and a missing file. */
const application = () =>
  traced(
    {
      'src/main.ts': [
        "import './ui/button';",
        "import type { User } from './model/user';",
        "import('./pages/admin');",
        "import '@acme/kit';",
        "import 'node:fs';",
      ].join('\n'),
      'src/ui/button.ts': "import './theme';\nimport '../model/store';",
      'src/ui/theme.ts': "import('../model/store');\nimport '../model/store';",
      'src/model/store.ts': "import '../ui/button';",
      'src/model/user.ts': 'export type User = {};',
      'src/pages/admin.ts': "import './gone';",
      'node_modules/@acme/kit/index.js': '',
    },
    'src/main.ts',
  );

/** Names that mean something in HTML, DOT, Mermaid or Markdown. Windows forbids the last ones. */
const ODD_NAMES = [
  "it's &amp; #35; %%{x}%% %script% $& $$x$$",
  '__init__ _a_ `b` [c](d) ~~e~~',
  '- end; 1. ünï 漢 😀',
  'www.example.invalid',
  ...(process.platform === 'win32'
    ? []
    : ['"] --> x["y', '<img src=x onerror=alert(1)><!--<script>', 'back\\N\\', '**a** fa:fa-user', 'new\nline\x1b']),
];

/** A file and a folder of each odd name, which all need `plain.js`. */
function oddlyNamed() {
  const files = ODD_NAMES.map((name) => [`${name}/${name}.js`, "import '../plain.js';"]);
  return traced({ ...Object.fromEntries(files), 'plain.js': "import '</script><h2>gone';" });
}

/** The labels that a drawing of `oddlyNamed` should show. */
const oddLabels = (folderEnd) =>
  ODD_NAMES.map((name) => name.replace('\n', '\\u000a').replace('\x1b', '\\u001b'))
    .flatMap((name) => [name + folderEnd, `${name}.js`])
    .concat('plain.js')
    .sort();

module.exports = { application, oddLabels, oddlyNamed, traced };
