'use strict';
// The README and the manual must stay true.
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { installed, makeProject } = require('./support/project');

const ROOT = path.join(__dirname, '..');
const PAGES = ['README.md', ...fs.readdirSync(path.join(ROOT, 'docs')).map((name) => `docs/${name}`)];
const textOf = (page) => fs.readFileSync(path.join(ROOT, page), 'utf8');
const blocksOf = (page, language) =>
  [...textOf(page).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(([, code]) => code);

/** Runs Node in a project that has the example and the package. */
function runBesideExample(args, files, folder = '.') {
  const { at } = makeProject({ 'node_modules/.keep': '', ...files });
  fs.cpSync(path.join(ROOT, 'example'), at('example'), { recursive: true });
  fs.symlinkSync(ROOT, at('node_modules/deptree-native'), 'junction');
  for (const name of ['mako', 'mako-text', 'webpack'])
    fs.symlinkSync(installed(name), at(`node_modules/${name}`), 'junction');
  return spawnSync(process.execPath, args, { cwd: at(folder), encoding: 'utf8', timeout: 60_000 });
}

for (const page of PAGES.filter((name) => name.endsWith('.md'))) {
  for (const [at, code] of blocksOf(page, 'js').entries()) {
    test(`${page}: script ${at + 1} runs`, () => {
      const name = /^(import|export) /m.test(code) ? 'snippet.mjs' : 'snippet.cjs';
      const { status, stderr } = runBesideExample([name], { [name]: code });
      assert.equal(status, 0, stderr);
    });
  }

  for (const session of blocksOf(page, 'console').flatMap((block) => block.split(/^\$ /m).slice(1))) {
    const [command, ...output] = session.trimEnd().split('\n');
    test(`${page}: ${command} prints what is shown`, () => {
      const [, folder, words] = /^(?:cd (\S+) && )?(?:npm start --|npx deptree-native) (.*)/.exec(command);
      const { stdout, stderr } = runBesideExample([path.join(ROOT, 'lib/cli/bin.js'), ...words.split(' ')], {}, folder);
      assert.equal((stdout + stderr).trimEnd(), output.join('\n'));
    });
  }

  const prose = textOf(page).replace(/`[^`\n]*\]\([^`\n]*`/g, '');
  const links = [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)];
  if (links.length === 0) continue;
  test(`${page}: its links lead somewhere`, () => {
    for (const [link, file, anchor] of links) {
      const target = file ? path.join(path.dirname(page), file) : page;
      assert(fs.existsSync(path.join(ROOT, target)), link);
      const headings = anchor && [...textOf(target).matchAll(/^#+ (.*)/gm)];
      const slug = (title) =>
        title
          .toLowerCase()
          .replace(/[^\w\- ]/g, '')
          .replaceAll(' ', '-');
      assert(!anchor || headings.some(([, title]) => slug(title) === anchor), link);
    }
  });
}
