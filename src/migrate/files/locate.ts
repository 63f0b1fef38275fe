/** Where migrations change a config's format, its file goes by several names. This finds the one that it has now. */
import { basename } from 'node:path';
import { EmendError } from '../../document/basics/errors.js';
import { type FileFormat, formatOf } from '../../formats/index.js';
import { ifPossible } from '../../storage/errors.js';
import { formatOfFile } from '../../storage/parse-snapshot.js';
import { readSnapshotOrMissing } from '../../storage/snapshot.js';
import { convertsFrom, extensionOf, extensionsOf, formatsOf, withExtension } from '../text/format-change.js';
import type { PlannedStep } from '../text/history.js';
import type { FileProject } from './project.js';
import type { FoundFile, StatusOptions } from './types.js';

/** The names that `file` may have, those of the newest format first. */
export function namesOf({ history }: FileProject, file: string, { format }: StatusOptions): FoundFile[] {
  const words = history.steps.flatMap(({ migration }) => [formatsOf(migration).from, formatsOf(migration).to]);
  if (!words.some(Boolean)) return [{ file, format }];
  const names = new Map<string, string | undefined>();
  for (const word of words.filter((one) => one !== undefined).reverse()) {
    for (const extension of extensionsOf(word)) {
      const name = extensionOf(file).toLowerCase() === extension ? file : withExtension(file, extension);
      if (!names.has(name)) names.set(name, name === file && !needsWord(word, format) ? format : word);
    }
  }
  if (!names.has(file)) names.set(file, format);
  return Array.from(names, ([name, word]) => ({ file: name, format: word }));
}

/** What the caller says of the file that it names holds, unless that was meant for another format. */
function needsWord(word: string, format: string | undefined): boolean {
  const { name, dialect } = formatOf(undefined, { format: word });
  return format ? formatOf(undefined, { format }).name !== name : !!dialect;
}

/** With a step from YAML to TOML, `app.json` is a config of its own, and no other name of the `app.yml` beside it. */
async function keepsItsName({ history }: FileProject, file: string, options: StatusOptions): Promise<boolean> {
  const snapshot = await readSnapshotOrMissing(file, options);
  const own = snapshot.bytes && ifPossible(() => formatOfFile(snapshot, options));
  const involves = ({ migration }: PlannedStep, format: FileFormat): boolean => {
    const { to } = formatsOf(migration);
    return convertsFrom(migration, format) || (!!to && extensionsOf(to).includes(extensionOf(file).toLowerCase()));
  };
  return !!own && !history.steps.some((step) => involves(step, own));
}

/** A missing file has the newest name if defaults are to make it, and the oldest if the migrations are. */
export async function locate(project: FileProject, file: string, options: StatusOptions): Promise<FoundFile> {
  const names = namesOf(project, file, options);
  if (names.length === 1) return names[0]!;
  if (await keepsItsName(project, file, options)) return { file, format: options.format };
  const look = async (): Promise<FoundFile[]> => {
    const found: FoundFile[] = [];
    for (const name of names) if ((await readSnapshotOrMissing(name.file, options)).bytes) found.push(name);
    return found;
  };
  let found = await look();
  // Another process may have converted it between two of the reads.
  if (found.length !== 1) found = await look();
  const [newer, older] = found;
  if (older) {
    const reason = `${basename(older.file)} exists too, and only one of them can be the config; move the other away`;
    throw new EmendError('FILE_EXISTS', reason, { file: newer!.file });
  }
  if (newer) return newer;
  if ((options.defaults ?? project.options.defaults) !== undefined) return names[0]!;
  return options.create ? names.at(-1)! : { file, format: options.format };
}
