'use strict';
const webpack = require('webpack');

const configFor = ({ root, at }, plugin, more) => ({
  mode: 'development',
  devtool: false,
  context: root,
  entry: './main.js',
  output: { path: at('dist') },
  plugins: [plugin],
  ...more,
});

const build = (project, plugin, more) =>
  new Promise((resolve, reject) => {
    webpack(configFor(project, plugin, more), (error, stats) => (error ? reject(error) : resolve(stats.compilation)));
  });

const messages = (problems) => problems.map(({ message }) => message);

/** The chains in the reports of cycles, sorted. */
const chains = (problems) =>
  messages(problems)
    .filter((message) => message.startsWith('Circular dependency detected:\r\n'))
    .map((message) => message.split('\n')[1])
    .sort();

module.exports = { build, chains, configFor, messages };
