'use strict';
const path = require('node:path');
const { stripVTControlCharacters } = require('node:util');

/** A logger for Vite that keeps what this plugin says, from the file's name on. */
function collecting(onSaid = () => {}) {
  const said = { info: [], warn: [], error: [] };
  const others = [];
  const keep = (level) => (text) => {
    const [, own] = stripVTControlCharacters(text).match(/\[(?:plugin )?deptree\]\s+(.*)/s) ?? [];
    if (!own) return level === 'info' || others.push(text);
    said[level].push(own.trim());
    onSaid(own.trim(), level);
  };
  const logger = { info: keep('info'), warn: keep('warn'), warnOnce: keep('warn'), error: keep('error') };
  return { said, others, logger: { ...logger, clearScreen() {}, hasErrorLogged: () => false } };
}

const viteBuilder =
  (name) =>
  async ({ root }, plugins, { input = 'main.js', external, ...more } = {}) => {
    const { said, logger } = collecting();
    const rollupOptions = { ...(input && { input: path.join(root, input) }), ...(external && { external }) };
    const config = { root, configFile: false, logLevel: 'warn', customLogger: logger, plugins, ...more };
    await (await import(name)).build({ ...config, build: { minify: false, rollupOptions, ...more.build } });
    return said.warn;
  };

const rollupBuilder =
  (name) =>
  async ({ at }, plugins, { input = 'main.js', ...more } = {}) => {
    const warnings = [];
    const onLog = (level, { plugin, message }) => {
      if (plugin === 'deptree' && level === 'warn') warnings.push(message.replace('[plugin deptree] ', ''));
    };
    const bundle = await (await import(name))[name]({ input: at(input), plugins, onLog, ...more });
    await bundle.write({ dir: at('dist') }).finally(() => bundle.close());
    return warnings;
  };

/** Each builds a project into its `dist`, and gives this plugin's warnings. */
const BUILDERS = {
  vite: viteBuilder('vite'),
  'vite-6': viteBuilder('vite-6'),
  rollup: rollupBuilder('rollup'),
  rolldown: rollupBuilder('rolldown'),
};

module.exports = { BUILDERS, collecting };
