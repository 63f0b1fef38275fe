/** What the playground and its worker say to each other, and what the build gives it. */
import type { Outcome } from '../../src/bundle/page/types.js';

export type Language = 'toml' | 'yaml';

export interface Job {
  config: string;
  /** What the config should become. If there is one, the migration is written from the two. */
  target?: string | undefined;
  format: string;
  migration: string;
  language: Language;
  /** What the migration leads to. Empty for a config with no version key. */
  version: string;
}

/** `written` is the migration of a job that has a target. */
export type Reply = Outcome & { written?: string | undefined };

export interface Example {
  id: string;
  title: string;
  lesson: string;
  format: string;
  version: string;
  config: string;
  target?: string;
  migrations: Record<Language, string>;
}

/** An operation or a field, in the words of the JSON Schema. */
export interface Entry {
  name: string;
  description: string;
}

export interface Operation extends Entry {
  required: string[];
  optional: string[];
}

export interface Reference {
  operations: Operation[];
  /** The fields that every operation takes. */
  common: Entry[];
  /** The keys beside the operations. */
  heading: Entry[];
}
