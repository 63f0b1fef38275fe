/** The object `emend` that a module defines. A page runs on it too, and golden cases reach every bundle through it. */
import { EmendError } from '../../document/basics/errors.js';
import { checkOptions, rule } from '../../document/basics/options.js';
import { isMap } from '../../document/basics/values.js';
import { TEXT_RULES } from '../../migrate/text/options.js';
import { LONE_FILE, Project } from '../../migrate/text/project.js';
import { type ReversibleResult, rollbackTexts, upgradeTexts } from '../../migrate/text/rollback-text.js';
import { type Texts, mapValues, mapValuesAsync } from '../../migrate/text/texts.js';
import type { MigrateTextOptions, Version } from '../../migrate/text/types.js';
import { identify } from './identify.js';
import { type CodeSteps, type Payload, projectOptionsOf } from './payload.js';

/** `null` stands for a file that does not exist. A config of several files is their texts by key. */
export type Input = string | null | Record<string, string | null>;

export interface ApiOptions extends Omit<MigrateTextOptions, 'file'> {
  /** For a config of several files, their names by key. */
  file?: string | Record<string, string> | undefined;
}

export interface Api {
  /** The version that an upgrade leads to. */
  latest: Version;
  upgrade(text: Input, options?: ApiOptions): Promise<ReversibleResult>;
  rollback(text: Input, undo: string, options?: ApiOptions): Promise<ReversibleResult>;
}

const isText = (value: unknown): boolean => typeof value === 'string';

const RULES = {
  ...TEXT_RULES,
  file: rule('a name, or names by key', (value) => (isMap(value) ? Object.values(value) : [value]).every(isText)),
};

export function createApi(payload: Payload, code: CodeSteps): Api {
  const project = new Project(projectOptionsOf(payload, code));

  async function textsOf(input: Input, options: ApiOptions): Promise<Texts> {
    const { file } = checkOptions(options, RULES);
    const given = byKey(input, Object.keys(payload.files));
    const main = project.mainOf(given);
    const names = isMap(file) ? file : { [main]: file };
    return mapValuesAsync(given, (text, key) =>
      identify(project, payload, { key, text, isMain: key === main }, { ...options, file: names[key] }),
    );
  }

  return {
    latest: project.history.latest,
    upgrade: async (text, options) => upgradeTexts(project, await textsOf(text, (options ??= {})), options),
    rollback: async (text, undo, options) =>
      rollbackTexts(project, await textsOf(text, (options ??= {})), undo, options),
  };
}

/** In the order of `keys`, since the first file holds the version unless the project names another. */
function byKey(input: unknown, keys: readonly string[]): Record<string, string | undefined> {
  const given = isMap(input) ? input : keys.length < 2 ? { [keys[0] ?? LONE_FILE]: input } : {};
  const wanted = keys.length ? keys : Object.keys(given);
  const holdsText = (key: string): boolean => given[key] === null || isText(given[key]);
  if (wanted.length === Object.keys(given).length && wanted.every(holdsText)) {
    return mapValues(
      Object.fromEntries(wanted.map((key) => [key, given[key]])),
      (text) => (text as string) ?? undefined,
    );
  }
  const shape = keys.length < 2 ? 'the text of the config, as a string' : `the texts by key, as { ${keys.join(', ')} }`;
  throw new EmendError('BAD_USAGE', `Give ${shape}; null stands for a missing file`);
}
