/** What a run came to, as a worker tells it to its page. */

/** The id of a text area. */
export type Pane = 'config' | 'migration' | 'target';

export interface Place {
  pane: Pane;
  /** Counted from 1, as is `column`. */
  line: number;
  column: number;
}

export interface Remark {
  message: string;
  places: Place[];
}

export interface DiffRow {
  /** A row of the kind `file` names the file that the next rows are of. */
  kind: 'same' | 'removed' | 'added' | 'gap' | 'file';
  oldLine?: number;
  newLine?: number;
  parts: { text: string; isChanged: boolean }[];
}

export interface Success {
  kind: 'success';
  text: string;
  rows: DiffRow[];
  added: number;
  removed: number;
  /** Shown in place of an empty diff. */
  whyUnchanged: string;
  warnings: Remark[];
  notices: Remark[];
  droppedComments: Remark[];
  /** The operations that found nothing to do. Only an author is told of them. */
  unmatched?: Remark[];
}

/** The first of its places is the one to fix. */
export interface Failure extends Remark {
  kind: 'failure';
  code?: string;
  /** What to try. */
  hint?: string | undefined;
}

export type Outcome = Success | Failure;
