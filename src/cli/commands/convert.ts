import { existsSync } from 'node:fs';
import { unifiedDiff } from '../../document/basics/diff.js';
import { EmendError } from '../../document/basics/errors.js';
import { reportOf } from '../../document/paths/warnings.js';
import { loadFormat } from '../../formats/index.js';
import { readingOf } from '../../formats/reading.js';
import { withoutStrayBytes } from '../../migrate/text/convert-text.js';
import { commitFiles } from '../../storage/commit.js';
import { formatOfFile, parseSnapshot } from '../../storage/parse-snapshot.js';
import { expandHome } from '../../storage/paths.js';
import { snapshotOf } from '../../storage/snapshot.js';
import type { Call, Ending } from '../call.js';
import { printDiff, printDropped } from '../changes.js';
import { usageError } from '../failure.js';
import { type Flags, readOptionsOf } from '../flags.js';
import { STDIN, readInput } from '../input.js';
import { oneLine } from '../output.js';
import { forFile } from '../workspace.js';

export async function run(call: Call<{ to?: string }>, from: string, to: string): Promise<Ending> {
  const { flags, output } = await forFile(call, from);
  const options = readOptionsOf(flags);
  const file = to === STDIN ? '<stdout>' : expandHome(to);
  const { convert } = await loadFormat(targetFormat(to, flags));
  if (to !== STDIN && existsSync(file)) throw new EmendError('FILE_EXISTS', 'This file exists already', { file });

  const source = await readInput(from, flags);
  const doc = convert(await parseSnapshot(source, options), { file, limits: options.limits });
  const { text, problems: ofEncoding } = withoutStrayBytes(doc.toString(), source.standIns);
  const target = snapshotOf(file, undefined, options);
  const data = target.encode(text);
  if (to === STDIN) output.data(data);
  else if (flags.dryRun) printDiff(call, target, unifiedDiff('', text, file));
  else
    await commitFiles([{ file, data, expected: target, sources: from === STDIN ? [] : [expandHome(from)] }], {
      sharedLock: flags.sharedLock,
    });

  const { warnings, problems } = reportOf([...doc.changes.flatMap((change) => change.problems), ...ofEncoding]);
  const droppedComments = doc.changes.flatMap((change) => change.droppedComments);
  for (const warning of warnings) output.warn(oneLine(`${source.file}: ${warning}`));
  printDropped(output, source.file, droppedComments, flags.dryRun);
  if (to !== STDIN) output.note(`${flags.dryRun ? 'Would create' : 'Created'} ${file}`);
  return { json: { dryRun: !!flags.dryRun, from: source.file, file, warnings, problems, droppedComments, text } };
}

/** `--format` is about the old file, so the usual advice would mislead. */
function targetFormat(file: string, flags: Flags & { to?: string }) {
  const format = flags.to;
  try {
    return formatOfFile({ file }, { ...readingOf(flags), format });
  } catch {
    throw usageError(format ? `--to: unknown format "${format}"` : `Name the format of ${file} with --to`);
  }
}
