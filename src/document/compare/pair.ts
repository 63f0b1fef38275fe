/** Pairs the settings of two documents that have stayed where they were. */
import { equal, isList } from '../basics/values.js';
import { pairItems } from '../matching/pair-items.js';
import { samePath } from '../paths/path.js';
import { type Move, pathAfter } from '../paths/relocation.js';
import { holdsKeys } from './evidence.js';
import type { Setting } from './setting.js';

/** In `log: app.log` and `log: { file: app.log }`, the old `log` may well be the new `log.file`. */
function changesKind(old: Setting, next: Setting): boolean {
  const isPlain = (one: Setting): boolean => !one.isTable && one.value !== null;
  return old.isLive && next.isLive && ((holdsKeys(old) && isPlain(next)) || (isPlain(old) && holdsKeys(next)));
}

/** Pairs two settings, and all inside them: keys by name, and items as the matcher does. */
export function pair(old: Setting, next: Setting): void {
  [old.counterpart, next.counterpart] = [next, old];
  old.isSame = next.isSame = !old.isDetailed && !next.isDetailed && equal(old.value, next.value);
  if (old.isSame || !old.children.length || !next.children.length) return;
  const [items, newItems] = [old, next].map((one) => one.isLive && one.value);
  if (isList(items) && isList(newItems)) {
    // The matcher takes an item's first field for its name, so it needs them in the file's order.
    const pairs = equal(items, newItems) ? undefined : pairItems(old.editor.snapshot(old.path) as unknown[], newItems);
    next.children.forEach((item, index) => {
      const twin = old.children[pairs ? (pairs[index]?.index ?? -1) : index];
      if (twin && !twin.counterpart && !item.counterpart) pair(twin, item);
    });
  } else {
    for (const child of next.children) {
      const twin = old.child(child.key);
      if (twin && !twin.counterpart && !child.counterpart && !changesKind(twin, child)) pair(twin, child);
    }
  }
}

/** Pairs the keys that `moves` have taken elsewhere, the innermost first. */
export function pairMoved(old: Setting, newRoot: Setting, moves: readonly Move[]): void {
  const home = pathAfter(old.path, moves);
  for (const child of old.children) {
    pairMoved(child, newRoot, moves);
    const path = typeof child.key === 'string' ? pathAfter(child.path, moves) : undefined;
    const twin = path && !(home && samePath(path, [...home, child.key])) ? newRoot.at(path) : undefined;
    if (!twin || twin.counterpart) continue;
    child.evidence = twin.evidence = { clues: [], isSure: true };
    pair(child, twin);
  }
}

/** Pairs those that kept their key and changed their kind, unless one of them has been found elsewhere. */
export function pairRest(next: Setting): void {
  for (const child of next.isSame ? [] : next.children) {
    const twin = typeof child.key === 'string' ? next.counterpart?.child(child.key) : undefined;
    if (twin && !twin.counterpart && !child.counterpart) pair(twin, child);
    pairRest(child);
  }
}
