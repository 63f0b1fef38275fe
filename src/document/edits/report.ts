/** What an edit has to tell besides its result. */
export interface Report {
  droppedComments: string[];
  warnings: string[];
  /** Warnings of the same call's earlier edits that no longer hold. */
  retractedWarnings: string[];
  /** Marks that now have another text, and so are not lost. */
  respelledMarks: string[];
  /** Marks that went and came outside the entries at its own paths, where they are known without `isWide`. */
  lostMarks: string[];
  gainedMarks: string[];
  /** Whether it changed text outside the entries at its own paths. */
  isWide: boolean;
}

export const newReport = (): Report => ({
  droppedComments: [],
  warnings: [],
  retractedWarnings: [],
  respelledMarks: [],
  lostMarks: [],
  gainedMarks: [],
  isWide: false,
});
