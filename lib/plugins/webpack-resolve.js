'use strict';
const { isText } = require('../options');

/**
 * The compiler's `resolve`, once webpack has filled in its defaults and each `'...'`. What our options cannot say is
 * left out, and webpack's own answers make up for it.
 * @param {any} compiler
 * @returns {import('../../index').ResolveOptions}
 */
function resolveSettings(compiler) {
  const { options } = compiler.resolverFactory.get('normal', { dependencyType: 'esm' });
  /** @type {Map<string, string[] | false>} */
  const aliases = new Map();
  for (const { name, alias, onlyModule } of options.alias) {
    const key = onlyModule ? `${name}$` : name;
    const targets = [alias].flat().filter(isText);
    if (isText(name) && !aliases.has(key)) aliases.set(key, targets.length > 0 && targets);
  }
  return {
    alias: Object.fromEntries(aliases),
    extensions: [...options.extensions].filter((extension) => extension.includes('.')),
    // Each edge brings its own `import` or `require`.
    conditions: [...options.conditionNames].filter((name) => name !== 'import' && name !== 'require'),
    mainFields: options.mainFields.flatMap((/** @type {{ name: string[] }} */ { name }) =>
      name.length === 1 ? name : [],
    ),
    modules: options.modules.flat().filter(isText),
  };
}

module.exports = { resolveSettings };
