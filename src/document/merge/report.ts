/** What a merge of data has done, and what it has left out. */
import type { Path, SyncReport } from '../basics/types.js';
import { childOf, equal, isMap } from '../basics/values.js';
import type { Editor } from '../editor/editor.js';
import { samePath } from '../paths/path.js';
import { movesIn, pathBefore } from '../paths/relocation.js';

export interface Conflict {
  /**
   * - `changed`: both changed it.
   * - `added`: both added it, with other values.
   * - `removed`: theirs removed it, and the owner changed it.
   * - `unclear`: it is in doubt which item of a list is which.
   */
  kind: 'changed' | 'added' | 'removed' | 'unclear';
  /** In the owner's file as it was before the merge. */
  path: Path;
}

export interface MergeResult extends SyncReport {
  conflicts: Conflict[];
}

/** `path` as it was before the file's edits from the `since`th on. */
export function pathAsGiven({ file, index }: Editor, path: Path, since = 0): Path {
  return (
    pathBefore(
      path,
      movesIn(file.changes.slice(since)).filter(({ document }) => document === index),
    ) ?? path
  );
}

export class MergeLog {
  readonly result: MergeResult = { added: [], updated: [], removed: [], kept: [], conflicts: [] };
  /** Where the changes start that can shift an item. */
  private readonly start: number;

  /** `hasMoves`: entries were moved before the merge began, as in a rollback. */
  constructor(
    private readonly mine: Editor,
    private readonly hasMoves: boolean,
  ) {
    this.start = hasMoves ? 0 : mine.file.changes.length;
  }

  /** A list is reported as one value. */
  report(kind: keyof SyncReport, path: Path): void {
    const item = path.findIndex((key) => typeof key === 'number');
    const [paths, at] =
      item < 0 ? [this.result[kind], path] : [this.result[kind === 'kept' ? kind : 'updated'], path.slice(0, item)];
    if (!paths.length || !samePath(paths.at(-1)!, at)) paths.push(at);
  }

  conflict(kind: Conflict['kind'], path: Path): void {
    const mayHaveMoved = this.hasMoves || path.some((key) => typeof key === 'number');
    // A rollback needs only the first, and tracing a path back takes as long as there were edits.
    const isNeeded = mayHaveMoved && !(this.hasMoves && this.result.conflicts.length);
    this.result.conflicts.push({ kind, path: isNeeded ? pathAsGiven(this.mine, path, this.start) : path });
    this.report('kept', path);
  }

  /** Where there is nothing to merge: the settings that the owner has otherwise than theirs. */
  reportOwnChanges(path: Path, own: unknown, next: unknown): void {
    if (equal(own, next)) return;
    if (!isMap(own) || !isMap(next)) return this.report('kept', path);
    for (const [key, child] of Object.entries(next)) this.reportOwnChanges([...path, key], childOf(own, key), child);
  }
}
