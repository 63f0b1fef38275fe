import type { Mark } from '../basics/marks.js';
import type { Path } from '../basics/types.js';
import type { Warning } from '../paths/warnings.js';

/** What an edit has to tell besides its result. */
export interface Report {
  /** Of the edit. */
  path: Path;
  droppedComments: string[];
  /** Comments that it wrote, and that earlier edits of the call may have dropped. */
  restoredComments: string[];
  warnings: Warning[];
  /** Warnings of the same call's earlier edits that no longer hold. */
  retractedWarnings: Warning[];
  /** Marks that now have another text, and so are not lost. */
  respelledMarks: Mark[];
  /** Marks that went and came outside the entries at its own paths, where they are known without `isWide`. */
  lostMarks: Mark[];
  gainedMarks: Mark[];
  /** Whether it changed text outside the entries at its own paths. */
  isWide: boolean;
}

export const newReport = (path: Path = []): Report => ({
  path,
  droppedComments: [],
  restoredComments: [],
  warnings: [],
  retractedWarnings: [],
  respelledMarks: [],
  lostMarks: [],
  gainedMarks: [],
  isWide: false,
});
