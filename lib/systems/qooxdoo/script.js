'use strict';
// Joins the loader and the classes into one script.
const { imitateBrowser, setUp, start } = require('./loader');

/**
 * @typedef {object} Boot As src/formats/qooxdoo/boot gives it.
 * @property {import('./loader').Settings} settings
 * @property {{ name: string, info: object, needsDefers: boolean, code: string }[]} classes
 */

/**
 * A value as code that cannot close a script element.
 * @param {unknown} value
 */
const literal = (value) => JSON.stringify(value).replaceAll('<', '\\u003c');

/** @param {Boot} boot */
function assemble({ settings, classes }) {
  const inBrowser = settings.environment['qx.compiler.applicationType'] === 'browser';
  const definitions = classes.map(({ name, info, needsDefers, code }) => {
    const described = [name, info, needsDefers].map(literal).join(', ');
    return `qx.$$loader.define(${described}, function ($$dbClassInfo) {\n${code}\n});`;
  });
  const shims = inBrowser ? [] : [`(${imitateBrowser})();`];
  return [...shims, `(${setUp})(${literal(settings)});`, ...definitions, `(${start})();\n`].join('\n\n');
}

module.exports = { assemble };
