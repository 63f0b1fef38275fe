/** Where a blank line or a heading parts two entries, a new one between them joins the group that it starts like. */
import { entriesOf } from '../basics/values.js';
import { type Entry, isListItem, previousOf } from '../tree/nodes.js';
import { open } from '../tree/path-node.js';

/** A key, or what an item is known by: its text, or that of its first field. */
function labelOf(entry: Entry): string {
  if (!isListItem(entry)) return String(entry.keys[0]!.name);
  let first = entry;
  while (first.kind !== 'scalar' && open(first).entries.length) first = open(first).entries[0]!;
  return first.value;
}

function labelOfValue(value: unknown): string {
  const [first] = entriesOf(value);
  return typeof value === 'string' ? value : first ? labelOfValue(first[1]) : '';
}

const wordsOf = (label: string): string[] => label.match(/\p{Lu}?\p{Ll}+|\p{Lu}+|\d+/gu) ?? [];

function wordsInCommon(a: readonly string[], b: readonly string[]): number {
  const at = a.findIndex((word, index) => word !== b[index]);
  return at < 0 ? a.length : at;
}

/** `web_host` goes with `web_port` below, and not with `db_host` above. `keyOrItem` is the new key, or the new item's value. */
export function belongsWithNext(keyOrItem: unknown, previous: Entry, next: Entry): boolean {
  if (!next.before || next.layout !== 'inline' || previousOf(next) !== previous) return false;
  const words = wordsOf(labelOfValue(keyOrItem));
  return wordsInCommon(words, wordsOf(labelOf(next))) > wordsInCommon(words, wordsOf(labelOf(previous)));
}
