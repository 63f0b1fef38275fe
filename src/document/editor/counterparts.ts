/** The items of a list in two versions of a document, as the matcher pairs them. */
import { markKey } from '../basics/marks.js';
import type { Path } from '../basics/types.js';
import { commentText } from '../blocks/words.js';
import { type Pairing, type Remarks, pairItems, unaccounted } from '../matching/pair-items.js';
import { commentsWithin } from './comments.js';
import type { Editor } from './editor.js';

/** What became of an earlier item. */
export interface Counterpart extends Omit<Pairing, 'index' | 'by'> {
  /** Its index in the later list; missing if it is gone. */
  index: number | undefined;
  by?: Pairing['by'];
}

export const listAt = (editor: Editor, path: Path): readonly unknown[] => editor.itemsAt(path) ?? [];

const remarksAt = (editor: Editor, path: Path): string =>
  [...commentsWithin(editor, path).map(commentText), ...editor.marksAt(path).map(markKey)].join('\n');

/** For each item of the list at `path` in `before`, where it is in the list at `pathNow` in `now`. */
export function counterparts(before: Editor, path: Path, now: Editor, pathNow: Path): Counterpart[] {
  // The matcher takes an item's first field for its name, so it needs them in the file's order.
  const old = before.snapshot(path, false, listAt(before, path)) as unknown[];
  return fatesOf(old, listAt(now, pathNow), [
    (index) => remarksAt(before, [...path, index]),
    (index) => remarksAt(now, [...pathNow, index]),
  ]);
}

/** For each document of a stream, its index in a later one of as many; nothing if they were reordered beyond telling. */
export function documentOrder(before: readonly Editor[], now: readonly Editor[]): number[] | undefined {
  const stay = before.map((_, at) => at);
  if (before.length < 2) return stay;
  const fates = fatesOf(
    before.map((one) => one.snapshot([])),
    now.map((one) => one.data),
    [(index) => remarksAt(before[index]!, []), (index) => remarksAt(now[index]!, [])],
  );
  if (fates.every(({ index }, at) => (index ?? at) === at)) return stay;
  return fates.every(({ index, isSure }) => isSure && index !== undefined)
    ? fates.map(({ index }) => index!)
    : undefined;
}

function fatesOf(old: readonly unknown[], next: readonly unknown[], remarks: Remarks): Counterpart[] {
  const pairs = pairItems(old, next, undefined, remarks);
  const found = old.map((): Counterpart => ({ index: undefined, isSure: true, rivals: [] }));
  for (const index of unaccounted(old, next, pairs)) found[index]!.isSure = false;
  pairs.forEach((pair, index) => pair && (found[pair.index] = { ...pair, index }));
  // One that seems gone may be the one that was taken for another.
  for (const rivals of new Set(pairs.map((pair) => pair?.rivals ?? []))) {
    for (const index of rivals)
      if (found[index]!.index === undefined) Object.assign(found[index]!, { isSure: false, rivals });
  }
  return found;
}
