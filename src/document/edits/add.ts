import type { Report } from './syntax.js';
import type { Place } from '../tree/place.js';
import type { Path, Placement } from '../basics/types.js';
import type { Position } from './site.js';
import { addChild, nameOf, syntaxOf } from './write.js';

/** `value` inside the maps and lists that `path` names. */
export const nest = (path: Path, value: unknown): unknown =>
  path.reduceRight((inner, key) => (typeof key === 'number' ? [inner] : { [key]: inner }), value);

/** The deepest place above `path` that exists, and the way from there. */
export function parentFor(root: Place, path: Path): [Place, Path] {
  const [parent, rest] = root.nearest(path.slice(0, -1));
  return [parent, [...rest, path.at(-1)!]];
}

export function positionIn(parent: Place, key: string | number, { before, after }: Placement): Position {
  if (typeof key === 'number') return key ? { after: parent.child(key - 1) } : { before: parent.child(0) };
  // A default goes above the optional override that has been waiting for one.
  if (parent.child(key)) return { before: parent.child(key) };
  return {
    before: before === undefined ? undefined : parent.child(before),
    after: after === undefined ? undefined : parent.child(after),
  };
}

/** Adds an entry, with any parents that it lacks. In a list, it goes before the item that has its index. */
export function add(root: Place, path: Path, value: unknown, placement: Placement, report: Report): void {
  const [parent, [key, ...rest]] = parentFor(root, path);
  const nested = nest(rest, value);
  if (syntaxOf(root).accommodate?.(parent, nested, report)) return add(root, path, value, placement, report);
  addChild(parent, [nameOf(key!)], nested, positionIn(parent, key!, placement), report);
}
