/** A three-way merge of a file with the defaults that it came from and the defaults of today. */
import { withoutMarks } from '../basics/marks.js';
import type { Path, Placement, SyncReport } from '../basics/types.js';
import { childOf, equal, isMap } from '../basics/values.js';
import { findCommented } from '../blocks/commented-entries.js';
import { Fragment } from '../edits/fragment.js';
import { endsLine } from '../tree/nodes.js';
import { commentsWithin, ownComment } from './comments.js';
import type { Editor } from './editor.js';
import { reconcile } from './reconcile.js';

export function syncDefaults(mine: Editor, next: Editor, previous: Editor | undefined): SyncReport {
  const report: SyncReport = { added: [], updated: [], removed: [], kept: [] };
  const [isCommentedOut, wasCommentedOut] = [commentedOutIn(mine), previous && commentedOutIn(previous)];

  /** A tag or a substitution that the owner wrote makes the value theirs, whatever its data. */
  const hasOwnMarks = (path: Path): boolean => withoutMarks(mine.marksAt(path), previous!.marksAt(path)).length > 0;

  const syncMap = (path: Path): void => {
    const keys = next.keysOf(next.valueAt(path) as object, path);
    keys.forEach((key, index) => {
      const at = [...path, key];
      if (mine.has(at)) return syncEntry(at);
      if (previous?.has(at) || (isCommentedOut(at) && !wasCommentedOut?.(at))) return void report.kept.push(at);
      mine.add(at, next.fragmentAt(at), isCommentedOut(at) ? {} : beside(mine, path, keys, index));
      report.added.push(at);
    });

    const old = previous?.valueAt(path);
    for (const key of isMap(old) ? Object.keys(old) : []) {
      const at = [...path, key];
      if (next.has(at) || !mine.has(at)) continue;
      const isUntouched =
        equal(mine.valueAt(at), childOf(old, key)) &&
        !hasOwnMarks(at) &&
        equal(commentsWithin(mine, at), commentsWithin(previous!, at));
      if (isUntouched) mine.remove(at);
      (isUntouched ? report.removed : report.kept).push(at);
    }
  };

  const syncEntry = (path: Path): void => {
    const [own, wanted, old] = [mine.valueAt(path), next.valueAt(path), previous?.valueAt(path)];
    let count = previous?.has(path) ? followComments(mine, path, previous, next) : 0;
    if (isMap(wanted) && (isMap(own) || mine.isVacant(path))) syncMap(path);
    else if (!equal(own, wanted)) {
      if (equal(own, old) && !hasOwnMarks(path)) count += follow(mine, path, next);
      else report.kept.push(path);
    }
    if (count) report.updated.push(path);
  };

  if (isMap(next.data)) syncMap([]);
  return report;
}

/** Tests whether a setting is commented out. The file is searched once, when first asked. */
function commentedOutIn(editor: Editor): (path: Path) => boolean {
  let paths: Set<string> | undefined;
  return (path) =>
    (paths ??= new Set(findCommented(editor.root, '').map((one) => JSON.stringify(one.path)))).has(
      JSON.stringify(path),
    );
}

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
  let count = 0;
  for (const where of ['above', 'inline'] as const) {
    const [old, wanted] = [ownComment(from, fromPath, where), ownComment(to, toPath, where)];
    if (old === wanted || ownComment(mine, path, where) !== old) continue;
    const hasRoom = mine.nodeAt(path) && endsLine(mine.nodeAt(path)!.mainEntry) && mine.file.mayHaveComments;
    if (hasRoom) count += mine.apply({ op: 'comment', path, where, text: wanted ?? null });
  }
  return count;
}
