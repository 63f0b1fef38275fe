import type { CommentPlace, Path, Placement } from '../types.js';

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
  | { op: 'comment'; where: CommentPlace; text: string | null; isCarried?: boolean } // a carried comment lives on elsewhere
  | { op: 'commentOut'; note: string | undefined }
);
