import type { Trace } from '../index';
import type { BundlerOptions } from './bundlers';
import type { Finding } from './check';

/** A plugin for Vite, Rollup and Rolldown that reports cycles, early reads, broken rules and missing files. */
declare function deptree(options?: deptree.Options): { name: string };

declare namespace deptree {
  interface Options extends BundlerOptions {
    /**
     * Where the config file is looked for, and where paths start. Default: the package around Vite's root, or else the
     * host's working directory.
     */
    cwd?: string;
    /** Called after each check, and awaited. While files are watched, the trace is updated in place. */
    onTrace?(trace: Trace, findings: Finding[]): unknown;
  }

  export { type Options, deptree };
}

export = deptree;
