import type { EarlyRead, Edge } from '../../../index';

export type When = Edge['when'];

/** What the page is given. Files are referred to by their place in `files`. */
export interface Data {
  depth?: number;
  files: FileData[];
  links: [from: number, to: number, when: When, marks: number, line: number][];
  cycles: {
    files: number[];
    example: number[];
    cut?: (Omit<Cut, 'link'> & { from: number; to: number })[];
    isRead?: boolean;
    reads?: Read<number, number>[];
  }[];
  violations?: (Omit<Violation, 'from' | 'link'> & { from: number; to?: number })[];
  problems: Problem[];
}

export interface FileData {
  path: string;
  format?: string;
  entry: boolean;
  /** Why it is an entry of a project. */
  reason?: string;
  unused?: boolean;
  /** Whether it reads a name too early. */
  early?: boolean;
  /** Whether it breaks a rule. */
  broken?: boolean;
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
  unused: boolean;
  early: boolean;
  broken: boolean;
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
  cut: Cut[];
  /** Whether early reads could be looked for. */
  isRead: boolean;
  reads: Read[];
}

export interface Cut {
  link: Link;
  line?: number;
  hint?: string;
}

export interface Read<File = Node, Step = Link> extends Pick<EarlyRead, 'name' | 'line' | 'effect' | 'certain'> {
  file: File;
  declaredIn: File;
  chain: Step[];
  calls: { file: File; line: number }[];
}

export interface Violation {
  rule: string;
  severity: 'error' | 'warning' | 'info';
  message: string;
  comment?: string;
  from: Node;
  line?: number;
  /** Absent if the rule is about a file, or about what is not in the graph. */
  link?: Link;
}

/** Where the side panel can lead. */
export interface Actions {
  file(file: Node): void;
  path(from: Node, to: Node): void;
  cycle(cycle: Cycle): void;
  cut(cut: Cut, cycle: Cycle): void;
  read(read: Read, cycle: Cycle): void;
  rule(violations: Violation[]): void;
  unused(): void;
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
  /** The links round the subject, by their distance from it. */
  steps?: Steps;
  showsCut?: boolean;
}

export interface Steps {
  needs: Link[][];
  neededBy: Link[][];
}
