import type { Filespecs, Trace, TraceOptions } from '../index';

export type { Filespecs };

/** Dependencies, each with the identifiers that it is bound to. */
export type DepsVars = Record<string, string[]>;

/** First in a child's list, drops what the list would inherit. */
export type Reset = readonly [null];

/** A list that derives: an item, items, or a function from a copy of the inherited list to the result. */
export type Derived<Item> =
  Exclude<Item, (...values: never) => unknown> | readonly (Item | Reset)[] | ((inherited: Item[]) => readonly Item[]);

/** Any other setting. */
// biome-ignore lint/suspicious/noExplicitAny: a config holds what its author likes, and only the author knows the types
export type Setting = any;

/** A value to derive from a parent's. A function is given a copy of the inherited list. */
export type Child = ((inherited: Setting[]) => unknown[]) | object | string | number | boolean | null | undefined;

/** `DepsVars`, or one of its shortcuts. */
export type DepsVarsInput =
  string | readonly (string | Reset)[] | Record<string, Derived<string>> | ((inherited: DepsVars) => DepsVarsInput);

type DepsVarsKey = 'imports' | 'rootExports' | 'replace' | 'locals' | 'depsVars' | '_knownDepsVars';

export interface BundleConfig {
  /** The bundle's folder, from the working directory. Default: the folder of the config file, if there is one. */
  path?: string;
  /** Which files of that folder are in the bundle. */
  filez?: Derived<Filespecs>;
  /** Exclusions to add to `filez`. */
  ignore?: Filespecs;
  copy?: Derived<Filespecs>;
  name?: string;
  main?: string;
  dependencies?: { [Key in DepsVarsKey]?: DepsVarsInput } & { node?: Derived<Filespecs>; [key: string]: unknown };
  [key: string]: unknown;
}

/** Keys of `bundle` and `build` may also stand at the top level. */
export interface Config extends BundleConfig {
  /** Parents, as configs, files or names of targets. An earlier one wins over a later one. */
  derive?: Parent | readonly (Parent | readonly Parent[])[];
  bundle?: BundleConfig;
  build?: Record<string, unknown>;
}

type Parent = Config | string | false | null | undefined;

export interface BlendedConfig {
  bundle: {
    path?: string;
    filez?: Filespecs[];
    copy: Filespecs[];
    name?: string;
    main?: string;
    dependencies: Record<DepsVarsKey, DepsVars> & { node: Filespecs[]; [key: string]: Setting };
    [key: string]: Setting;
  };
  build: Record<string, Setting>;
  [key: string]: Setting;
}

/** Whether the last item of `specs` that matches `file` is not an exclusion. */
export function matchesFilespecs(file: string, specs: Filespecs | null | undefined): boolean;

/** Whether a booleanOrFilespecs setting is on for `file`. */
export function appliesTo(file: string, value: boolean | Filespecs | null | undefined): boolean;

/** The parent's items, then the child's. */
export function arrayizeConcat(parent: unknown, child: Child): Setting[];

/** The same, with no item twice. */
export const arrayizeUniqueConcat: typeof arrayizeConcat;

/** Concatenates two lists. Any other child replaces its parent. */
export function arraysConcatOrOverwrite(parent: unknown, child: Child): Setting;

/** Both sides' dependencies, each with the parent's identifiers and then the child's new ones. */
export function dependenciesBindings(parent: DepsVarsInput | undefined, child: DepsVarsInput | undefined): DepsVars;

export interface BlendOptions {
  /** Where files are looked for. */
  cwd?: string;
  /** The `urequire` section of a Gruntfile. A config or a parent may then be given by the name of a target. */
  targets?: Record<string, Config>;
}

/** Blends configs, config files or targets, child first, over the master defaults. */
export function blendConfigs(configs: Config | string | readonly Parent[], options?: BlendOptions): BlendedConfig;

/** Traces the files that `bundle.path` and `bundle.filez` select. Each module gets an edge to each of the `imports`. */
export function traceBundle(
  config: Config | string | readonly Parent[],
  options?: TraceOptions & BlendOptions,
): Promise<Trace & { bindings: DepsVars }>;
