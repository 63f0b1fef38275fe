/** Tells the configs that a migration has given a new extension from other files that happen to have it. */
import { ifPossible } from '../../storage/errors.js';
import type { ReadOptions } from '../../storage/types.js';
import { extensionOf, extensionsOf, formatsOf } from '../text/format-change.js';
import type { PlannedStep } from '../text/history.js';
import { compareVersions } from '../text/version.js';
import type { FileProject } from './project.js';
import { readRecordFile } from './record-file.js';
import { readConfig } from './stored-config.js';

/** What a step with no `from` may have converted. */
const ANY_FORMAT = ['toml', 'yaml', 'json', 'jsonc', 'json5', 'hocon', 'env', 'properties', 'ini'];

/** A file of any format may have had these; `.env.local` had no extension to lose. */
const TELL_NO_FORMAT = ['', '.cfg', '.conf'];

const convertsTo = ({ migration }: PlannedStep, name: string): boolean => {
  const { to } = formatsOf(migration);
  return !!to && extensionOf(name) === extensionsOf(to)[0];
};

/** The names that a file may have had before it was converted, once or several times. */
export function formerNamesOf({ history }: FileProject, name: string): string[] {
  const names = new Set([name]);
  for (const step of history.steps.toReversed()) {
    const { from } = formatsOf(step.migration);
    for (const later of [...names].filter((one) => convertsTo(step, one))) {
      const stem = later.slice(0, -extensionOf(later).length);
      for (const extension of [...TELL_NO_FORMAT, ...(from ? [from] : ANY_FORMAT).flatMap(extensionsOf)])
        names.add(stem + extension);
    }
  }
  return [...names].slice(1);
}

/** Its undo record says so, or, as in a fresh checkout, its version does. */
export async function wasConverted(project: FileProject, file: string, options: ReadOptions): Promise<boolean> {
  const recorded = ifPossible(() => readRecordFile(file, options).record.steps) ?? [];
  if (recorded.some(({ files }) => Object.values(files).some(({ converted }) => converted))) return true;
  if (!project.versionKey) return false;
  const config = await readConfig(project, file, options).catch(() => undefined);
  const step = project.history.steps.find((one) => convertsTo(one, file));
  return !!config && !!step && compareVersions(config.version, step.to) >= 0 && !project.isTooNew(config.version);
}
