'use strict';
// Uize's module inspection, with no module ever run.
const native = require('../../base/native');
const { invalid, show } = require('../../base/errors');
const { checkKinds, isObject, isText, isTextList } = require('../../options');

/**
 * @typedef {import('../../../types/uize').Definition} Definition
 * @typedef {import('../../../types/uize').ModuleInfoOptions} ModuleInfoOptions
 * @typedef {import('../../../index').Diagnostic} Diagnostic
 */

/** @type {import('../../options').Kind} */
const FUNCTION = ['a function', (value) => typeof value === 'function'];

/** @type {Record<keyof ModuleInfoOptions, import('../../options').Kind>} */
const OPTIONS = {
  modulesFolder: ['the path of a folder, or an array of them', (value) => isText(value) || isTextList(value)],
  folderOrgNamespaces: ['an array of strings', isTextList],
  moduleLoader: FUNCTION,
  onDiagnostic: FUNCTION,
};

class ModuleInfo {
  /** @type {Diagnostic[]} */
  diagnostics = [];
  #catalog;
  #moduleLoader;
  #onDiagnostic;
  #hasSources;
  /** The names that the loader has been asked for. The framework itself is never loaded. */
  #asked = new Set(['Uize']);

  /** @param {ModuleInfoOptions} [options] */
  constructor(options = {}) {
    if (!isObject(options)) throw invalid(`Options must be an object, not ${show(options)}`);
    checkKinds(options, OPTIONS, '');
    const { moduleLoader, onDiagnostic = warn, ...settings } = options;
    this.#moduleLoader = moduleLoader;
    this.#onDiagnostic = onDiagnostic;
    this.#catalog = native.UizeCatalog.open(JSON.stringify(settings), process.cwd());
    this.#hasSources = Boolean(moduleLoader ?? settings.modulesFolder);
  }

  /** @type {(code: string | Uint8Array) => Definition | undefined} */
  getDefinitionFromCode(code) {
    return JSON.parse(native.uizeDefinition(textOf(code, 'The code'))) ?? undefined;
  }

  /** @type {(name: string) => Definition | { name: string } | undefined} */
  getDefinition(name) {
    this.#load(name);
    return this.#unpack(this.#catalog.definition(name)) ?? undefined;
  }

  /** @type {(name: string) => string[]} */
  getDirectDependencies(name) {
    this.#load(name);
    return this.#unpack(this.#catalog.direct(name));
  }

  /** @type {(modules: string | string[], exclude?: string | string[] | null) => string[]} */
  traceDependencies(modules, exclude) {
    const roots = listOf(typeof modules === 'string' ? [modules] : modules, 'The modules');
    const excluded = listOf(typeof exclude === 'string' ? exclude.split(',') : (exclude ?? []), 'The excludes');
    this.#checkSources();
    if (this.#moduleLoader) this.#loadAll(roots, new Set(excluded));
    return this.#unpack(this.#catalog.trace(roots, excluded));
  }

  /** @type {(roots: string[], excluded: Set<string>) => void} */
  #loadAll(roots, excluded) {
    const reached = new Set(roots);
    for (const name of reached) {
      if (!excluded.has(name)) for (const need of this.getDirectDependencies(name)) reached.add(need);
    }
  }

  /** @param {string} name */
  #load(name) {
    if (typeof name !== 'string') throw invalid(`A module's name must be a string, not ${show(name)}`);
    this.#checkSources();
    if (!this.#moduleLoader || this.#asked.has(name)) return;
    const code = this.#askLoader(name);
    if (code !== undefined && code !== null) this.#catalog.supply(name, textOf(code, `The code of ${name}`));
    this.#asked.add(name);
  }

  /** @type {(name: string) => unknown} */
  #askLoader(name) {
    let code;
    let isWaiting = true;
    try {
      this.#moduleLoader?.(name, (given) => {
        if (isWaiting) code = given;
        else this.#report(unreadable(name, 'moduleLoader called back after it returned, too late to be used'));
      });
    } catch {
      // This is how a loader says that a module is missing.
    }
    isWaiting = false;
    return code;
  }

  #checkSources() {
    if (!this.#hasSources) throw invalid('To find modules by name, ModuleInfo needs a modulesFolder or a moduleLoader');
  }

  /** @param {string} answer */
  #unpack(answer) {
    const [result, problems] = JSON.parse(answer);
    for (const problem of problems) this.#report(problem);
    return result;
  }

  /** @param {Diagnostic} diagnostic */
  #report(diagnostic) {
    this.diagnostics.push(diagnostic);
    this.#onDiagnostic(diagnostic);
  }
}

/** @type {(name: string, message: string) => Diagnostic} */
function unreadable(name, message) {
  return { code: 'unreadable', severity: 'error', message, path: `<${name}>` };
}

/**
 * A list of names has no room for what it may lack, so that is said aloud unless the caller listens.
 * @param {Diagnostic} diagnostic
 */
function warn({ code, message, path, line, column }) {
  process.emitWarning(`${[path, line, column].filter(Boolean).join(':')}: ${message}`, { code });
}

/** @type {(code: unknown, label: string) => string} */
function textOf(code, label) {
  if (code instanceof Uint8Array) return native.decode(code);
  if (typeof code !== 'string') throw invalid(`${label} must be a string or a Buffer, not ${show(code)}`);
  return code.replace(/^\uFEFF/, '');
}

/** @type {(names: string[], label: string) => string[]} */
function listOf(names, label) {
  if (!isTextList(names)) throw invalid(`${label} must be a string or an array of strings, not ${show(names)}`);
  return names;
}

module.exports = { ModuleInfo };
