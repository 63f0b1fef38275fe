/** Cases as they lie on disk. */
import { readdirSync, statSync } from 'node:fs';
import { join, parse } from 'node:path';
import { EmendError } from '../document/basics/errors.js';
import { formatOf } from '../formats/index.js';
import { LONE_FILE } from '../migrate/text/project.js';
import { type Texts, mapValues, mapValuesAsync } from '../migrate/text/texts.js';
import { explained } from '../storage/errors.js';
import { type Snapshot, readSnapshotOrMissing } from '../storage/snapshot.js';
import type { ReadOptions } from '../storage/types.js';
import { type CaseSettings, readSettings } from './settings.js';

export interface GoldenCase {
  settings: CaseSettings;
  /** By key. A file that the migrations are to create has no input bytes. */
  files: Record<string, { input: Snapshot; expected: Snapshot }>;
  texts: Texts;
}

const isFolder = (path: string): boolean =>
  explained('read', path, () => !!statSync(path, { throwIfNoEntry: false })?.isDirectory());

function namesIn(folder: string): string[] {
  const names = isFolder(folder) ? explained('read', folder, () => readdirSync(folder)) : [];
  return names.filter((name) => !name.startsWith('.')).sort();
}

/** Only folders are cases, so plain files may lie beside them. */
export const caseNames = (dir: string): string[] => namesIn(dir).filter((name) => isFolder(join(dir, name)));

export async function readCase(folder: string, shared: ReadOptions): Promise<GoldenCase> {
  const settings = { ...shared, ...(await readSettings(join(folder, 'case.toml'))) };
  const read = (path: string): Promise<Snapshot> =>
    readSnapshotOrMissing(join(folder, path), { encoding: settings.encoding });
  const files = await mapValuesAsync(pathsIn(folder), async (path) => ({
    input: await read(path),
    expected: await read(path.replace('input', 'expected')),
  }));
  const texts = mapValues(files, ({ input: { file, bytes, text } }) => ({
    file,
    text: bytes && text,
    format: formatOf(file, settings, text),
  }));
  return { settings, files, texts };
}

/** The path of each input within the case, by key. */
function pathsIn(folder: string): Record<string, string> {
  const invalid = (reason: string): EmendError => new EmendError('INVALID_CONFIG', reason, { file: folder });
  const [input, other] = namesIn(folder).filter((name) => /^input(?:\.\w+)?$/.test(name));
  if (!input) throw invalid('A case needs a file input.<ext>, or a folder input/ of several files');
  if (other) throw invalid(`A case has one input, and this has both ${input} and ${other}`);
  if (!isFolder(join(folder, input))) return { [LONE_FILE]: input };

  const given = namesIn(join(folder, input));
  const isCreated = (name: string): boolean => !given.some((other) => parse(other).name === parse(name).name);
  const names = [...given, ...namesIn(join(folder, 'expected')).filter(isCreated)];
  const keys = names.map((name) => parse(name).name);
  const repeated = keys.find((key, index) => keys.indexOf(key) < index);
  if (repeated) throw invalid(`Two files have the key "${repeated}"; a file's key is its name without the extension`);
  if (!names.length) throw invalid('The folder input/ is empty');
  return Object.fromEntries(names.map((name, index) => [keys[index]!, join(input, name)]));
}
