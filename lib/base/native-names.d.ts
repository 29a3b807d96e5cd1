// What src/binding/names.rs exports.
import type { Snapshot } from './native-types';

export function earlyReads(snapshot: Snapshot, entries: Uint32Array, doubted: Uint32Array, distinct: boolean): string;
export function affectedByName(snapshot: Snapshot, changed: Uint32Array): Uint32Array;
export function chainOfNames(snapshot: Snapshot, roots: Uint32Array, changed: Uint32Array): string;
export function hasLostEffects(path: string, earlier: string): boolean;
