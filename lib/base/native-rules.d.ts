// What src/binding/rules.rs exports.
import type { Snapshot } from './native-types';

/** For each rule, a list of violations, as JSON. */
export function judge(snapshot: Snapshot, starts: Uint32Array, rules: string): string;
