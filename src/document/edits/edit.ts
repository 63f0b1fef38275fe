import type { Mark } from '../basics/marks.js';
import type { CommentPlace, Path, Placement } from '../basics/types.js';

/**
 * One edit, as plain data. Its paths are literal and have been checked against the data.
 * A `value` is data that may hold `float`, `raw` and `Fragment` values.
 */
export type Edit = { document: number; path: Path } & (
  | { op: 'add'; value: unknown; placement: Placement; copyOf?: Path | undefined } // into a list, this inserts
  // `branch`: of a template's several definitions, the only one to change.
  // `lineSources`: a list becomes a map, or a map a list, and each old index or key is paired with its new one.
  | {
      op: 'set';
      value: unknown;
      lineSources?: readonly (readonly [string | number, string | number])[];
      branch?: number;
      takesLines?: boolean;
    }
  | { op: 'remove'; comments: 'drop' | 'keep' | 'carried'; arrivedMarks?: Mark[] }
  | { op: 'rename'; key: string }
  // `leavesRemarks`: a value that goes down into its own place leaves its prose there.
  | { op: 'move'; to: Path; placement: Placement; leavesRemarks?: boolean }
  // `isCarried`: the comment that it replaces lives on elsewhere. `isForNew`: the entry was just added, and keeps any comment that it has.
  | { op: 'comment'; where: CommentPlace; text: string | null; isKeptElsewhere?: boolean; isForNew?: boolean }
  | { op: 'restoreComments'; comments: readonly string[] } // which an earlier edit has dropped
  // Each pair is the lines of a commented-out entry that the path holds, and those that replace them. `areLive`: they have just been uncommented.
  | { op: 'editCommented'; replacements: readonly (readonly [string, string])[]; areLive?: boolean }
  | { op: 'relayout'; text: string } // the whole file, with the same data
  | { op: 'removeHeader' } // of a table that has only other tables in it
  | { op: 'removeDocument' }
  | { op: 'commentOut'; note: string | undefined }
  | { op: 'moveCommented'; to: Path } // the settings that are commented out at the path
  | { op: 'mention'; from: Path } // the comments of an entry that has come from there
);

/** Where a renamed or moved entry goes. */
export function targetOf(edit: Edit): Path | undefined {
  return edit.op === 'move' ? edit.to : edit.op === 'rename' ? edit.path.with(-1, edit.key) : undefined;
}

/** Whether an edit changes only comments and layout. */
export const isAboutComments = ({ op }: Edit): boolean =>
  ['comment', 'restoreComments', 'editCommented', 'moveCommented', 'mention', 'relayout', 'removeHeader'].includes(op);

/** An edit's path, and its target if it has one. */
export const endsOf = (edit: Edit): Path[] => [edit.path, ...(targetOf(edit) ? [targetOf(edit)!] : [])];
