import type { TraceOptions } from '../index';
import type { CheckOptions } from './check';

/** The options that the bundler plugins share. */
export interface BundlerOptions extends Omit<TraceOptions, 'cwd'> {
  /** Report nothing for files whose absolute path matches. */
  exclude?: RegExp;
  /** Report only for files whose absolute path matches. */
  include?: RegExp;
  /** Report errors in place of warnings. */
  failOnError?: boolean;
  /** Report only the cycles in which a name is read before it is set. */
  breaking?: boolean;
  /** Rules as `check` takes them, or `false` for none. Default: those that `check` would find. */
  rules?: CheckOptions['rules'] | false;
  /** The findings to forgive, or `false` for none. Default: the baseline that `check` would find. */
  baseline?: CheckOptions['baseline'] | false;
  /** Laid over the config file's `check`. */
  check?: Pick<CheckOptions, 'only' | 'severity' | 'nodeModules'>;
  /** The name of an asset to hold the graph: `.json`, `.dot`, `.mmd` or `.html`. */
  emit?: string | false;
  /** Trace these in place of the bundler's entries. */
  entries?: string | string[];
  /** The config file to read in place of `deptree.config.*`, or `false` for none. */
  config?: string | false;
}
