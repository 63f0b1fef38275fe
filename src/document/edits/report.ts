/** What an edit has to tell besides its result. */
export interface Report {
  droppedComments: string[];
  warnings: string[];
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
  respelledMarks: [],
  lostMarks: [],
  gainedMarks: [],
  isWide: false,
});
