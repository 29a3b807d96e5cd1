import type { Diagnostic, Edge, Trace } from '../index';
import type { Finding } from './check';

export type Format = 'json' | 'dot' | 'mermaid' | 'html';

export interface RenderOptions {
  /** The folder that paths are relative to. Default: the working directory. */
  cwd?: string;
  /** Folds files into their folders, this many levels below `cwd`. The page opens so, and can unfold further. */
  depth?: number;
  /** The page's heading. Default: the name of `cwd`. */
  title?: string;
  /** What `check` found. The page marks the broken rules among them. */
  findings?: Finding[];
}

/** What `renderJson` writes. Paths are relative, with forward slashes. */
export interface Graph {
  /** Sorted by path. */
  nodes: GraphNode[];
  /** One for each pair of nodes with an import between them. */
  links: GraphLink[];
  /** The load cycles, as `Trace#cycles` gives them. */
  cycles: { files: string[]; example: string[] }[];
  diagnostics: Diagnostic[];
}

export interface GraphNode {
  /** A file, or a folder that `depth` folded, which ends with a slash. */
  path: string;
  /** Whether it is, or holds, an entry. */
  entry: boolean;
  /** Whether it is, or holds, a file on a load cycle. */
  cycle: boolean;
  /** A file's format. */
  format?: string;
  /** A file's edges in source order, unresolved ones included. */
  edges?: Edge[];
  /** How many files a folder holds. */
  files?: number;
}

export interface GraphLink {
  from: string;
  to: string;
  /** The earliest of its imports: `load`, then `lazy`, then `type`. */
  when: Edge['when'];
  /** How many pairs of files it stands for. */
  count: number;
  /** Whether one of its imports is on a load cycle. */
  cycle: boolean;
}

export const FORMATS: readonly Format[];

/** The format that a file name's extension stands for, if any. */
export function formatOf(file: string): Format | undefined;

/** The graph in the given format. Default: `json`. */
export function render(trace: Trace, options?: RenderOptions & { format?: Format }): string;

/** A {@link Graph} as JSON. */
export function renderJson(trace: Trace, options?: RenderOptions): string;

/** A Graphviz digraph, with a cluster for each folder. */
export function renderDot(trace: Trace, options?: RenderOptions): string;

/** A Mermaid flowchart, with a subgraph for each folder. */
export function renderMermaid(trace: Trace, options?: RenderOptions): string;

/** An interactive page in one file, which needs no network. */
export function renderHtml(trace: Trace, options?: RenderOptions): string;
