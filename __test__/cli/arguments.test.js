'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { findCommand, parseCall } = require('../../lib/cli/arguments');
const { COMMANDS } = require('../../lib/cli/catalog');
const { help } = require('../../lib/cli/help');
const { cliProject } = require('./run');

const FLAGS = {
  json: {},
  out: { value: 'file', short: 'o' },
  in: { value: 'glob', list: 'repeat' },
  when: { value: 'a,b', list: 'commas', choices: ['load', 'lazy'] },
  changed: { value: 'file', list: 'rest' },
};
const parse = (line) => parseCall(line.split(' '), FLAGS);

test('the command is the first word that belongs to no flag', () => {
  const find = (line) => findCommand(line.split(' '));
  assert.deepEqual(find('why a b'), { name: 'why', rest: ['a', 'b'] });
  assert.deepEqual(find('--json -c graph why a'), { name: 'why', rest: ['--json', '-c', 'graph', 'a'] });
  assert.deepEqual(find('help why'), { name: 'why', rest: ['--help'] });
  for (const line of ['a.js graph', '-- graph', 'constructor', '--json']) assert.equal(find(line).name, undefined);
});

test('lists are repeated, split at commas, or run up to the next flag', () => {
  assert.deepEqual(parse('a --in {x,y} --in z --when load,lazy --changed b c --json d -o e').flags, {
    in: ['{x,y}', 'z'],
    when: ['load', 'lazy'],
    changed: ['b', 'c'],
    json: true,
    out: 'e',
  });
  assert.deepEqual(parse('a --changed=b c --changed d -- -e'), {
    operands: ['a', '-e'],
    flags: { changed: ['b', 'c', 'd'] },
  });
  assert.deepEqual(parse('a --changed').flags, { changed: [] });
});

test('a wrong flag is named', () => {
  const wrong = {
    '--jsno': /Unknown flag --jsno/,
    '--constructor': /Unknown flag --constructor/,
    '--json=yes': /--json takes no value/,
    '--out': /--out needs a value/,
    '--out=': /--out needs a value/,
    '-o --json': /-o needs a value/,
    '--out a --out b': /--out can be given only once/,
    '--when load,soon': /--when must be one of load, lazy, not 'soon'/,
  };
  for (const [line, message] of Object.entries(wrong)) {
    assert.throws(() => parse(line), { code: 'invalid-argument', message });
  }
});

test('help lists every command, and each command its flags', () => {
  for (const name of Object.keys(COMMANDS)) {
    assert.match(help(), new RegExp(`^ {2}${name} `, 'm'));
    const command = { name, ...require(`../../lib/cli/commands/${name}.js`) };
    for (const flag of Object.keys(command.flags ?? {})) assert.match(help(command), new RegExp(`--${flag}\\b`));
  }
});

test('--help and --version print on stdout and need no entry', () => {
  const { cli } = cliProject();
  const { status, stdout, stderr } = cli('why', '--help');
  assert.deepEqual([status, stderr], [0, '']);
  assert.match(stdout, /^Usage: deptree-native why <file> \[entry…\]/);
  assert.deepEqual(cli('--version').lines, [require('../../package.json').version]);
});

test('a wrong call exits with 2, and says why in one line with no stack', () => {
  const { cli } = cliProject({ 'a.js': '' });
  const wrong = [
    [[], /No entry to trace/],
    [['nope.js'], /nope\.js/],
    [['cycels', 'a.js'], /Did you mean the command cycles\?/],
    [['a.js', '--thorogh'], /Unknown flag --thorogh\. Did you mean --thorough\?/],
    [['a.js', '--format', 'dot'], /--format goes with the command check or graph/],
    [['a.js', '--alias', 'x'], /--alias must be name=target/],
    [['a.js', '--config', 'nope.json'], /nope\.json/],
    [['why'], /why needs a file/],
    [['affected', 'a.js'], /--changed .* or --since/],
    [['unused', '--exports', '-0'], /--null goes only with a list of files/],
    [['nope.js', '--watch'], /nope\.js/],
  ];
  for (const [args, message] of wrong) {
    const { status, stdout, stderr } = cli(...args);
    assert.deepEqual([status, stdout], [2, ''], args.join(' '));
    assert.match(stderr, /^deptree-native: .*\n$/);
    assert.match(stderr, message);
  }
});
