// What src/binding exports. Records cross as JSON text, and files as their numbers.

export * from './native-names';
export * from './native-rules';

export interface Graph {
  copy(): Graph;
  extend(count: number, pairs: Uint32Array): void;
  links(): Uint32Array;
  restore(rows: Uint32Array): void;
  hasLink(parent: number, child: number): boolean;
  unlink(parent: number, child: number): void;
  unlinkAll(file: number, down: boolean): void;
  removeFile(file: number): void;
  neighbours(file: number, down: boolean): Uint32Array;
  linkedByHand(file: number): Uint32Array;
  adjacency(down: boolean): Uint32Array;
  descendants(file: number, down: boolean): Uint32Array;
  affected(files: Uint32Array): Uint32Array;
  isSource(file: number): boolean;
  sources(): Uint32Array;
  topological(): Uint32Array;
  loadOrder(entries: Uint32Array, dictated: Uint32Array, lazy: boolean): Uint32Array;
  cycles(whens: number): string;
  cut(files: Uint32Array, whens: number, efforts: Uint32Array): Uint32Array;
  shortestChain(roots: Uint32Array, goal: number): Uint32Array;
  prune(roots: Uint32Array): Uint32Array;
  removeCycles(entries: Uint32Array): void;
}

/** What a Trace asks of its findings, whether they are fresh or were saved. */
export interface Findings {
  edges(id: number): string;
  bindings(id: number): string;
  diagnostics(): string;
  dictatedOrder(): Uint32Array;
  settle(graph: Graph, readsNames: boolean): void;
  exactGraph(graph: Graph): Graph | null;
  importersOf(paths: string[]): Uint32Array;
  governedBy(paths: string[]): Uint32Array;
  inputs(): string;
}

export const Snapshot: abstract new () => Snapshot;
export interface Snapshot extends Findings {
  paths(): string;
  path(id: number): string;
  numbersOf(paths: string[]): Uint32Array;
  entryCount(): number;
  graph(): Graph;
  labels(id: number): [format: string, name?: string];
  hasFilesOf(earlier: Snapshot): boolean;
  numbersIn(earlier: Snapshot): Uint32Array;
  reanalysedSince(earlier: Snapshot): Uint32Array;
  rewiredSince(earlier: Snapshot): Uint32Array;
}

export interface Tracer {
  advance(): Promise<void>;
  advanceSync(): void;
  outcome(): string | Snapshot;
  answer(answers: boolean[][]): void;
  invalidate(paths: string[]): string[];
  progress(): [done: number, found: number];
  abort(): void;
}

/** What has been seen of the disk so far. */
export class Disk {}

export class Filespecs {
  constructor(rule: string);
  matches(name: string, answers: boolean[]): boolean;
}

/** Each answer is JSON: the result, and the problems met on the way to it. */
export class UizeCatalog {
  static open(settings: string, cwd: string): UizeCatalog;
  supply(name: string, code: string): void;
  definition(name: string): string;
  direct(name: string): string;
  trace(roots: string[], excluded: string[]): string;
}

export type ProjectList =
  | 'roots'
  | 'diagnostics'
  | 'folders'
  | 'testSetUp'
  | 'unusedFiles'
  | 'unusedExports'
  | 'unusedPackages'
  | 'unlistedPackages';
export function projectList(snapshot: Snapshot, name: ProjectList): string;
export function testsAfter(snapshot: Snapshot, affected: Uint32Array): Uint32Array;
export function governsByName(path: string): boolean;

export function uizeDefinition(code: string): string;
export function qooxdooClassInfo(snapshot: Snapshot, name: string): string;
export function qooxdooBoot(snapshot: Snapshot): string;
export function listPackages(disk: Disk, folders: string[], suffix: string): { next(): string };
export function convertModule(source: string, path: string, options: string): string;
export function convertedModules(snapshot: Snapshot): [path: string, code: string][];
export function easyImports(snapshot: Snapshot, files: Uint32Array, groups: Uint32Array): string;
export function createGraph(): Graph;
export function createTracer(entries: string[], options: string, disk?: Disk): Tracer;
export function analyze(source: string | Uint8Array, path: string | undefined, options: string): string;
export function findFiles(patterns: string[], cwd: string): string[];
export function startThreads(): void;
export function readJson(path: string): string;
export function readText(path: string): string;
export function decode(bytes: Uint8Array): string;
