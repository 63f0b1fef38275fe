/** Finds an entry again in a document whose lists have gained, lost or reordered items. */
import { EmendError } from '../document/basics/errors.js';
import type { Path } from '../document/basics/types.js';
import { kindOf } from '../document/basics/values.js';
import { type Counterpart, counterparts, listAt } from '../document/editor/counterparts.js';
import type { Editor } from '../document/editor/editor.js';
import { describePath } from '../document/paths/path.js';

/**
 * Where `path` of `before` is in `now`; nothing if it leads through a list item that is gone. Throws if that is in
 * doubt. With `gap`, a last index is a place to insert at.
 */
export function counterpart(before: Editor, now: Editor, path: Path, last: 'item' | 'gap'): Path | undefined {
  const found: (string | number)[] = [];
  for (const [level, key] of path.entries()) {
    if (typeof key === 'string') {
      found.push(key);
      continue;
    }
    const list = path.slice(0, level);
    const isEnd = key >= listAt(before, list).length;
    const items = isEnd ? [] : counterparts(before, list, now, found);
    if (isEnd || (last === 'gap' && level === path.length - 1)) {
      found.push(gapIn(items, key) ?? listAt(now, found).length);
      continue;
    }
    const { index, isSure, by, rivals } = items[key]!;
    // A scalar has no identity but its value.
    if (!isSure && by !== 'equality' && rivals.length < 2 && kindOf(listAt(before, list)[key]) === 'scalar')
      return undefined;
    if (!isSure)
      throw new EmendError('FILE_CHANGED', `it is not clear which item of ${describePath(list)} it is about`);
    if (index === undefined) return undefined;
    found.push(index);
  }
  return found;
}

/** The gap before the same item, or else before the next that is left. The ends stay the ends. */
const gapIn = (items: readonly Counterpart[], index: number): number | undefined =>
  index === 0 && items.length ? 0 : items.slice(index).find((item) => item.index !== undefined)?.index;
