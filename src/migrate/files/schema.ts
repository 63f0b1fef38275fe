/** A program's schema, as `load` applies it. */
import { childOf } from '../../document/basics/values.js';
import { foldsCase } from '../../formats/index.js';
import { allowingVersion } from '../text/own-version.js';
import { type StandardSchema, validated } from '../text/standard-schema.js';
import type { Texts } from '../text/texts.js';
import type { FileProject } from './project.js';
import type { ConfigFiles } from './types.js';

/** What the schema makes of the data of `texts`. Several files have their data by key. */
export function validatedConfig<T>(
  project: FileProject,
  schema: StandardSchema<T>,
  data: unknown,
  texts: Texts,
  files: ConfigFiles,
): Promise<T> {
  const main = project.mainOf(texts);
  const isLone = typeof files === 'string';
  const versionPathIn = (all: unknown) => {
    const path = project.versionPathIn(isLone ? all : childOf(all, main), foldsCase(texts[main]!.format));
    return path && (isLone ? path : [main, ...path]);
  };
  const formats = Object.values(texts).map(({ format }) => format);
  const locator = async () => (await import('./migrate-files.js')).locatorOf(texts, files);
  return validated(allowingVersion(schema, versionPathIn), data, formats, locator);
}
