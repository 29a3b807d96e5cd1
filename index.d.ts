/** Files and the links between them: mako-tree 0.11's build tree. Its paths are plain strings, never resolved. */
declare class Tree {
  /** Reads what `toString` wrote, here or in mako-tree 0.11. A saved Trace comes back as a Trace. */
  static fromString(input: string | Uint8Array): Tree;

  /** The number of files. */
  size(): number;
  /** Whether the tree has this file. */
  hasFile(path: string): boolean;
  /** Adds a file, flagged as an entry if `entry`. A file that is already there stays as it is. */
  addFile(path: string, entry?: boolean): File;
  /** The one File for this path. Throws `unknown-file` if there is none. */
  getFile(path: string): File;
  /** The files in the order added; or, if `topological`, dependencies first, which throws `cycle` if that cannot be. */
  getFiles(options: { topological?: boolean; objects: true }): File[];
  getFiles(options?: { topological?: boolean; objects?: false }): string[];
  getFiles(options?: { topological?: boolean; objects?: boolean }): string[] | File[];
  /** Removes a file. Throws `linked-file` if it has links, unless `force` removes those too. */
  removeFile(path: string, options?: { force?: boolean }): void;

  /** Whether the file is flagged as an entry. */
  isEntry(path: string): boolean;
  /** Whether nothing depends on the file. */
  isSource(path: string): boolean;
  /** The flagged sources, or all sources while no file is flagged. With `from`, only those that need that file. */
  getEntries(options: { from?: string; objects: true }): File[];
  getEntries(options?: { from?: string; objects?: false }): string[];
  getEntries(options?: { from?: string; objects?: boolean }): string[] | File[];

  /** Whether `parent` depends directly on `child`. */
  hasDependency(parent: string, child: string): boolean;
  /** Makes `parent` depend on `child`, which is added if it is new, and gives the child. */
  addDependency(parent: string, child: string): File;
  /** Removes a link, if it is there. Both files stay. */
  removeDependency(parent: string, child: string): void;
  /** Removes the links to all that `parent` depends on. */
  removeDependencies(parent: string): void;
  /** What a file depends on, in the order linked. */
  dependenciesOf(path: string, options: Tree.ListOptions & { objects: true }): File[];
  dependenciesOf(path: string, options?: Tree.ListOptions & { objects?: false }): string[];
  dependenciesOf(path: string, options?: Tree.ListOptions): string[] | File[];

  /** Whether `parent` depends directly on `child`. */
  hasDependant(child: string, parent: string): boolean;
  /** Makes `parent`, which is added if it is new, depend on `child`, and gives the parent. */
  addDependant(child: string, parent: string): File;
  /** Removes a link, if it is there. Both files stay. */
  removeDependant(child: string, parent: string): void;
  /** Removes the links from all that depends on `child`. */
  removeDependants(child: string): void;
  /** What depends on a file, in the order linked. */
  dependantsOf(path: string, options: Tree.ListOptions & { objects: true }): File[];
  dependantsOf(path: string, options?: Tree.ListOptions & { objects?: false }): string[];
  dependantsOf(path: string, options?: Tree.ListOptions): string[] | File[];

  /** Removes every file that `entries` do not need: by default the flagged files, or else the sources. */
  prune(entries?: string[]): void;
  /** Cuts each link that closes a cycle when walking from the entries. Every file stays reachable. */
  removeCycles(): void;
  /** The total of all files' timers, by label. */
  timing(): Map<string, Tree.Duration>;
  /** An independent tree of shallow copies of the files. */
  clone(): Tree;
  /** The files, and each link as `[child, parent]` in the order made. */
  toJSON(): { files: File[]; dependencies: [child: string, parent: string][] };
  /** The tree as JSON, for `Tree.fromString`. */
  toString(space?: string | number): string;
}

/** A file of a tree: an ordinary object, to which plugins add what they like. */
declare class File {
  /** A file that refers to `tree` without being added to it. */
  constructor(path: string, tree?: Tree, entry?: boolean);
  /** A file with the properties of `object`. */
  static fromObject(object: { path: string }, tree?: Tree): File;

