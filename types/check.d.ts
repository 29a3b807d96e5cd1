import type { CutImport, EarlyRead, Trace, TraceOptions } from '../index';

export type Kind =
  | 'diagnostic'
  | 'cycle'
  | 'early-read'
  | 'rule'
  | 'unused-file'
  | 'unused-export'
  | 'unused-package'
  | 'unlisted-package';

export type Severity = 'error' | 'warning' | 'info';

export interface Finding {
  kind: Kind;
  severity: Severity;
  /** One sentence or two. The paths in it are relative to the trace's `cwd`. */
  message: string;
  path: string;
  line?: number;
  column?: number;
  /** The file at the other end. For a built-in, or an import that leads to no file, its name. */
  to?: string;
  /** The name of the rule that is broken. */
  rule?: string;
  /** What that rule says of itself. */
  comment?: string;
  /** The code of a diagnostic. */
  code?: string;
  /** The export, the package, or the name that is read early. */
  name?: string;
  /** The whole group of a cycle. */
  files?: string[];
  /** The imports that would end it. */
  cut?: CutImport[];
  read?: EarlyRead;
}

export interface CheckOptions {
  /** Rules in dependency-cruiser's form, or the path of a file that holds them. */
  rules?: string | object | false;
  /** The kinds to look for; by default all. */
  only?: readonly Kind[];
  /** The findings to forgive, or the path of the file that lists them. */
  baseline?: string | Baseline | false;
  /** By kind, by `diagnostic/<code>` or by `rule/<name>`. */
  severity?: { [key in Kind | `diagnostic/${string}` | `rule/${string}`]?: Severity | 'off' };
  /** Report only the cycles that are certain to cause an early read. */
  breaking?: boolean;
  /** Also report the warnings, cycles and early reads inside node_modules. */
  nodeModules?: boolean;
}

export interface CheckResult {
  /** Errors first. */
  findings: Finding[];
  /** How many more the baseline forgave. */
  forgiven: number;
  /** The entries of the baseline that no longer apply. */
  stale: BaselineEntry[];
  /** The kinds that this trace cannot tell: what is unused takes a Project, and rules take rules. */
  unchecked: Kind[];
}

export interface Baseline {
  version: 1;
  findings: BaselineEntry[];
}

/** Its paths are relative to the baseline's folder, with forward slashes. */
export interface BaselineEntry {
  kind: Kind;
  path: string;
  to?: string;
  rule?: string;
  code?: string;
  name?: string;
  /** Marks an early read that is not certain. */
  uncertain?: true;
  /** How many such findings it forgives, if more than one. */
  count?: number;
}

/** Every kind of finding in a trace. Relative paths start at its `cwd`. */
export function check(trace: Trace, options?: CheckOptions): CheckResult;

/** Lists the present findings in the file `baseline`, by default deptree.baseline.json. Kinds that are not checked keep their entries. */
export function updateBaseline(
  trace: Trace,
  options?: CheckOptions & { baseline?: string },
): { path: string; count: number };

/**
 * Completes options as the command does. It finds the rules file and the baseline in `cwd` unless they are given, and
 * loads the rules, which may be an ES module. `onRead` is told of each file that bears on the result.
 */
export function loadSettings(
  options?: CheckOptions,
  where?: { cwd?: string; onRead?(file: string): void },
): Promise<CheckOptions>;

/** The options of a trace, with the resolution that the rules from `loadSettings` ask for. */
export function traceOptionsFor<Options extends TraceOptions>(settings: CheckOptions, options: Options): Options;
