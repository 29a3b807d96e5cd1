'use strict';
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { createRequire } = require('node:module');
const path = require('node:path');
const { test } = require('node:test');
const { EVERY_KIND } = require('../check/sample');
const { installed } = require('../support/project');
const { BIN, cliProject } = require('./run');

const shop = cliProject(EVERY_KIND);

/** A file and a rule whose names would mean something in each format. */
const ODD = 'a b,[c](d)#%é.js';
const odd = cliProject({
  [`web/${ODD}`]: "import 'node:fs';",
  'web/.dependency-cruiser.json': {
    forbidden: [
      { name: 'x::y,\n::error::z', severity: 'error', comment: '50%\n\x1b[31m [a](1) {0}', from: {}, to: {} },
    ],
  },
});

test('findings are grouped, with the errors last, and a line that sums up', () => {
  const { status, lines, stderr } = shop.cli('check');
  assert.deepEqual([status, stderr], [1, '']);
  assert.deepEqual(
    lines.filter((line) => /^\S/.test(line)),
    [
      ...['Rule no-core', 'Unused exports', 'Unused files', 'Unused packages', 'Unlisted packages'],
      ...['Cycles', 'Early reads', 'Problems in files'],
    ]
      .map((title) => `${title} (1)`)
      .concat('3 errors, 4 warnings, 1 note in 4 files.'),
  );
  assert.equal(shop.cli('check', '--quiet').lines.filter((line) => /\(1\)$/.test(line)).length, 3);
});

test('warnings pass, unless the config makes them errors', () => {
  const { status, stdout } = shop.cli('check', '--only', 'unused-file,rule', '--json');
  const places = JSON.parse(stdout).findings.map(({ path, to }) => [path, to]);
  assert.deepEqual(
    [status, places],
    [
      0,
      [
        ['src/old.js', undefined],
        ['src/main.js', 'fs'],
      ],
    ],
  );
  shop.write({ 'strict.json': { check: { only: ['unused-file'], severity: { 'unused-file': 'error' } } } });
  assert.equal(shop.cli('check', '-c', 'strict.json').status, 1);
});

test('a baseline is written, found, and told of when it is out of date', () => {
  const { cli, write } = cliProject(EVERY_KIND);
  assert.deepEqual(cli('check', '--update-baseline').lines, ['deptree.baseline.json now forgives 8 findings.']);
  assert.equal(cli('check', '--no-baseline').status, 1);
  write({ 'src/main.js': "import './a.js';\nimport 'node:fs';\nimport 'stray';" });
  const { status, lines } = cli('check');
  assert.deepEqual(
    [status, ...lines],
    [
      0,
      '1 entry of the baseline no longer applies; --update-baseline drops it:',
      '  diagnostic: src/main.js ./gone.js',
      'No new findings in 4 files; the baseline forgives 7.',
    ],
  );
});

test('a check that cannot be made is a wrong call, not a pass', () => {
  const { cli } = cliProject({ 'a.js': '' });
  for (const [words, message] of [
    [['--only', 'rule'], /needs rules/],
    [['--only', 'unused-file'], /Name no entry/],
    [['--rules', 'none.json'], /no rules file/],
    [['--json', '--format', 'sarif'], /not both/],
  ]) {
    const { status, stderr } = cli('check', 'a.js', ...words);
    assert.equal(status, 2);
    assert.match(stderr, message);
  }
});

test('SARIF is valid by its schema, and names stay text in it', () => {
  const fromSarif = createRequire(path.join(installed('@microsoft/jest-sarif'), 'package.json'));
  const ajv = new (fromSarif('ajv'))({ schemaId: 'auto', format: 'full' });
  ajv.addMetaSchema(fromSarif('ajv/lib/refs/json-schema-draft-04.json'));
  const isValid = ajv.compile(fromSarif('./lib/schemas/sarif-2.1.0-rtm.5.json'));
  const logs = [shop.cli('check', '--format', 'sarif'), odd.cliIn('web', 'check', '.', '--format', 'sarif')];
  const [every, strange] = logs.map(({ stdout }) => JSON.parse(stdout));
  for (const log of [every, strange]) assert(isValid(log), ajv.errorsText(isValid.errors));
  assert(!isValid({ ...every, runs: [{}] }));

  assert.deepEqual(every.runs[0].results.map(({ level }) => level[0]).join(''), 'eeewwwwn');
  const [{ results, tool }] = strange.runs;
  assert.equal(decodeURIComponent(results[0].locations[0].physicalLocation.artifactLocation.uri), ODD);
  assert(tool.driver.rules[0].fullDescription.text.endsWith('\\[a\\](1) {{0}}'));
});

test('a GitHub annotation is one line, whatever it holds, with its path from the root of the checkout', () => {
  const options = { cwd: odd.at('web'), env: { ...process.env, GITHUB_WORKSPACE: odd.root }, encoding: 'utf8' };
  assert.equal(
    spawnSync(process.execPath, [BIN, 'check', '.', '--format', 'github'], options).stdout,
    '::error file=web/a b%2C[c](d)#%25é.js,line=1,col=8,title=rule/x%3A%3Ay%2C%0A%3A%3Aerror%3A%3Az' +
      '::The import of fs is forbidden%0A50%25%0A\\u001b[31m [a](1) {0}\n',
  );
  const { stdout } = odd.cliIn('web', 'check', '.');
  assert(!stdout.includes('\x1b') && !/^::/m.test(stdout), stdout);
});
