'use strict';
// The first trace of a fresh process by one tool, loading the tool included. Arguments: tool, folder, entry.
const fs = require('node:fs');
const path = require('node:path');
const { peakMegabytes } = require('./support');

/** @type {Record<string, (entry: string) => Promise<string[]>>} Each gives the files that it reached. */
const TOOLS = {
  'bare Node': async () => [],
  'deptree-native': async (entry) => require('..').traceSync(entry).getFiles(),
  async project() {
    const project = require('..').traceProjectSync();
    project.unusedFiles();
    return project.getFiles();
  },
  async rolldown(entry) {
    const { scan } = await import('rolldown/experimental');
    let files = [];
    const listFiles = {
      name: 'list-files',
      buildEnd() {
        files = [...this.getModuleIds()].filter((id) => path.isAbsolute(id));
      },
    };
    const keepImports = {
      treeshake: false,
      tsconfig: false,
      transform: { typescript: { onlyRemoveTypeImports: true } },
    };
    const moduleTypes = { '.css': 'empty', '.ttf': 'empty' };
    await scan({
      input: entry,
      platform: 'node',
      logLevel: 'silent',
      moduleTypes,
      plugins: [listFiles],
      ...keepImports,
    });
    return files;
  },
  async madge(entry) {
    const tsConfig = fs.existsSync('tsconfig.json') ? 'tsconfig.json' : undefined;
    const result = await require('madge')(entry, { baseDir: '.', includeNpm: true, tsConfig });
    return Object.keys(result.obj());
  },
};

const [tool, folder, entry] = process.argv.slice(2);
process.chdir(folder);
const start = performance.now();
TOOLS[tool](entry).then((files) => {
  const ms = performance.now() - start;
  console.log(JSON.stringify({ ms, megabytes: peakMegabytes(), files: files.map((file) => path.resolve(file)) }));
});
