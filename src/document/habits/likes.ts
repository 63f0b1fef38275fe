/**
 * People copy the item above, or the same key in the next table, and change what differs. These are the entries that a
 * new one could be a copy of: its likes.
 *
 *     test:
 *       steps: [a]   # the nearest like of lint.steps, as `a` is of each of its items
 *     lint:
 */
import { groupBy } from '../basics/values.js';
import { type Collection, type Entry, indexOf, isListItem, isRoot } from '../tree/nodes.js';
import { open } from '../tree/path-node.js';
import { type Name, isItem } from '../tree/spans.js';
import { walk } from '../tree/walk.js';

/** How far to look, so that an edit costs the same in a file of any size. */
const REACH = { siblings: 4, models: 6, namesakes: 32, children: 64, entries: 1500, text: 100_000 };

/** The nearest siblings of the same sort (headers, or not), those above first. */
export function neighbours(entry: Entry): Entry[] {
  const { entries } = entry.parent;
  const index = indexOf(entry);
  const near = [
    ...entries.slice(Math.max(0, index - REACH.siblings), index).reverse(),
    ...entries.slice(index + 1, index + 1 + REACH.siblings),
  ];
  return near.filter((other) => (other.layout === 'section') === (entry.layout === 'section'));
}

/** `b` for `a.b = 1` and for `[[a.b]]`; nothing for a list's item. */
export const keyNameOf = ({ keys }: Entry): Name | undefined => keys.findLast(({ name }) => !isItem(name))?.name;

/** The nearest first: a list's other items, or the same key in the maps that are like its own; then that key anywhere. */
export function* likesOf(entry: Entry): Generator<Entry> {
  if (isRoot(entry)) return;
  const name = keyNameOf(entry);
  const seen = new Set([entry]);
  const isNew = (other: Entry): boolean => !seen.has(other) && !!seen.add(other);
  if (isListItem(entry) || entry.layout === 'section')
    yield* neighbours(entry).filter((other) => keyNameOf(other) === name && isNew(other));
  for (const family of cousinsOf(entry)) {
    const namesakes = family.filter((other) => keyNameOf(other) === name);
    yield* namesakes.slice(0, REACH.siblings).filter(isNew);
  }
  if (typeof name === 'string') yield* namesakesInFile(entry, name).filter(isNew);
}

/** The children of the maps or lists that are like the entry's own, or next to it: the nearest family first. */
export function* cousinsOf({ parent: { owner } }: Entry): Generator<Entry[]> {
  if (!owner || isRoot(owner)) return;
  const seen = new Set<Entry>();
  for (const model of modelsOf(owner)) {
    if (model.kind !== owner.kind || seen.has(model) || !isSmall(model.value + model.body)) continue;
    yield open(model).entries.slice(-REACH.children).reverse();
    if (seen.add(model).size === REACH.models) return;
  }
}

function* modelsOf(holder: Entry): Generator<Entry> {
  yield* likesOf(holder);
  if (holder.kind !== 'list') return yield* neighbours(holder);
  // Under other keys, a list in brackets is typed like another in brackets, wherever that is.
  yield* neighbours(holder).filter(({ layout }) => layout === holder.layout);
  if (holder.layout !== 'inline') return;
  const isBracketed = ({ kind, layout }: Entry): boolean => kind === 'list' && layout === 'inline';
  const lists = onceInTree(holder, modelsOf, () => entriesInFile(holder).filter(isBracketed).slice(0, REACH.models));
  yield* lists.filter((list) => list !== holder && isBracketed(list) && isInTree(list));
}

const isSmall = (text: string): boolean => text.length < REACH.text;

const remembered = new WeakMap<Collection, Map<unknown, unknown>>();

function documentsAround({ parent }: Entry): Collection {
  return parent.owner ? documentsAround(parent.owner) : parent;
}

/** Works something out about the tree that `entry` is in, on first use. Edits made again on a new tree learn it again. */
export function onceInTree<T>(entry: Entry, key: unknown, compute: () => T): T {
  const documents = documentsAround(entry);
  let known = remembered.get(documents);
  if (!known) remembered.set(documents, (known = new Map()));
  if (!known.has(key)) known.set(key, compute());
  return known.get(key) as T;
}

/** The first entries of the file that `entry` is in, as they were when this was first asked. */
export const entriesInFile = (entry: Entry): Entry[] =>
  onceInTree(entry, entriesInFile, () => {
    const entries: Entry[] = [];
    for (const root of documentsAround(entry).entries) {
      for (const other of walk(root, { test: (text) => text !== '' && isSmall(text) })) {
        if (other !== root && other !== entry && entries.push(other) === REACH.entries) return entries;
      }
    }
    return entries;
  });

/** The entries called `name` in the file that `entry` is in, those under a key like its holder's first. */
export function namesakesInFile(entry: Entry, name: string): Entry[] {
  const { file, owner } = entry.parent;
  // For a few new keys, a search of the text is quicker than opening the whole tree.
  const searches = onceInTree(entry, 'searches', () => ({ count: 0 }));
  if (searches.count++ < REACH.namesakes && !file.text.slice(0, REACH.text).includes(name)) return [];
  const byName = onceInTree(entry, namesakesInFile, () => groupBy(entriesInFile(entry), keyNameOf));
  const isElsewhere = (other: Entry): number => Number(!owner || keyNameOf(other.parent.owner!) !== keyNameOf(owner));
  return (byName.get(name) ?? [])
    .slice(0, REACH.namesakes)
    .filter(isInTree)
    .sort((a, b) => isElsewhere(a) - isElsewhere(b));
}

/** Whether no edit has taken it out since. */
export function isInTree(entry: Entry): boolean {
  const { entries, owner } = entry.parent;
  return entries.includes(entry) && (!owner || (owner.children === entry.parent && isInTree(owner)));
}
