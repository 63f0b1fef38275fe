/** Makes one entry of a document as another document has it. */
import type { Path, Placement } from '../basics/types.js';
import { entriesOf } from '../basics/values.js';
import { commentsWithin, ownComment } from '../editor/comments.js';
import type { Editor } from '../editor/editor.js';
import { reconcile } from '../editor/reconcile.js';
import { commentsAt } from '../edits/comments.js';
import { Fragment } from '../edits/fragment.js';
import { type Key, endsLine } from '../tree/nodes.js';
import type { PathNode } from '../tree/path-node.js';
import { printEntry } from '../tree/print.js';

/** Beside the nearest neighbour that both files have. */
export function beside(mine: Editor, parent: Path, keys: readonly string[], index: number): Placement {
  const isPresent = (key: string): boolean => mine.has([...parent, key]);
  for (let at = index - 1; at >= 0; at--) if (isPresent(keys[at]!)) return { after: keys[at] };
  return { before: keys.slice(index + 1).find(isPresent) };
}

/** Takes over the value that `source` has at `sourcePath`; a scalar comes with its spelling. */
export function follow(mine: Editor, path: Path, source: Editor, sourcePath = path): number {
  const fragment = source.fragmentAt(sourcePath);
  const isScalar = fragment instanceof Fragment && fragment.node.kind === 'scalar';
  if (isScalar) return mine.replace(path, fragment.bare());
  return reconcile(mine, path, mine.snapshot(path), source.snapshot(sourcePath, true));
}

/** The entry's comments that are as in `from` become as in `to`. */
export function followComments(
  mine: Editor,
  path: Path,
  from: Editor,
  to: Editor,
  fromPath = path,
  toPath = path,
): number {
  const [was, is] = [from.nodeAt(fromPath), to.nodeAt(toPath)].map((node) => node?.keys.length === 1 && node.entry);
  let count = 0;
  for (const where of ['above', 'inline'] as const) {
    // Telling whose a comment is takes long, and most entries have the same lines above them.
    if (
      where === 'above' &&
      was &&
      is &&
      was.before === is.before &&
      was.layout !== 'compact' &&
      is.layout !== 'compact'
    )
      continue;
    const [old, wanted] = [ownComment(from, fromPath, where), ownComment(to, toPath, where)];
    if (old === wanted || ownComment(mine, path, where) !== old) continue;
    const hasRoom = mine.nodeAt(path) && endsLine(mine.nodeAt(path)!.mainEntry) && mine.file.mayHaveComments;
    if (hasRoom) count += mine.apply({ op: 'comment', path, where, text: wanted ?? null });
  }
  return count;
}

/** Whether two nodes are written alike, with the lines above them. */
export function hasSameText(a: PathNode | undefined, b: PathNode | undefined): boolean {
  const isSame = ({ entry }: Key, at: number): boolean => {
    const other = b!.keys[at]!.entry;
    return entry.before === other.before && printEntry(entry) === printEntry(other);
  };
  return !!a && !!b && a.keys.length === b.keys.length && a.keys.every(isSame);
}

/** Removes an entry, and leaves the comments that `isKept` picks where it stood. */
export function removeKeeping(editor: Editor, path: Path, isKept: (comment: string) => boolean): void {
  const dropOthers = (at: Path): void => {
    const entry = editor.nodeAt(at)?.mainEntry;
    if (!entry) return;
    for (const where of ['above', 'inline'] as const) {
      const comments = commentsAt(entry, where);
      if (comments.length && !comments.some(isKept)) editor.apply({ op: 'comment', path: at, where, text: null });
    }
    for (const [key] of entriesOf(editor.valueAt(at))) dropOthers([...at, key]);
  };
  const keepComments = commentsWithin(editor, path).some(isKept);
  if (keepComments) dropOthers(path);
  editor.remove(path, { keepComments });
}
