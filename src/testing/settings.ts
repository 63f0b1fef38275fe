/** A case's optional `case.toml`. */
import { EmendError } from '../document/basics/errors.js';
import type { Path } from '../document/basics/types.js';
import { type DataMap, isList, isMap } from '../document/basics/values.js';
import type { Reading } from '../formats/reading.js';
import { READING_KEYS, readingIn } from '../migrate/text/reading-keys.js';
import type { Version } from '../migrate/text/types.js';
import { parseSnapshot } from '../storage/parse-snapshot.js';
import { readSnapshotOrMissing } from '../storage/snapshot.js';
import { RESPELLINGS } from './respell/index.js';

export interface CaseSettings extends Reading {
  to?: Version;
  /** The code of the error that is expected, or a part of its message. */
  error?: string;
  /** Checks and respellings to leave out. */
  skip?: string[];
  format?: string | undefined;
  encoding?: string | undefined;
  /** By a part of the question. */
  answers?: DataMap;
  /** What `ctx.fs` sees: contents by path. */
  files?: Record<string, string>;
}

const SKIPPABLE: unknown[] = [
  'second-run',
  'rollback',
  'second-opinion',
  'respelling',
  ...RESPELLINGS.map(({ name }) => name),
];

const isText = (value: unknown): boolean => typeof value === 'string' && value !== '';

const RULES: Record<string, [accepts: (value: unknown) => boolean, wanted: string]> = {
  to: [(value) => isText(value) || Number.isInteger(value), 'a version'],
  error: [isText, "an error's code, or a part of its message"],
  skip: [
    (value) => isList(value) && value.every((name) => SKIPPABLE.includes(name)),
    `a list of any of ${SKIPPABLE.join(', ')}`,
  ],
  format: [isText, 'the name of a format'],
  ...Object.fromEntries(READING_KEYS.map((key) => [key, [(value) => typeof value === 'boolean', 'true or false']])),
  encoding: [isText, 'the name of an encoding'],
  answers: [isMap, 'a table of "question" = answer'],
  files: [
    (value) => isMap(value) && Object.values(value).every((content) => typeof content === 'string'),
    'a table of "path" = "content", with each path in quotes',
  ],
};

export async function readSettings(file: string): Promise<CaseSettings> {
  const doc = await parseSnapshot(await readSnapshotOrMissing(file));
  const problem = (path: Path, reason: string): EmendError =>
    new EmendError('INVALID_CONFIG', reason, { file, path, ...doc.locate(path) });
  for (const key of doc.keys()) {
    if (!Object.hasOwn(RULES, key)) {
      throw problem([key], `Unknown key "${key}"; the keys are ${Object.keys(RULES).join(', ')}`);
    }
    const [accepts, wanted] = RULES[key]!;
    if (!accepts(doc.get([key]))) throw problem([key], `${key} must be ${wanted}`);
  }
  const settings = doc.toJS<DataMap>();
  return { ...settings, ...readingIn(settings) };
}
