/** Finds an entry again in data whose lists have gained, lost or reordered items. */
import { pairItems } from '../document/editor/reconcile.js';
import type { Path } from '../document/basics/types.js';
import { childOf, entriesOf, equal, fingerprint, isList } from '../document/basics/values.js';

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

function indexesIn(list: unknown[], listNow: unknown[]): (number | undefined)[] {
  if (equal(list, listNow)) return [...list.keys()];
  const paired = pairItems(listNow.map(fingerprint), list.map(fingerprint));
  const taken = new Set(paired.filter((at, index) => at !== undefined && equal(list[index], listNow[at])));
  return list.map((item, index) => {
    if (taken.has(paired[index]) && equal(item, listNow[paired[index]!])) return paired[index];
    // An item that was edited may have moved as well, so any that is left can be it.
    const scores = listNow.map((other, at) => (taken.has(at) ? 0 : likeness(item, other)));
    const best = scores.reduce((most, score) => Math.max(most, score), 0);
    if (best < 0.5) return undefined;
    const at = scores[paired[index] ?? -1] === best ? paired[index]! : scores.indexOf(best);
    const hasCloserClaim = list.some((rival, other) => other > index && likeness(rival, listNow[at]) > best);
    if (hasCloserClaim) return undefined;
    taken.add(at);
    return at;
  });
}

const IDENTITIES = ['id', 'name'];

/** The share of an item's fields that `other` has too. A name or an id that both have settles it. */
function likeness(item: unknown, other: unknown): number {
  const fields = entriesOf(item);
  if (!fields.length) return 0;
  const share = fields.filter(([key, value]) => equal(value, childOf(other, key))).length / fields.length;
  const identity = IDENTITIES.find((key) => childOf(item, key) !== undefined && childOf(other, key) !== undefined);
  if (!identity) return share;
  const isNamesake = equal(childOf(item, identity), childOf(other, identity));
  return isNamesake ? 1 + share : 0;
}
