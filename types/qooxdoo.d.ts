import type { TraceOptions } from '../index';
import { Trace } from '../index';

/** What a compile.json would say. Beside one, each setting adds to the file's or overrides it. */
export interface Settings {
  /** Folders with a Manifest.json. The framework is found in node_modules when it is not among them. */
  libraries?: readonly string[];
  /** The application's class; or, with a compile.json, its name there. */
  application?: string;
  /** Where it runs; `browser` by default. */
  type?: 'browser' | 'node' | 'rhino';
  /** The type of target; `source` by default. `build` turns `qx.debug` off. */
  target?: 'source' | 'build' | (string & {});
  /** `qx.theme.Simple` by default; none if empty. */
  theme?: string;
  /** More classes to start from. A name may have one `*`. */
  include?: string | readonly string[];
  /** Classes to leave out. A name may have one `*`. */
  exclude?: string | readonly string[];
  /** Environment keys that are known before any code runs. */
  environment?: Record<string, unknown>;
}

/** The `qooxdoo` option of a trace. */
export interface TraceSettings extends Settings {
  /** A compile.json of any name. If it is an entry too, just one of its applications is traced. */
  compileJson?: string;
}

export interface ApplicationOptions extends Settings, Omit<TraceOptions, 'qooxdoo'> {}

/** How a class uses another. With no flag, it needs it only at run time. */
export interface Dependency {
  /** Needed while the file loads. */
  load?: true;
  /** Constructed or called while the file loads. */
  usage?: 'dynamic';
  /** Named by `@require`. */
  require?: true;
  /** Used in the constructor. */
  construct?: true;
  /** Used in `defer`, or after it in the file. */
  defer?: 'load' | 'runtime';
}

/** Where an environment key is read. */
export interface EnvironmentCheck {
  load?: true;
  defer?: true;
  construct?: true;
  /** Its provider, if a Manifest.json names one. */
  className?: string;
}

/** A class as the compiler's database describes it. */
export interface ClassInfo {
  /** By class name, in the order that decides the load order. */
  dependsOn: Record<string, Dependency>;
  environment: { provided: string[]; required: Record<string, EnvironmentCheck> } | null;
  extends: string | string[] | null;
  include: string[];
  implement: string[];
  hasDefer: boolean;
  /** The names that are not declared, global, ignored or a class. */
  unresolved: string[];
  /** What `@asset` and `@external` name. */
  assets: string[];
  /** What `@usefont` names. */
  fonts: string[];
}

export class Application extends Trace {
  /** The classes in the compiler's order. `loadOrder()` gives their files in the same order. */
  classes(): string[];
  /** Describes any class of the libraries, whether or not the application needs it. */
  classInfo(name: string): ClassInfo;
  /** One script that boots the application. It throws the first error among the diagnostics, if there is one. */
  script(): string;
}

/** Traces one application of a compile.json, which may be named by its folder. */
export function traceApplication(compileJson: string, options?: ApplicationOptions): Promise<Application>;
/** Traces an application that has no compile.json. */
export function traceApplication(
  options: ApplicationOptions & { libraries: readonly string[]; application: string },
): Promise<Application>;
