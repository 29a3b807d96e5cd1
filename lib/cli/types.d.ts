import type { Diagnostic } from '../../index';

export interface Flag {
  /** One line for `--help`. */
  about: string;
  /** What the flag takes, as `--help` shows it. A flag without it is a switch. */
  value?: string;
  /** The only values allowed. */
  choices?: readonly string[];
  /**
   * `repeat`: once for each value. `commas`: also as `a,b`. `globs`: also as the words that a shell makes of a glob.
   * `rest`: every word up to the next flag.
   */
  list?: 'repeat' | 'commas' | 'globs' | 'rest';
  short?: string;
}

export type Flags = Record<string, Flag>;

/** What the user typed. */
export interface Call {
  /** The words that are neither the command nor part of a flag. */
  operands: string[];
  /** By long name: `true` for a switch, an array for a list, and otherwise a string. */
  // biome-ignore lint/suspicious/noExplicitAny: each command declares its own flags
  flags: Record<string, any>;
}

/** A module of `commands/`. */
export interface Command {
  /** Its own flags. Every command also takes the common ones of `arguments.js`. */
  flags?: Flags;
  /** Whether it also takes the flags of `settings.js`, and `--watch`. */
  traces?: boolean;
  /** Gives the exit code, usually that of `report`. An error with a `code` is printed, and exits with 2. */
  run(call: Call): Promise<number> | number;
}

export type LoadCommand = (name: string) => Command;

/** What a command found. `report` prints it. */
export interface Answer {
  /** What `--json` prints. */
  json?: unknown;
  /** What is printed otherwise. Users' text in it has been through `printable` or `shown`. */
  lines?: string[];
  /** In place of both: absolute paths, to print one a line or as a JSON array. */
  files?: string[];
  /** In place of both: a document, to print as it stands. */
  text?: string;
  /** Printed on stderr. An error among them makes the exit code 1. */
  diagnostics?: readonly Diagnostic[];
  /** A remark for people, printed on stderr. */
  note?: string;
  /** Makes the exit code 1. */
  failed?: boolean;
}
