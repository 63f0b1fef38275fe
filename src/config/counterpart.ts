/** Finds an entry again in data whose lists have gained, lost or reordered items. */
import type { Path } from '../document/basics/types.js';
import { childOf, isList } from '../document/basics/values.js';
import { pairItems } from '../document/matching/pair-items.js';

/**
 * Where `path` of the data `before` is in `now`; nothing if it leads through a list item that is gone.
 * With `gap`, a last index is a place to insert at.
 */
export function counterpart(before: unknown, now: unknown, path: Path, last: 'item' | 'gap'): Path | undefined {
  const found: (string | number)[] = [];
  for (const [level, key] of path.entries()) {
    const [list, listNow] = [isList(before) ? before : [], isList(now) ? now : []];
    const isGap = (last === 'gap' && level === path.length - 1) || key === list.length;
    const keyNow = typeof key === 'string' ? key : isGap ? gapIn(list, listNow, key) : indexesIn(list, listNow)[key];
    if (keyNow === undefined) return undefined;
    found.push(keyNow);
    [before, now] = [childOf(before, key), childOf(now, keyNow)];
  }
  return found;
}

/** The gap before the same item as in `list`, or else before the next that is left. The ends stay the ends. */
function gapIn(list: unknown[], listNow: unknown[], index: number): number {
  if (index === 0 && list.length > 0) return 0;
  const following = indexesIn(list, listNow).slice(index);
  return following.find((indexNow) => indexNow !== undefined) ?? listNow.length;
}

const indexesIn = (list: unknown[], listNow: unknown[]): (number | undefined)[] =>
  pairItems(listNow, list).map((pair) => (pair?.isSure || pair?.by === 'equality' ? pair.index : undefined));
