/** Pairs the settings of two documents that have stayed where they were. */
import { equal, isList } from '../basics/values.js';
import { pairItems } from '../matching/pair-items.js';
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
  if (!old.children.length || !next.children.length) return;
  const [items, newItems] = [old, next].map((one) => one.isLive && one.value);
  if (isList(items) && isList(newItems)) {
    // The matcher takes an item's first field for its name, so it needs them in the file's order.
    const pairs = equal(items, newItems) ? undefined : pairItems(old.editor.snapshot(old.path) as unknown[], newItems);
    next.children.forEach((item, index) => {
      const twin = old.children[pairs ? (pairs[index]?.index ?? -1) : index];
      if (twin) pair(twin, item);
    });
  } else {
    for (const child of next.children) {
      const twin = old.child(child.key);
      if (twin && !twin.counterpart && !child.counterpart && !changesKind(twin, child)) pair(twin, child);
    }
  }
}

/** Pairs those that kept their key and changed their kind, unless one of them has been found elsewhere. */
export function pairRest(next: Setting): void {
  for (const child of next.children) {
    const twin = typeof child.key === 'string' ? next.counterpart?.child(child.key) : undefined;
    if (twin && !twin.counterpart && !child.counterpart) pair(twin, child);
    pairRest(child);
  }
}
