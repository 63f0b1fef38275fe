/** `emend/schema`: checks, corrections, default files and typed values from a Zod schema. */
import type { $ZodType, output } from 'zod/v4/core';
import { EmendError } from '../document/basics/errors.js';
import type { ConfigDocument, PathLike } from '../document/basics/types.js';
import { editorOf } from '../document/document.js';
import type { ValidateOptions } from '../migrate/text/standard-schema.js';
import { read, write } from './access.js';
import { correct } from './correct.js';
import { decode } from './decode.js';
import { faultsOf, problemsIn } from './faults.js';
import { generate } from './generate.js';
import { Slot } from './slot.js';
import type { ConfigSchema, ConfigSchemaOptions } from './types.js';

export { EmendError } from '../document/basics/errors.js';
export { field } from './field.js';
export type * from './types.js';

/** Binds a Zod schema to the way that its config file is spelled. */
export function configSchema<Schema extends $ZodType>(
  schema: Schema,
  { naming }: ConfigSchemaOptions = {},
): ConfigSchema<output<Schema>> {
  if (!(schema as Partial<$ZodType> | undefined)?._zod) throw new EmendError('BAD_USAGE', 'Expected a schema of Zod 4');
  const [typed, textual] = [new Slot(schema, naming), new Slot(schema, naming, true)];
  const rootFor = (doc: ConfigDocument): Slot =>
    editorOf(doc).file.syntax.file.grammar.valuesAreText ? textual : typed;

  const validate = (data: unknown, options?: ValidateOptions) => {
    const root = options?.libraryOptions?.isTextual ? textual : typed;
    const decoded = decode(root, data);
    const issues = faultsOf(root, data).map(({ path, message }) => ({ path, message }));
    return decoded.ok && !issues.length ? { value: decoded.value as output<Schema> } : { issues };
  };
  const standard = { version: 1, vendor: 'emend', validate };

  return {
    '~standard': standard,
    check: (doc, { unknownKeys } = {}) =>
      problemsIn(doc, faultsOf(rootFor(doc), doc.toJS(), unknownKeys === 'report' ? 'all' : 'strict')),
    correct: (doc, options = {}) => correct(rootFor(doc), doc, options),
    generate: (format) => generate(typed, format),
    read: (doc: ConfigDocument, path: PathLike = []) => read(rootFor(doc), doc, path) as never,
    write: (doc: ConfigDocument, ...rest: unknown[]) =>
      rest.length > 1 ? write(rootFor(doc), doc, rest[0] as PathLike, rest[1]) : write(rootFor(doc), doc, [], rest[0]),
  };
}
