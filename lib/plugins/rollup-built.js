'use strict';
// What Rollup or Rolldown has built, on their own or for Vite, looked up by the real paths that a Trace uses.
const { realFiles } = require('./real-files');

const SCRIPT_KINDS = ['import', 'export', 'require', 'dynamic-import'];
const STYLESHEET = /\.(?:p?css|s[ac]ss|less|styl)$/;

/**
 * Gives the function that finds the file behind a module's id, which may end in a query.
 * @returns {(id: string) => string | undefined}
 */
function filesOfIds() {
  const realFile = realFiles();
  return (id) => (id.includes('\0') ? undefined : (realFile(id) ?? realFile(id.replace(/[?#][^/]*$|\?.*/, ''))));
}

/**
 * Asks a host's resolver. It may throw at what it would never be asked, such as an import of types.
 * @param {() => Promise<{ id: string, external?: unknown, meta?: any } | null | undefined>} resolve
 * @param {(id: string) => string | undefined} fileOf
 * @returns {Promise<import('./host-answers').Answer>}
 */
async function answerOf(resolve, fileOf) {
  try {
    const found = await resolve();
    // Vite gives the target of an alias even if nothing is there.
    if (!found || found.meta?.['vite:alias']?.noResolved) return undefined;
    return found.external ? null : (fileOf(found.id) ?? null);
  } catch {
    return undefined;
  }
}

/**
 * Whether the host's resolver for scripts may know better than we do. It warns of each built-in module that it meets.
 * @type {(file: string, edge: import('../../index').Edge) => boolean}
 */
const needsAsking = (file, { state, kind }) =>
  state === 'missing' || (state !== 'builtin' && SCRIPT_KINDS.includes(kind) && !STYLESHEET.test(file));

/**
 * @param {any} context The plugin's `this`, once the build has ended.
 * @returns {import('./host-trace').Host}
 */
function builtBy(context) {
  const fileOf = filesOfIds();
  /** @type {Set<string>} */
  const entries = new Set();
  /** @type {Map<string, Set<string>>} */
  const imports = new Map();
  // Rolldown lists its modules in the order in which threads finished them.
  for (const id of [...context.getModuleIds()].sort()) {
    const [file, module] = [fileOf(id), context.getModuleInfo(id)];
    // Rolldown has no `isExternal`.
    if (!file || !module || (module.isExternal ?? module.code === null)) continue;
    if (module.isEntry) entries.add(file);
    const targets = [...module.importedIds, ...module.dynamicallyImportedIds].flatMap((to) => fileOf(to) ?? []);
    imports.set(file, new Set([...(imports.get(file) ?? []), ...targets]));
  }
  return {
    entries: [...entries],
    imports,
    answer(file, edge) {
      const { specifier, path, kind } = edge;
      if (path && imports.has(path) && imports.get(file)?.has(path)) return path;
      if (!needsAsking(file, edge)) return undefined;
      const how = kind === 'require' ? { kind: 'require-call', custom: { 'node-resolve': { isRequire: true } } } : {};
      return answerOf(() => context.resolve(specifier, file, how), fileOf);
    },
  };
}

module.exports = { answerOf, builtBy, filesOfIds, needsAsking };
