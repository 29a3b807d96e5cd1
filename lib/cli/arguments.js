'use strict';
const fs = require('node:fs');
const { invalid } = require('../base/errors.js');
const { COMMANDS } = require('./catalog.js');

/** @typedef {import('./types').Flags} Flags */

/** @type {Flags} */
const COMMON_FLAGS = {
  json: { about: 'Print the result as JSON' },
  quiet: { short: 'q', about: 'Print errors, but no warnings or remarks' },
  verbose: { about: 'List every diagnostic, and not only the first few of each cause' },
  'node-modules': { about: 'Also report the warnings and cycles inside node_modules' },
  help: { short: 'h', about: 'Print this help' },
  version: { short: 'v', about: 'Print the version' },
};

/**
 * @param {string[]} args
 * @param {Flags} flags
 */
function tokenize(args, flags) {
  /** @type {NonNullable<import('node:util').ParseArgsConfig['options']>} */
  const options = {};
  for (const [name, { value, list, short }] of Object.entries(flags)) {
    options[name] = { type: value && list !== 'rest' ? 'string' : 'boolean', ...(short && { short }) };
  }
  return require('node:util').parseArgs({ args, options, strict: false, tokens: true }).tokens;
}

/**
 * Takes out the command's name, which is the first word that belongs to no flag.
 * @param {string[]} argv
 * @returns {{ name?: string, rest: string[] }}
 */
function findCommand(argv) {
  const at = argv[0]?.startsWith('-')
    ? tokenize(argv, require('./settings').TRACE_FLAGS).find(({ kind }) => kind !== 'option')?.index
    : 0;
  if (at === undefined) return { rest: argv };
  if (argv[at] === 'help') return findCommand(['--help', ...argv.toSpliced(at, 1)]);
  return Object.hasOwn(COMMANDS, argv[at]) ? { name: argv[at], rest: argv.toSpliced(at, 1) } : { rest: argv };
}

/**
 * @param {string[]} args
 * @param {Flags} known
 * @returns {import('./types').Call}
 */
function parseCall(args, known) {
  // The commonest call has no flag, and need not wait for the parser to load.
  if (!args.some((word) => word.startsWith('-'))) return { operands: args, flags: {} };

  /** @type {import('./types').Call} */
  const { operands, flags } = { operands: [], flags: {} };
  let words = operands;
  for (const token of tokenize(args, known)) {
    if (token.kind === 'positional') words.push(token.value);
    else words = operands;
    if (token.kind !== 'option') continue;

    const { name, rawName } = token;
    if (!Object.hasOwn(known, name))
      throw Object.assign(invalid(`Unknown flag ${rawName}.`), { flag: rawName, known: Object.keys(known) });
    const flag = known[name];
    const values = valuesOf(token, flag);
    if (flag.list) flags[name] = [...(flags[name] ?? []), ...values];
    else if (flag.value && name in flags) throw invalid(`${rawName} can be given only once.`);
    else flags[name] = values[0] ?? true;
    if (flag.list === 'rest' || (flag.list === 'globs' && mayBeExpanded(values[0], operands))) words = flags[name];
  }
  return { operands, flags };
}

/**
 * Whether the words after a glob flag's value are the rest of a glob that the shell expanded, and not entries.
 * @param {string} value
 * @param {string[]} entries Those before the flag.
 */
const mayBeExpanded = (value, entries) => entries.length > 0 || (fs.existsSync(value) && fs.statSync(value).isFile());

/**
 * @param {{ rawName: string, value?: string, inlineValue?: boolean }} token
 * @param {import('./types').Flag} flag
 * @returns {string[]}
 */
function valuesOf({ rawName, value, inlineValue }, flag) {
  if (!flag.value && value !== undefined) throw invalid(`${rawName} takes no value.`);
  if (!flag.value || (flag.list === 'rest' && !value)) return [];
  if (!value || (!inlineValue && /^-./.test(value))) throw invalid(`${rawName} needs a value: <${flag.value}>.`);

  const values = flag.list === 'commas' ? value.split(',').map((item) => item.trim()) : [value];
  const wrong = values.find((item) => flag.choices?.includes(item) === false);
  if (wrong !== undefined) throw invalid(`${rawName} must be one of ${flag.choices?.join(', ')}, not '${wrong}'.`);
  return values;
}

module.exports = { COMMON_FLAGS, findCommand, parseCall };