  // biome-ignore lint/suspicious/noExplicitAny: plugins add properties of any type
  [property: string]: any;
  /** Where the file is. */
  path: string;
  /** Whether it is flagged as an entry. */
  entry: boolean;
  /** The tree that holds it. */
  tree: Tree;
  /** Its extension at first; plugins change it as they convert the file. */
  type: string;
  /** Whether mako is analysing it. */
  analyzing: boolean;
  /** Whether mako has analysed it. */
  analyzed: boolean;
  /** Its contents, once a plugin has set them. */
  // biome-ignore lint/suspicious/noExplicitAny: plugins store text, Buffers and syntax trees here
  contents?: any;
  /** Where to write it, once a plugin has said. */
  output?: string;
  /** In a Trace: how the file was read, such as `javascript`, `typescript`, `amd`, `css`, `json` or `asset`. */
  format?: string;
  /** In a Trace: the module's name, where its format names modules. */
  name?: string;
  /** When each timer was started. */
  get timers(): Map<string, Tree.Duration>;
  /** What each timer has measured. */
  get timing(): Map<string, Tree.Duration>;

  /** The lower-case text after the path's last dot. */
  initialType(): string;
  /** Whether it is flagged as an entry. */
  isEntry(): boolean;
  /** Short for `tree.hasDependency(file.path, child)`. */
  hasDependency(child: string): boolean;
  /** Short for `tree.addDependency(file.path, child)`. */
  addDependency(child: string): File;
  /** Short for `tree.removeDependency(file.path, child)`. */
  removeDependency(child: string): void;
  /** Short for `tree.dependenciesOf(file.path, options)`. */
  dependencies(options: Tree.ListOptions & { objects: true }): File[];
  dependencies(options?: Tree.ListOptions & { objects?: false }): string[];
  dependencies(options?: Tree.ListOptions): string[] | File[];
  /** Short for `tree.hasDependant(file.path, parent)`. */
  hasDependant(parent: string): boolean;
  /** Short for `tree.addDependant(file.path, parent)`. */
  addDependant(parent: string): File;
  /** Short for `tree.removeDependant(file.path, parent)`. */
  removeDependant(parent: string): void;
  /** Short for `tree.dependantsOf(file.path, options)`. */
  dependants(options: Tree.ListOptions & { objects: true }): File[];
  dependants(options?: Tree.ListOptions & { objects?: false }): string[];
  dependants(options?: Tree.ListOptions): string[] | File[];
  /** Marks the file to be analysed again, and resets its type. */
  dirty(): void;
  /** Starts a timer. */
  time(label: string): Tree.Duration;
  /** Stops a timer, and gives what it measured. */
  timeEnd(label: string): Tree.Duration;
  /** A shallow copy that refers to `tree`. */
  clone(tree?: Tree): File;
  /** A copy without `tree`. */
  toJSON(): File;
}

/**
 * A tree that a trace has filled. Its paths are absolute real paths. The methods that it adds also take a path
 * relative to the trace's `cwd`, or one through a symbolic link.
 */
declare class Trace extends Tree {
  /** The problems in the traced files. */
  get diagnostics(): Tree.Diagnostic[];
  /** Every file flagged as an entry, even one that another needs. */
  entries(): string[];
  /** What a file names, in source order, followed by the links added by hand. */
  edgesOf(path: string): Tree.Edge[];
  /** The identifiers that a file binds its dependencies to. */
  bindingsOf(path: string): { specifier: string; path: string | null; identifiers: string[] }[];
  /** Each file after its load edges; then, unless `lazy` is false, the files that may load later. It never throws. */
  loadOrder(options?: { lazy?: boolean }): string[];
  /** The groups of files that all lead to one another, over edges of these timings: by default `['load']`. */
  cycles(options?: { when?: readonly Tree.When[]; cut?: true }): Tree.Cycle[];
  /** The same, without the search for cuts. */
  cycles(options: { when?: readonly Tree.When[]; cut: false }): Omit<Tree.Cycle, 'cut'>[];
  /** A shortest chain to a file from an entry, or from `from`; `null` if there is none. */
  why(path: string, options?: { from?: string }): string[] | null;
  /** Those of `paths` that are in the trace, and all that depend on any of them. A path may have been deleted. */
  affected(paths: string | readonly string[], options?: { byName?: boolean }): string[];
  /** The reads of a name before its module has set it, in the order in which they would run from each entry, or from `from`. */
  earlyReads(options?: { from?: string; distinct?: boolean }): Tree.EarlyRead[];
  /** The chain of names by which a change to `paths` reaches the nearest entry, or `from`; `null` if it reaches none. */
  whyAffected(paths: string | readonly string[], options?: { from?: string }): Tree.NameStep[] | null;
  /** Takes paths that were changed, created or deleted, and leaves the graph that a fresh trace would give. */
  update(paths: string | readonly string[]): Promise<Tree.Changes>;
  /** What else can change the graph: the settings files that were read, and the folders that were searched. */
  inputs(): { files: string[]; folders: string[] };
  clone(): this;
}

