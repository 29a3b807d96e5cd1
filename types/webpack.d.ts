import type { Trace } from '../index';
import type { BundlerOptions } from './bundlers';

/** Traces webpack's entries, and reports cycles, missing files and broken rules. */
declare class DeptreePlugin {
  constructor(options?: DeptreePlugin.Options);
  options: DeptreePlugin.Options;
  apply(compiler: object): void;
}

declare namespace DeptreePlugin {
  // biome-ignore lint/suspicious/noExplicitAny: these types must compile where webpack is not installed
  type FromWebpack = any;
  type Compilation = FromWebpack;
  type Module = FromWebpack;

  interface Options extends BundlerOptions {
    /** Allow cycles through a weak import. Those through a plain `import()` are allowed in any case. */
    allowAsyncCycles?: boolean;
    /** Also report cycles through an import that starts a chunk of its own, such as `import()`. */
    lazyCycles?: boolean;
    /** The folder that reported paths are relative to. Default: the working directory. */
    cwd?: string;
    onStart?(event: { compilation: Compilation }): unknown;
    /** Called in place of the report, for each file on a cycle. `paths` begins and ends with that file. */
    onDetected?: false | ((event: { module: Module; paths: string[]; compilation: Compilation }) => unknown);
    onEnd?(event: { compilation: Compilation }): unknown;
    /** Called on each compilation. In watch mode the trace is updated in place. */
    onTrace?(trace: Trace, compilation: Compilation): unknown;
  }

  export { type Compilation, type Module, type Options, DeptreePlugin };
}

export = DeptreePlugin;
