/** What the page and its worker say to each other. */

export type Language = 'toml' | 'yaml';

export type Pane = 'config' | 'migration';

export interface Job {
  config: string;
  format: string;
  migration: string;
  language: Language;
  /** What the migration leads to. Empty for a config with no version key. */
  version: string;
}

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
  kind: 'same' | 'removed' | 'added' | 'gap';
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
  warnings: Remark[];
  notices: Remark[];
  droppedComments: Remark[];
}

/** The first of its places is the one to fix. */
export interface Failure extends Remark {
  kind: 'failure';
  code?: string;
}

export type Outcome = Success | Failure;

export interface Example {
  id: string;
  title: string;
  lesson: string;
  format: string;
  version: string;
  config: string;
  migrations: Record<Language, string>;
}
