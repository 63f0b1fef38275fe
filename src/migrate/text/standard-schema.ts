/** Validation with any library that implements https://standardschema.dev. */
import { EmendError, type ErrorDetails } from '../../document/basics/errors.js';
import type { Path } from '../../document/basics/types.js';
import { describePath } from '../../document/paths/path.js';
import { type FileFormat, isTextual } from '../../formats/index.js';

export interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

export type Verdict<T> = { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

export interface StandardSchema<T = unknown> {
  readonly '~standard': {
    readonly validate: (value: unknown, options?: ValidateOptions) => Verdict<T> | Promise<Verdict<T>>;
  };
}

export interface ValidateOptions {
  readonly libraryOptions?: Record<string, unknown> | undefined;
}

/** Tells a schema of `emend/schema` whether the data come from a format whose values are all text. */
export const validateOptions = (isTextual: boolean | undefined): ValidateOptions | undefined =>
  isTextual ? { libraryOptions: { isTextual } } : undefined;

export type Locator = (path: Path) => Pick<ErrorDetails, 'file' | 'line' | 'column'>;

export const pathOf = ({ path = [] }: Issue): Path =>
  path
    .map((part) => (typeof part === 'object' ? part.key : part))
    .map((key) => (typeof key === 'number' ? key : String(key)));

/** What the schema makes of `data`. Throws `INVALID_CONFIG` with every problem; only then is `locator` needed. */
export async function validated<T>(
  schema: StandardSchema<T>,
  data: unknown,
  formats: readonly FileFormat[],
  locator: () => Promise<Locator>,
): Promise<T> {
  if (!schema['~standard'])
    throw new EmendError('BAD_USAGE', 'The schema must be a Standard Schema, such as one of Zod');
  const verdict = await schema['~standard'].validate(data, validateOptions(formats.some(isTextual)));
  if (!verdict.issues) return verdict.value;
  throw invalidConfig(verdict.issues, await locator());
}

export function invalidConfig(issues: readonly Issue[], locate: Locator): EmendError {
  const problems = issues.map((issue) => ({
    path: pathOf(issue),
    message: issue.message,
    ...locate(pathOf(issue)),
  }));
  const lines = problems.map(
    ({ path, message, line }) => `\n  ${describePath(path)}${line ? ` (line ${line})` : ''}: ${message}`,
  );
  return new EmendError('INVALID_CONFIG', `The config is not valid:${lines.join('')}`, {
    ...locate(problems[0]?.path ?? []),
    path: problems[0]?.path,
  });
}
