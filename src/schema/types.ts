/** The public types of `emend/schema`. */
import type { ConfigDocument, Path, PathLike } from '../document/basics/types.js';
import type { StandardSchema } from '../migrate/text/types.js';

/** How a field's name is spelled in the file: `max_size`, `max-size`, `maxSize`, `MaxSize`, or by a function. */
export type Naming = 'snake' | 'kebab' | 'camel' | 'pascal' | ((name: string) => string);

/** `empty` is null, or a string, list or map with nothing in it. A function gets the value that is read or written. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- the file's value on reading, the program's on writing
export type Condition = 'null' | 'empty' | ((value: any) => boolean);

export interface FieldOptions {
  /** The field's key in the file. */
  key?: string | undefined;
  /** The naming of all fields below this one. */
  naming?: Naming | undefined;
  /** Both `skipRead` and `skipWrite`. */
  skip?: boolean | Condition | undefined;
  /** Reading takes the entry for missing. */
  skipRead?: boolean | Condition | undefined;
  /** With `true`, writing leaves the file's entry alone. A value that meets a condition is left out of the file. */
  skipWrite?: boolean | Condition | undefined;
  /** Such a value stands for the default, as a missing one does: on reading, writing and correcting. */
  defaultIf?: Condition | undefined;
}

export interface ConfigSchemaOptions {
  /** Default: keys are spelled as the fields are. */
  naming?: Naming | undefined;
}

export interface Problem {
  kind: 'missing' | 'invalid' | 'unknown';
  /** In the file's own keys. */
  path: Path;
  message: string;
  file?: string;
  /** Counted from 1, as is `column`. A missing entry is shown where its parent is. */
  line: number;
  column: number;
}

export interface CheckOptions {
  /** Whether keys that the schema lacks are problems. In a strict object they always are. Default: `keep`. */
  unknownKeys?: 'keep' | 'report' | undefined;
}

export interface CorrectOptions {
  /** What becomes of keys that the schema lacks. Default: `keep`. */
  unknownKeys?: 'keep' | 'commentOut' | 'remove' | undefined;
}

export interface Correction {
  action: 'added' | 'reset' | 'commentedOut' | 'removed';
  /** In the file's own keys, as the entry was addressed when it was corrected. */
  path: Path;
  /** What was wrong. */
  message: string;
  /** The value that the file had, if any. */
  old?: unknown;
  /** The value that it has now, if any. */
  value?: unknown;
}

export interface CorrectionReport {
  corrections: Correction[];
  /** What is still wrong, such as a required setting that has no default. */
  problems: Problem[];
}

type Child<T, Key> = T extends null | undefined
  ? undefined
  : T extends readonly (infer Item)[]
    ? Key extends keyof T
      ? T[Key] | (number extends T['length'] ? undefined : never)
      : Item | undefined
    : Key extends keyof T
      ? T[Key]
      : undefined;

type Keys<Text extends string> = Text extends `${infer Head}.${infer Rest}`
  ? [...Keys<Head>, ...Keys<Rest>]
  : Text extends `${infer Head}[${infer Index}]${infer Rest}`
    ? [...Keys<Head>, Index, ...Keys<Rest>]
    : Text extends ''
      ? []
      : [Text];

type Descend<T, Steps> = Steps extends readonly [infer Key, ...infer Rest] ? Descend<Child<T, Key>, Rest> : T;

/** The type at a path of `T`; `unknown` where the path is not known until the program runs. */
export type ValueAt<T, P extends PathLike> = P extends string
  ? string extends P
    ? unknown
    : P extends `${string}${'"' | '\\'}${string}`
      ? unknown
      : Descend<T, Keys<P>>
  : number extends P['length']
    ? unknown
    : Descend<T, P>;

/** A Zod schema, bound to the way that its file is spelled. `openConfig` and `migrator.load` take it as `schema`. */
export interface ConfigSchema<T> extends StandardSchema<T> {
  /** Every problem, in the file's order. */
  check(doc: ConfigDocument, options?: CheckOptions): Problem[];
  /** Adds missing defaults and resets invalid values, whose old lines stay as comments. */
  correct(doc: ConfigDocument, options?: CorrectOptions): CorrectionReport;
  /** The text of a default file, with descriptions as comments. `format` is a format's name or an extension. */
  generate(format: string): Promise<string>;

  /** The whole config. Throws `INVALID_CONFIG` with every problem. */
  read(doc: ConfigDocument): T;
  /** One value, by the schema's names. Problems elsewhere in the file do not count. */
  read<const P extends PathLike>(doc: ConfigDocument, path: P): ValueAt<T, P>;

  /** Changes what differs from what `read` gives. Returns how many entries it changed. */
  write(doc: ConfigDocument, config: T): number;
  write<const P extends PathLike>(doc: ConfigDocument, path: P, value: ValueAt<T, P>): number;
}