/** A trace of a whole checkout. It holds every source file, and its roots are its entries. */
declare class Project extends Trace {
  /** Where it starts, and why: first what ships, then tests, then tools. */
  roots(): Tree.Root[];
  /** The source files that no root leads to, sorted. */
  unusedFiles(): string[];
  /** The names that a used file exports and nothing uses. */
  unusedExports(): (Tree.Place & { name: string; isType: boolean })[];
  /** The packages that a manifest lists and nothing uses. */
  unusedPackages(): { name: string; manifest: string; line: number }[];
  /** Each import of a package that no manifest lists for it. */
  unlistedPackages(): (Tree.Place & { name: string })[];
}

/** Traces the project around `cwd`, off the main thread. It fails with `no-project` if there is none. */
declare function traceProject(options?: Tree.ProjectOptions): Promise<Project>;
/** Traces the project around `cwd`, and blocks until it is done. */
declare function traceProjectSync(options?: Tree.ProjectOptions): Project;
/** Traces the project around `cwd`, and keeps it current until it is closed. */
declare function watchProject(options?: Tree.ProjectOptions): Tree.Watcher<Project>;
/** Traces files, folders or globs, off the main thread. */
declare function trace(entries: string | readonly string[], options?: Tree.TraceOptions): Promise<Trace>;
/** Traces files, folders or globs, and blocks until it is done. */
declare function traceSync(entries: string | readonly string[], options?: Tree.TraceOptions): Trace;
/** Reads one source. Its edges are resolved only if `path` says where it lies; otherwise they are `excluded`. */
declare function analyze(source: string | Uint8Array, options?: Tree.TraceOptions & { path?: string }): Tree.Analysis;
/** The files that these entries name, sorted. */
declare function findFiles(patterns: string | readonly string[], options?: { cwd?: string }): string[];
/** Traces, and keeps the trace current until it is closed. */
declare function watch(entries: string | readonly string[], options?: Tree.TraceOptions): Tree.Watcher;

declare namespace Tree {
  /** Seconds and nanoseconds, as `process.hrtime` gives them. */
  type Duration = [seconds: number, nanoseconds: number];

  interface ListOptions {
    /** Follow the links all the way, depth first. */
    recursive?: boolean;
    /** List Files, not paths. */
    objects?: boolean;
  }

  /** Globs, RegExps, functions and lists of them. `'!'` makes an exclusion, and the last match decides. */
  type Filespecs = string | RegExp | ((name: string) => boolean) | readonly (Filespecs | null | undefined)[];

  interface TraceOptions {
    /** What relative paths start from; by default the working directory. */
    cwd?: string;
    /** Which files outside node_modules belong in the graph, relative to `cwd`. */
    files?: Filespecs;
    /** Which packages to follow, by name; by default all. */
    packages?: boolean | Filespecs;
    /** Whether to keep type edges; by default true. */
    types?: boolean;
    /** Parse every file to its end, to report every syntax error and label every erased import. */
    thorough?: boolean;
    /** Departures from the resolution of Node and TypeScript. */
    resolve?: ResolveOptions;
    /** A RequireJS or Dojo configuration, or the path of a script, a page or a build file that holds one. */
    amd?: object | string;
    /** qooxdoo's settings, for when the disk does not tell; or the path of a compile.json. */
    qooxdoo?: import('./types/qooxdoo').TraceSettings | string;
    /** Where Uize modules are, for when the disk does not tell: settings, or the path of a uize-config.json. */
    uize?: { modulesFolder?: string | string[]; folderOrgNamespaces?: string[] } | string;
    /** Stops the trace, which then fails with an `AbortError`. */
    signal?: AbortSignal;
    /** Told how many files have been read, of those found so far. */
    onProgress?(done: number, found: number): void;
  }

  /** Here `packages` is false by default. */
  interface ProjectOptions extends TraceOptions {
    /** Files, folders or globs to start from, beside the roots that are found. */
    entries?: string | readonly string[];
    /** Leave out tests, stories, tools' configs and devDependencies. */
    production?: boolean;
  }

  interface Root {
    path: string;
    /** In a few words, such as `manifest field main`, `page`, `mention` or `convention of Next.js`. */
    reason: string;
    /** The manifest, config or script that says so. */
    namedIn?: string;
  }

  interface ResolveOptions {
    /** What each name stands for, as in webpack; `false` leaves it out. */
    alias?: Record<string, string | readonly string[] | false>;
    /** The extensions to try, each with its dot. */
    extensions?: readonly string[];
    /** The conditions of `exports` and `imports`, beside `import` or `require`. */
    conditions?: readonly string[];
    /** The fields of package.json that name a package's main file. */
    mainFields?: readonly string[];
    /** The folders in which to look for packages. */
    modules?: readonly string[];
    /** One tsconfig for all files, or `false` for none; by default each file's nearest. */
    tsconfig?: boolean | string;
    /** Where single imports lead, by the importer's real path and the specifier: to a file, or with `null` to none. */
    answers?: Record<string, Record<string, string | null>>;
  }

