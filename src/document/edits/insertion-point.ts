import { type Collection, type Key, depthOf, indexOf, isDirect } from '../tree/nodes.js';
import { type PathNode, open } from '../tree/path-node.js';
import type { KeyText } from '../tree/spans.js';

/**
 * How a new map or list is written:
 * - `value`: after its key, in brackets or as a block;
 * - `section`: under a header of its own;
 * - `dotted`, `implied`: not at all, but as a part of its children's keys or headers.
 */
export type Form = 'value' | 'section' | 'dotted' | 'implied';

/** Where among its siblings a new entry is wanted. */
export interface Neighbours {
  before?: PathNode | undefined;
  after?: PathNode | undefined;
  /** Whether those are only its neighbours in the data, and say nothing of the comments between them. */
  isLoose?: boolean | undefined;
  /** Whether it is to join the group that `before` starts, and so goes below any title of that. */
  joinsGroup?: boolean | undefined;
  /** The form of the new map or list that holds it, or the one that is asked for. */
  within?: Form | undefined;
  /** Whether a new map or list is to have a line for each entry, if that is known. */
  takesLines?: boolean | undefined;
  /** The exact point, for a format that has chosen it already. */
  point?: InsertionPoint | undefined;
}

/** Where in the tree a new entry goes. */
export interface InsertionPoint {
  collection: Collection;
  index: number;
  /** The keys that lead from the collection to the entry's parent. */
  prefix: readonly KeyText[];
  /**
   * Which side of the free lines at `index` it takes: right `after` the entry above or right `before` the one below.
   * `last` is `after` for an entry that is added to its parent, and `end` is below the free lines.
   */
  side: 'after' | 'before' | 'last' | 'end';
  /** Overrides `side`: this many of the blocks there stay above it. */
  blocks?: number;
  /** Whether the caller named a neighbour, so that a commented-out twin is no better point. */
  isChosen?: boolean;
  joinsGroup?: boolean | undefined;
  /** The pairs of markers that the entry may stay inside, such as those that a moved one was in. */
  formerPairs?: readonly string[] | undefined;
  /** Whether `index` decides what the file means. */
  isExact?: boolean;
}

/** Next to a sibling's entry, spelling the way to their parent as that does. */
export function pointBeside(key: Key, side: 'after' | 'before'): InsertionPoint {
  const { entry } = key;
  const index = indexOf(entry) + (side === 'after' ? 1 : 0);
  return { collection: entry.parent, index, prefix: entry.keys.slice(0, depthOf(key)), side };
}

/** After the last child that `key` defines. */
export function pointWithin(key: Key): InsertionPoint {
  if (!isDirect(key)) return pointBeside(key.entry.keys[depthOf(key) + 1]!, 'after');
  const collection = open(key.entry);
  return { collection, index: collection.entries.length, prefix: [], side: 'last' };
}

export function defaultPoint(parent: PathNode, { before, after, point }: Neighbours): InsertionPoint {
  if (point) return point;
  if (after) return pointBeside(after.keys.at(-1)!, 'after');
  if (before) return pointBeside(before.keys[0]!, 'before');
  const keys = parent.liveKeys;
  return pointWithin(
    keys.findLast((key) => isDirect(key) && parent.kind === 'map' && key.entry.kind === 'map') ?? keys.at(-1)!,
  );
}
