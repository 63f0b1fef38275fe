/** The project as a bundle carries it. */
import type { FormatOptions } from '../../formats/index.js';
import { inspect } from '../../migrate/text/declarative/inspect.js';
import { migrationOf } from '../../migrate/text/declarative/parse.js';
import { type Source, dataIn } from '../../migrate/text/declarative/source.js';
import { mapValues } from '../../migrate/text/texts.js';
import type { Migration, ProjectOptions } from '../../migrate/text/types.js';

export interface PackedStep {
  /** The migration, less its functions. */
  fields: Migration;
  /** Missing for a step in code. */
  source?: Source | undefined;
}

/** Plain data, so that it can be written as JSON. */
export interface Payload {
  name: string;
  emendVersion: string;
  projectFile: { name: string; text: string };
  options: Omit<ProjectOptions, 'migrations' | 'defaults'> & { versionKey: string | null };
  steps: PackedStep[];
  /** The texts of the default files, by name. */
  defaults: Record<string, string>;
  /** How the configs are read. */
  reading: FormatOptions & { encoding?: string | undefined };
  /** The paths of `[files]` by key, as they are written. */
  files: Record<string, string>;
  /** For a text whose name tells nothing: the one format that the project's samples have. */
  usualFormat?: string | undefined;
}

/** What the files of the steps in code export, by the step's index. */
export type CodeSteps = Record<number, Partial<Migration> & { default?: Partial<Migration> }>;

export function projectOptionsOf(
  { options, steps, defaults }: Payload,
  code: CodeSteps,
): Payload['options'] & ProjectOptions {
  const migrations = steps.map(({ fields, source }, index): Migration => {
    if (source) return migrationOf(source, inspect(dataIn(source)), fields.to, !!options.migrable);
    const step = code[index]!.default ?? code[index]!;
    return { ...fields, up: step.up?.bind(step), upText: step.upText?.bind(step), down: step.down?.bind(step) };
  });
  // As functions, since a string might be taken for a path.
  return {
    ...options,
    migrations,
    ...(Object.keys(defaults).length > 0 && { defaults: mapValues(defaults, (text) => () => text) }),
  };
}
