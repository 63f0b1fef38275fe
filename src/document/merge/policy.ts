import type { Move } from '../paths/relocation.js';

/** How the merge of new defaults and that of a rollback differ. */
export interface MergePolicy {
  /** The moves that lead from `theirs` to `base`, if they were recorded. */
  moves?: readonly Move[];
  /** Whether a list that both have changed is merged item by item, or is a conflict. */
  mergesLists: boolean;
  /** Whether the owner has changed an entry by writing a comment on it, or by having it commented out. */
  commentsCount: boolean;
  /** Tells the comments that no edit may drop. */
  isOwnersComment(comment: string): boolean;
}