  /** When a file needs another: before it finishes loading, later if at all, or only for type checking. */
  type When = 'load' | 'lazy' | 'type';

  interface Edge {
    /** The name as written, or the text of the expression that computes it. */
    specifier: string;
    /** The file that it names. */
    path: string | null;
    /** Only `resolved` edges are links of the tree. */
    state: 'resolved' | 'excluded' | 'builtin' | 'missing' | 'computed';
    /** The construct that names it. */
    kind:
      | 'import'
      | 'export'
      | 'require'
      | 'dynamic-import'
      | 'resolve'
      | 'glob'
      | 'worker'
      | 'url'
      | 'mock'
      | 'resource'
      | 'runtime'
      | 'augmentation'
      | 'declaration'
      | 'builtin'
      | (string & {});
    when: When;
    /** From 1; absent where no source text makes the edge. */
    line?: number;
    /** From 1, in UTF-16 units. */
    column?: number;
  }

  interface Diagnostic {
    /** A stable name for the kind of problem. */
    code: 'missing' | 'computed' | 'syntax' | 'unreadable' | 'too-large' | 'too-deep' | (string & {});
    severity: 'error' | 'warning';
    message: string;
    /** The file that has the problem. */
    path: string;
    line?: number;
    column?: number;
  }

  interface Analysis {
    format: string;
    edges: Edge[];
    diagnostics: Diagnostic[];
  }

  /** A file on a chain of names. */
  interface NameStep {
    path: string;
    /** What the file before takes from it: a name, or `*` for all. `null` where it only loads it, and for the first. */
    name: string | null;
  }

  interface Cycle {
    /** The whole group. */
    files: string[];
    /** A shortest chain from its first file back to itself, with that file at both ends. */
    example: string[];
    /** Few imports whose removal leaves the group without a cycle. None of them is spare. */
    cut: CutImport[];
  }

  interface CutImport {
    from: string;
    to: string;
    specifier: string;
    /** Absent where no source text makes the link. */
    line?: number;
    column?: number;
    /** What makes it easy to remove: its names are only types, are declared beyond a barrel, or are used only in functions. */
    ease?: 'type' | 'barrel' | 'deferrable';
    /** For a barrel, the files that declare the names. */
    instead?: string[];
  }

  interface Place {
    path: string;
    line: number;
    column: number;
  }

  /** Its place is that of the read itself, even inside a called function. */
  interface EarlyRead extends Place {
    name: string;
    declaredIn: string;
    /** Where that file sets the name, if one place does. */
    declaredAt?: { line: number; column: number };
    /** `stale` is an exports object that its module goes on to replace. */
    effect: 'throws' | 'undefined' | 'stale';
    /** False where a condition or an unknown call stands in the way. */
    certain: boolean;
    entry: string;
    /** The files whose imports led here. */
    chain: string[];
    /** From the top-level statement down to the read. */
    calls: Place[];
    /** Under `distinct`: how many entries make this read. */
    entries?: number;
  }

  interface Changes {
    added: string[];
    removed: string[];
    /** The files that stayed, and were either named in the call or now lead somewhere else. */
    changed: string[];
  }

  interface WatcherEvents<Live = Trace> {
    /** The first trace is done, and its files are watched. */
    ready: [trace: Live];
    /** The trace has been brought up to date. */
    update: [changes: Changes, trace: Live];
    /** A trace or an update could not run. */
    error: [error: Error];
  }

  interface Watcher<Live = Trace> {
    /** The live trace, once there is one. */
    readonly trace: Live | undefined;
    /** Gives the trace once its files are watched. */
    readonly ready: Promise<Live>;
    on<Event extends keyof WatcherEvents>(
      event: Event,
      listener: (...values: WatcherEvents<Live>[Event]) => void,
    ): this;
    once<Event extends keyof WatcherEvents>(
      event: Event,
      listener: (...values: WatcherEvents<Live>[Event]) => void,
    ): this;
    off<Event extends keyof WatcherEvents>(
      event: Event,
      listener: (...values: WatcherEvents<Live>[Event]) => void,
    ): this;
    /** Stops watching. No event follows. */
    close(): Promise<void>;
  }
}

declare namespace Tree {
  export {
    Tree,
    File,
    Trace,
    Project,
    trace,
    traceSync,
    traceProject,
    traceProjectSync,
    analyze,
    findFiles,
    watch,
    watchProject,
  };
}

export = Tree;
