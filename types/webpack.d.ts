import type { Trace, TraceOptions } from '../index';

/** Traces webpack's entries, and reports cycles and missing files. */
declare class DeptreePlugin {
  constructor(options?: DeptreePlugin.Options);
  options: DeptreePlugin.Options;
  apply(compiler: object): void;
}

declare namespace DeptreePlugin {
  /** webpack's `Compilation`, left untyped so that these types need no webpack. */
  type Compilation = any;

  interface Options extends Omit<TraceOptions, 'cwd'> {
    /** Report nothing for files whose absolute path matches. */
    exclude?: RegExp;
    /** Report only for files whose absolute path matches. */
    include?: RegExp;
    /** Report errors in place of warnings. */
    failOnError?: boolean;
    /** `false` also reports cycles through `import()`; `true` also allows those through a weak import. */
    allowAsyncCycles?: boolean;
    /** The folder that reported paths are relative to. Default: the working directory. */
    cwd?: string;
    onStart?(event: { compilation: Compilation }): unknown;
    /** Called in place of the report, for each file on a cycle. `paths` begins and ends with that file. */
    onDetected?: false | ((event: { module: any; paths: string[]; compilation: Compilation }) => unknown);
    onEnd?(event: { compilation: Compilation }): unknown;
    /** Called on each compilation. In watch mode the trace is updated in place. */
    onTrace?(trace: Trace, compilation: Compilation): unknown;
    /** The name of an asset to hold the graph: `.json`, `.dot`, `.mmd` or `.html`. */
    emit?: string | false;
    /** Trace these in place of the compiler's entries. */
    entries?: string | string[];
    /** The config file to read in place of `deptree.config.*`, or `false` for none. */
    config?: string | false;
  }

  export { type Compilation, type Options, DeptreePlugin };
}

export = DeptreePlugin;
