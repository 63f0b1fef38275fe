import type { CommentPlace, Path, Placement } from '../basics/types.js';

/**
 * One edit, as plain data. Its paths are literal and have been checked against the data.
 * A `value` is data that may hold `float`, `raw` and `Carried` values.
 */
export type Edit = { document: number; path: Path } & (
  | { op: 'add'; value: unknown; placement: Placement } // into a list, this inserts
  | { op: 'set'; value: unknown }
  | { op: 'remove'; comments: 'drop' | 'keep' | 'carried' }
  | { op: 'rename'; key: string }
  | { op: 'move'; to: Path; placement: Placement }
  // `isCarried`: the comment that it replaces lives on elsewhere. `isForNew`: the entry was just added, and keeps any comment that it has.
  | { op: 'comment'; where: CommentPlace; text: string | null; isCarried?: boolean; isForNew?: boolean }
  | { op: 'commentOut'; note: string | undefined }
);

/** Where a renamed or moved entry goes. */
export function targetOf(edit: Edit): Path | undefined {
  return edit.op === 'move' ? edit.to : edit.op === 'rename' ? edit.path.with(-1, edit.key) : undefined;
}
