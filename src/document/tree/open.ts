import { cutCollection } from './cut.js';
import type { Collection, Entry } from './nodes.js';

/** The children of a map or list. They are cut from its text on first use, so an edit pays only for its own path. */
export function open(entry: Entry): Collection {
  if (entry.children) return entry.children;

  const field = entry.layout === 'inline' ? 'value' : 'body';
  const text = entry[field];
  const isEmpty = /^(?:\{\}|\[\]|)$/.test(text);
  entry.children = cutCollection(text, isEmpty ? [] : entry.parent.file.grammar.outline(text, entry.layout), entry);
  entry[field] = '';
  return entry.children;
}

/** `entry` and all inside it, in the file's order. Unopened values are entered only where `hint` matches their text. */
export function* walk(entry: Entry, hint: RegExp): Generator<Entry> {
  yield entry;
  if (entry.kind === 'scalar' || !(entry.children || hint.test(entry.value) || hint.test(entry.body))) return;
  for (const child of [...open(entry).entries]) yield* walk(child, hint);
}
