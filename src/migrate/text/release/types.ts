/** The public types of comparing two files, and of writing the migration between them. */
import type { Limits, PathLike } from '../../../document/basics/types.js';
import type { Difference } from '../../../document/compare/types.js';
import type { Reading } from '../../../formats/reading.js';

export type { Clue, CompareOptions, Difference } from '../../../document/compare/types.js';

/** The text of a config. `format`, or else the name in `file`, says how to read it. */
export interface ConfigSource extends Reading {
  text: string;
  format?: string | undefined;
  file?: string | undefined;
  limits?: Partial<Limits> | undefined;
}

export interface WriteMigrationOptions {
  description?: string | undefined;
  /** Default: `toml`. One that has to write a null is YAML, and one with a date TOML. */
  type?: 'toml' | 'yaml' | undefined;
  /** The version gets no operation. Default: `version`; `null` for none. */
  versionKey?: PathLike | null | false | undefined;
  /** Asked of each guess, which is then written with no remark, or not at all. */
  confirm?: ((question: string) => boolean | Promise<boolean>) | undefined;
}

export interface WrittenMigration {
  /** For `parseMigration`, or a file with the extension `type`. */
  text: string;
  type: 'toml' | 'yaml';
  /** What the author should check. Each is also a comment in the text. */
  guesses: string[];
  /** The differences that no operation makes, such as a new tag. Each is also a comment in the text. */
  remaining: Difference[];
}
