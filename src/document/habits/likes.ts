/**
 * People copy the item above, or the same key in the next table, and change what differs. These are the entries that a
 * new one could be a copy of: its likes.
 *
 *     test:
 *       steps: [a]   # the nearest like of lint.steps, as `a` is of each of its items
 *     lint:
 */
import { type Entry, indexOf, isListItem, isRoot } from '../tree/nodes.js';
import { open } from '../tree/path-node.js';
import { entriesInFile, isInTree, isSmall, keyNameOf, namesakesInFile, onceInTree } from './whole-file.js';

/** How far to look, so that an edit costs the same in a file of any size. */
const REACH = { siblings: 4, models: 6, children: 64 };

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

/** The keys of a map, or those that a new one is about to get. */
function keysIn(entry: Entry): readonly unknown[] {
  if (entry.kind !== 'map' || !isSmall(entry.value + entry.body)) return [];
  return (
    entry.history.newKeys ??
    open(entry)
      .entries.slice(0, REACH.children)
      .map(({ keys }) => keys[0]!.name)
  );
}

/** The maps first that have most of their keys in common with `entry`, from a share of `least` on. Equals keep their order. */
export function byLikeness(entry: Entry, others: Entry[], least = 0): Entry[] {
  const own = entry.history.newKeys || entry.children ? keysIn(entry) : [];
  if (!own.length) return least ? [] : others;
  const likenessOf = (keys: readonly unknown[]): number =>
    keys.filter((key) => own.includes(key)).length / Math.max(own.length, keys.length);
  return others
    .map((other) => ({ other, likeness: likenessOf(keysIn(other)) }))
    .filter(({ likeness }) => likeness >= least)
    .sort((a, b) => b.likeness - a.likeness)
    .map(({ other }) => other);
}

/** The likeliest first: a list's other items, or the same key in the maps that are like its own; then that key anywhere. */
export function* likesOf(entry: Entry): Generator<Entry> {
  if (isRoot(entry)) return;
  const name = keyNameOf(entry);
  const seen = new Set([entry]);
  const isNew = (other: Entry): boolean => !seen.has(other) && !!seen.add(other);
  if (isListItem(entry) || entry.layout === 'section')
    yield* byLikeness(entry, neighbours(entry)).filter((other) => keyNameOf(other) === name && isNew(other));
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
  if (holder.kind !== 'list') return yield* byLikeness(holder, neighbours(holder));
  // Under other keys, a list in brackets is typed like another in brackets, wherever that is.
  yield* neighbours(holder).filter(({ layout }) => layout === holder.layout);
  if (holder.layout !== 'inline') return;
  const isBracketed = ({ kind, layout }: Entry): boolean => kind === 'list' && layout === 'inline';
  const lists = onceInTree(holder, modelsOf, () => entriesInFile(holder).filter(isBracketed).slice(0, REACH.models));
  yield* lists.filter((list) => list !== holder && isBracketed(list) && isInTree(list));
}
