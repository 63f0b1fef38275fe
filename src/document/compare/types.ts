/** The public types of comparing two documents. */
import type { CommentPlace, Path } from '../basics/types.js';

/** What speaks for taking two settings with different paths for one. */
export type Clue = 'name' | 'value' | 'contents' | 'comment' | 'place';

export interface Difference {
  kind: 'added' | 'removed' | 'changed' | 'moved' | 'comment';
  /** In the old document; for what was added, in the new. Empty for a comment that belongs to no setting. */
  path: Path;
  /** The path in the new document, where that is another. */
  to?: Path;
  /** Which document of a YAML stream, where it is not the first. */
  document?: number;
  /** The old and the new value, or the two texts of a comment. */
  old?: unknown;
  value?: unknown;
  /** The old and the new tag, where they differ. */
  tags?: [old: string, next: string];
  /** In which of the two documents the setting is commented out. */
  commented?: 'old' | 'new' | 'both';
  /** For a comment of a setting. */
  where?: CommentPlace;
  /** For a move: whether it is more than a guess, and what speaks for it. */
  isSure?: boolean;
  clues?: Clue[];
}

export interface CompareOptions {
  /** Also compare comments, and the settings that are commented out. */
  comments?: boolean | undefined;
}
