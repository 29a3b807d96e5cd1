import type { Diagnostic, Trace, TraceOptions } from '../index';

/** A pattern for a file's absolute path, or a function of that path and the module's id. */
export type Tag = RegExp | ((filename: string, id: string) => unknown);

export interface ResourceTags {
  /** An AMD module that lacks this tag gets an `untagged-amd` warning. */
  amd?: Tag;
  /** What has this tag or one of the next three is scanned only if a module needs it. */
  test?: Tag;
  ignore?: Tag;
  copyOnly?: Tag;
  miniExclude?: Tag;
}

export interface Package {
  name: string;
  /** Relative to `basePath`. By default the name, there or in node_modules. */
  location?: string;
  /** By default the `main` of its package.json, or else `main`. */
  main?: string;
  resourceTags?: ResourceTags;
}

/** Ids with their extension, or tests of such an id. */
export type SkipList = (string | RegExp | ((id: string) => unknown))[];

/** A Dojo build profile. Pragmas see every key as `kwArgs`. */
export interface Profile {
  /** Relative to the profile's file, or else to the working directory. */
  basePath?: string;
  packages?: (string | Package)[];
  /** The packages as Dojo 1.6 lists them, relative to the folder of `dojo`. */
  prefixes?: [name: string, location: string][];
  paths?: Record<string, string | string[]>;
  map?: Record<string, Record<string, string>>;
  aliases?: [from: string | RegExp, to: string][];
  shim?: Record<string, string[] | { deps?: string[] }>;
  /** Laid over the defaults of Dojo's builder. -1 leaves a feature undecided. */
  staticHasFeatures?: Record<string, unknown>;
  selectorEngine?: string;
  resourceTags?: ResourceTags;
  /** The key that `dojo.platformRequire` takes beside `common`. */
  platform?: string | false | null;
  /** Whether to write templates into the code that names them. Off by default. */
  internStrings?: unknown;
  internStringsSkipList?: SkipList | false | null;
  /** A synonym of `internStringsSkipList`. */
  internSkipList?: SkipList | false | null;
  /** The packages that converted code has in scope, beside dojo, dijit and dojox. */
  scopeNames?: string[];
  /** Its keys are added to `scopeNames`. As a list of pairs, a falsy value takes the name out. */
  scopeMap?: Record<string, unknown> | [name: string, value: unknown][];
  /** On by default. */
  applyDojoPragmas?: boolean;
  [key: string]: unknown;
}

export type ScanOptions = Pick<TraceOptions, 'thorough' | 'signal' | 'onProgress'>;

/**
 * Traces every module of a profile's packages. A File that conversion changes has the new code as `contents`.
 * @param profile A profile, or the path of one, which is run.
 */
export function depsScan(profile: Profile | string, options?: ScanOptions): Promise<Trace>;

/** Converts one legacy module or NLS bundle to AMD. Code that needs no change, or does not parse, comes back as it was. */
export function convert(source: string, options: Profile & { id: string }): { code: string; diagnostics: Diagnostic[] };
