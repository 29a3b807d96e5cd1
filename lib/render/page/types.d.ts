import type { Edge } from '../../../index';

export type When = Edge['when'];

/** What the page is given. Files are referred to by their place in `files`. */
export interface Data {
  depth?: number;
  files: FileData[];
  links: [from: number, to: number, when: When, cycle: 0 | 1, line: number][];
  cycles: { files: number[]; example: number[] }[];
  problems: Problem[];
}

export interface FileData {
  path: string;
  format?: string;
  entry: boolean;
  /** Its imports of what is not in the graph. */
  outside: { specifier: string; state: Edge['state']; line?: number }[];
}

export interface Problem {
  path: string;
  severity: 'error' | 'warning';
  message: string;
  line?: number;
}

/** A file or a folder. A folder has the marks of all that it holds. */
export interface Node {
  name: string;
  path: string;
  parent?: Node;
  children: Node[];
  /** Only on a file. */
  data?: FileData;
  /** The files in it, or just itself. */
  files: Node[];
  entry: boolean;
  cycle: boolean;
  problem: boolean;
  open: boolean;
}

export type Link = import('../links').Link<Node> & { line?: number };

/** A link, and which of its ends is drawn above the other. */
export interface Flow {
  link: Link;
  upper: Node;
  lower: Node;
  isUpward: boolean;
}

export interface Cycle {
  files: Node[];
  /** The links of an example, which end where they began. */
  chain: Link[];
}

export interface Point {
  x: number;
  y: number;
}

export interface Box extends Point {
  width: number;
  height: number;
  /** Whether other boxes stand close above and below it, so that arrows should come from the side. */
  inColumn?: boolean;
}

export type Sizes = Map<Node, { width: number; height: number }>;

export interface Layout {
  width: number;
  height: number;
  /** Each folder comes before what it holds. */
  boxes: Map<Node, Box>;
  /** The points are a start, then three for each cubic curve. */
  arrows: { link: Link; points: Point[] }[];
  /** Whether some arrows are left out to keep the rest readable. */
  thinned: boolean;
  /** Whether its boxes widen to fill a frame that is wider than they need. */
  stretches?: boolean;
}

/** Places a folder's children, given their sizes and the links between them. */
export type Arranger = (folder: Node, sizes: Sizes, links: Link[]) => Layout;

/** What the picture brings forward. */
export interface Focus {
  subject?: Node;
  files?: Node[];
  links?: Link[];
}
