import type { Entry } from './nodes.js';
import { open } from './path-node.js';

/** Tells by its text whether a value is worth opening. */
export type Hint = Pick<RegExp, 'test'>;

/** `entry` and all inside it, in the file's order. Unopened values are entered only where `hint` matches their text. */
export function* walk(entry: Entry, hint: Hint): Generator<Entry> {
  yield entry;
  if (entry.kind === 'scalar' || !(entry.children || hint.test(entry.value) || hint.test(entry.body))) return;
  for (const child of [...open(entry).entries]) yield* walk(child, hint);
}
