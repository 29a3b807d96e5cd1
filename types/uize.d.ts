import type { Diagnostic } from '../index';

/** The argument of `Uize.module`, completed as Uize's loader completes it. */
export interface Definition {
  /** Empty for an anonymous module. */
  name: string;
  /** The name up to its last dot; empty if it has none. */
  host: string;
  superclass?: string;
  /** The direct dependencies: host, superclass, then required, each once. */
  required: string[];
  /** The source text of the function. */
  builder?: string;
  /** Any other property whose value is a literal. */
  [property: string]: unknown;
}

export interface ModuleInfoOptions {
  /** Where the modules are. Several folders are searched in order. */
  modulesFolder?: string | string[];
  /** The namespaces, besides `Uize`, whose modules are in folders: `My.Mod` in My/Mod.js rather than My.Mod.js. */
  folderOrgNamespaces?: string[];
  /**
   * Gives a module's code, by calling back before it returns. If it throws or does not call back, the module is looked
   * for in `modulesFolder`, and failing that is missing.
   */
  moduleLoader?(name: string, callback: (code: string | Uint8Array) => void): void;
  /** Told of each module that cannot be read in full. By default, that is a process warning. */
  onDiagnostic?(diagnostic: Diagnostic): void;
}

/** Answers questions about Uize modules without running them. It remembers what it has read. */
export class ModuleInfo {
  constructor(options?: ModuleInfoOptions);
  /** What was wrong with the modules read so far. */
  readonly diagnostics: Diagnostic[];
  /**
   * The definition that some code makes, or `undefined` if it makes none.
   * @throws with the code `syntax` or `computed` if the definition cannot be read.
   */
  getDefinitionFromCode(code: string | Uint8Array): Definition | undefined;
  /** A module's definition: only `{ name }` if it is missing or broken, and `undefined` if its file defines nothing. */
  getDefinition(name: string): Definition | { name: string } | undefined;
  /** A module's host, superclass and required modules, each once. */
  getDirectDependencies(name: string): string[];
  /**
   * `Uize`, the given modules and all that they need, each after its dependencies.
   * @param exclude Names to leave out, with what only they need. A string is split at its commas.
   */
  traceDependencies(modules: string | string[], exclude?: string | string[] | null): string[];
}
