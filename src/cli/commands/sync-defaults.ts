import { extname } from 'node:path';
import { EmendError } from '../../document/basics/errors.js';
import type { ConfigDocument, Path, SyncReport } from '../../document/basics/types.js';
import { describePath } from '../../document/paths/path.js';
import { isSearchedName } from '../../formats/detect/searched.js';
import { nameOfFormat } from '../../formats/index.js';
import { readProjectFile } from '../../migrate/projects/project-file.js';
import { inStep } from '../../migrate/text/release/merge-defaults.js';
import { compareVersions, parseVersion, sameVersion } from '../../migrate/text/version.js';
import { formatOfFile, parseSnapshot } from '../../storage/parse-snapshot.js';
import type { Call, Ending } from '../call.js';
import { editOne } from '../edit.js';
import { usageError } from '../failure.js';
import { readOptionsOf } from '../flags.js';
import { STDIN, nameOf, readInput } from '../input.js';
import { oneLine } from '../output.js';
import { forFile } from '../workspace.js';

const LABELS: Record<keyof SyncReport, string> = {
  added: 'added',
  updated: 'followed the new default',
  removed: 'removed with its default',
  kept: 'kept as you have it',
};

/** Taking over a later version's keys, and its version, would make the migrations pass the file by. */
function checkSameVersion(doc: ConfigDocument, defaults: ConfigDocument, key: string, file: string): void {
  const [own, wanted] = [parseVersion(doc.get(key, 0)), parseVersion(defaults.get(key))];
  if (own === undefined || wanted === undefined || sameVersion(own, wanted)) return;
  const [code, advice] =
    compareVersions(own, wanted) < 0
      ? (['OUTDATED', 'run `emend migrate` first'] as const)
      : (['TOO_NEW', 'use newer defaults'] as const);
  throw new EmendError(code, `The config is at version ${own}, and the defaults at ${wanted}; ${advice}`, { file });
}

export async function run(
  call: Call<{ previous?: string; mergeLists?: boolean }>,
  file: string,
  newDefaults: string,
): Promise<Ending> {
  const { flags, output } = await forFile(call, file);
  if ([file, newDefaults, flags.previous].filter((name) => name === STDIN).length > 1) {
    throw usageError('Only one of the files can be standard input');
  }

  const config = formatOfFile(file === STDIN && flags.format ? { file } : await readInput(file, flags), flags);

  /** Defaults are read as the config is, unless they show another format, or a dialect of their own. */
  async function readDefaults(name: string): Promise<ConfigDocument> {
    const hasOwnName = isSearchedName(name) && extname(name) !== extname(file);
    const own = hasOwnName ? formatOfFile(await readInput(name, { ...flags, format: undefined })) : config;
    const format = nameOfFormat(own.name !== config.name || own.dialect ? own : config);
    return parseSnapshot(await readInput(name, { ...flags, format }), { ...readOptionsOf(flags), format });
  }

  const next = await readDefaults(newDefaults);
  const previous = flags.previous === undefined ? undefined : await readDefaults(flags.previous);
  let report!: SyncReport;
  const versionKey = flags.versionKey ?? (await readProjectFile(flags.configDir ?? '.'))?.versionKey;
  const ending = await editOne(call, file, (doc) => {
    if (versionKey) checkSameVersion(doc, next, versionKey, nameOf(file));
    const reports = inStep(doc, next, previous).map((index) =>
      doc.documents[index]!.syncDefaults(next.documents[index]!, previous?.documents[index], {
        mergeLists: flags.mergeLists,
      }),
    );
    const all = (kind: keyof SyncReport): Path[] => reports.flatMap((one) => one[kind]);
    return (report = { added: all('added'), updated: all('updated'), removed: all('removed'), kept: all('kept') });
  });

  const { added, updated, removed } = report;
  const done = flags.dryRun ? 'would be synced' : 'synced';
  output.note(`${nameOf(file)}: ${added.length + updated.length + removed.length ? done : 'up to date'}`);
  for (const [kind, paths] of Object.entries(report) as [keyof SyncReport, Path[]][]) {
    for (const path of paths) output.note(oneLine(`  ${LABELS[kind]}: ${describePath(path)}`));
  }
  return ending;
}
