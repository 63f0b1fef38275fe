import { firstIndex, orderOf, sortedIndex } from '../basics/sequence.js';
import type { Path, Placement } from '../basics/types.js';
import { sortedRun } from '../blocks/enclosure.js';
import { keepsSorted } from '../blocks/markers.js';
import { blocksBefore } from '../blocks/read-blocks.js';
import { belongsWithNext } from '../habits/grouping.js';
import { type Entry, previousOf } from '../tree/nodes.js';
import type { PathNode } from '../tree/path-node.js';
import { newItem } from '../tree/spans.js';
import type { Neighbours } from './insertion-point.js';
import type { Context } from './syntax.js';
import { addChild, nameOf } from './write.js';

/** `value` inside the maps and lists that `path` names. */
export const nest = (path: Path, value: unknown): unknown =>
  path.reduceRight((inner, key) => (typeof key === 'number' ? [inner] : { [key]: inner }), value);

/** The deepest node above `path` that exists, and the way from there. */
export function parentFor(root: PathNode, path: Path): [PathNode, Path] {
  const [parent, rest] = root.nearest(path.slice(0, -1));
  return [parent, [...rest, path.at(-1)!]];
}

export function neighboursIn(
  parent: PathNode,
  key: string | number,
  placement: Placement,
  value?: unknown,
): Neighbours {
  const { before, after, position } = placement;
  if (typeof key === 'number') {
    const [above, below] = [key ? parent.child(key - 1) : undefined, parent.child(key)];
    if (!above || (position === 'sorted' && below && !sortedRun(above.first))) return { before: below };
    const joinsNext = below && position !== 'sorted' && belongsWithNext(value, above.first, below.first);
    return joinsNext ? { before: below, isLoose: true } : { after: above, isLoose: !below };
  }
  // A default goes above the optional override that has been waiting for one.
  if (parent.child(key)) return { before: parent.child(key) };
  const [next, previous] = [before, after].map((name) => (name === undefined ? undefined : parent.child(name)));
  if (!next && !previous && position === 'first') return { before: parent.children[0] };
  if (!next && !previous && position === 'sorted') return sortedAmongAll(parent, key);
  const beside = keepsSorted(parent.entry.parent.file) ? (previous ?? next ?? parent.children.at(-1)) : undefined;
  const run = beside && sortedRun(beside.first);
  if (!run && previous && next && belongsWithNext(key, previous.keys.at(-1)!.entry, next.first))
    return { before: next, joinsGroup: true };
  if (!run) return { before: next, after: previous };
  return sortedNeighbours(
    parent.children.filter((child) => run.includes(child.first)),
    key,
  );
}

/** A directive above a dash may be about the key on the dash's line, which therefore stays there. */
function belowDirective({ entry, kind }: PathNode, near: Neighbours): Neighbours {
  const { before, after } = near;
  const takesDash = kind === 'map' && entry.layout === 'compact' && before && !after && !previousOf(before.first);
  return takesDash && blocksBefore(entry).at(-1)?.kind === 'directive' ? { after: before } : near;
}

/** A map's keys while they are in order, with the latest that was put among them. */
interface SortedKeys {
  names: string[];
  isAfter: (a: string, b: string) => boolean;
  version: number;
  latest: number;
}

/** When keys are added one after another, the map is known to be in order, and need not be read again. */
function sortedAmongAll(parent: PathNode, key: string): Neighbours {
  const known = parent.entry.parent.file.once(sortedAmongAll, () => new WeakMap<PathNode, SortedKeys>());
  let sorted = known.get(parent);
  const entryAt = (index: number): Entry | undefined => parent.child(sorted!.names[index] ?? newItem())?.first;
  const latest = sorted?.version === parent.version - 1 ? entryAt(sorted.latest) : undefined;
  if (!latest || previousOf(latest) !== entryAt(sorted!.latest - 1)) {
    const { children } = parent;
    const names = children.map(({ name }) => String(name));
    const { isAfter, isStrict } = orderOf(names);
    if (!isStrict) return sortedNeighbours(children, key);
    sorted = { names, isAfter, version: 0, latest: 0 };
  }
  const { names, isAfter } = sorted!;
  const index = firstIndex(names, (name) => isAfter(name, key));
  const near = index ? { after: parent.child(names[index - 1]!) } : { before: parent.child(names[0]!) };
  names.splice(index, 0, key);
  known.set(parent, { names, isAfter, version: parent.version, latest: index });
  return near;
}

function sortedNeighbours(siblings: readonly PathNode[], key: string): Neighbours {
  const index = sortedIndex(
    siblings.map(({ name }) => String(name)),
    key,
  );
  return index ? { after: siblings[index - 1] } : { before: siblings[0] };
}

/** Adds an entry, with any parents that it lacks. In a list, it goes before the item that has its index. */
export function add(root: PathNode, path: Path, value: unknown, placement: Placement, context: Context): void {
  const [parent, [key, ...rest]] = parentFor(root, path);
  const nested = nest(rest, value);
  if (context.nesting.accommodate?.(parent, nested, context)) return add(root, path, value, placement, context);
  addChild(
    parent,
    [nameOf(key!)],
    nested,
    belowDirective(parent, neighboursIn(parent, key!, placement, nested)),
    context,
  );
}
