'use strict';
// A host may build files that no source text names: those behind a virtual module, or that a plugin imports unasked.

/** @param {string} file */
const isInstalled = (file) => /[\\/]node_modules[\\/]/.test(file);

/**
 * The outermost of the project's files that the host has and a trace lacks. As entries, they lead to the others.
 * @param {Map<string, Set<string>>} imports The host's files, with those that each imports.
 * @param {(file: string) => boolean} isKnown
 */
function outermostStrays(imports, isKnown) {
  const strays = [...imports.keys()].filter((file) => !isInstalled(file) && !isKnown(file));
  const imported = new Set(strays.flatMap((file) => [...(imports.get(file) ?? [])].filter((to) => to !== file)));
  const outermost = strays.filter((file) => !imported.has(file));
  // On a cycle, each is imported by another. The host lists first the one that it met first.
  return outermost.length > 0 ? outermost : strays.slice(0, 1);
}

module.exports = { isInstalled, outermostStrays };
