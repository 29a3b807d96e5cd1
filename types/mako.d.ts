import type { TraceOptions } from '../index';

/** A plugin for `mako().use(…)`, whose `dependencies` hook links each file to those that it needs. */
declare function deptree(options?: deptree.Options): (runner: object) => void;

declare namespace deptree {
  interface Options extends TraceOptions {
    /** The mako file types to hook, such as `['js', 'css']`. Default: every type that can name a dependency. */
    fileTypes?: string[];
    /** Link files that are needed only lazily. Default: `true`. */
    lazy?: boolean;
    /** The config file to read in place of `deptree.config.*`, or `false` for none. */
    config?: string | false;
  }
}

export = deptree;
