import { existsSync } from 'node:fs';
import { unifiedDiff } from '../../document/basics/diff.js';
import { EmendError } from '../../document/basics/errors.js';
import { loadFormat } from '../../formats/index.js';
import { readingOf } from '../../formats/reading.js';
import { commitFiles } from '../../storage/commit.js';
import { readable } from '../../storage/encoding.js';
import { formatOfFile, parseSnapshot } from '../../storage/parse-snapshot.js';
import { snapshotOf } from '../../storage/snapshot.js';
import type { Call, Ending } from '../call.js';
import { printDiff, printDropped } from '../changes.js';
import { usageError } from '../failure.js';
import { type Flags, readOptionsOf } from '../flags.js';
import { STDIN, readInput } from '../input.js';
import { forFile } from '../workspace.js';

export async function run(call: Call<{ to?: string }>, from: string, to: string): Promise<Ending> {
  const { flags, output } = await forFile(call, from);
  const options = readOptionsOf(flags);
  const file = to === STDIN ? '<stdout>' : to;
  const { convert } = await loadFormat(targetFormat(to, flags));
  if (to !== STDIN && existsSync(to)) throw new EmendError('FILE_EXISTS', 'This file exists already', { file });

  const source = await readInput(from, flags);
  const doc = convert(await parseSnapshot(source, options), { file, limits: options.limits });
  const text = readable(source, doc.toString());
  const target = snapshotOf(file, undefined, options);
  const data = target.encode(text);
  if (to === STDIN) output.data(data);
  else if (flags.dryRun) printDiff(call, target, unifiedDiff('', text, file));
  else await commitFiles([{ file, data, expected: target, sources: from === STDIN ? [] : [from] }]);

  const warnings = doc.changes.flatMap((change) => change.warnings);
  const droppedComments = doc.changes.flatMap((change) => change.droppedComments);
  for (const warning of warnings) output.warn(`${source.file}: ${warning}`);
  printDropped(output, source.file, droppedComments, flags.dryRun);
  if (to !== STDIN) output.note(`${flags.dryRun ? 'Would create' : 'Created'} ${file}`);
  return { json: { dryRun: !!flags.dryRun, from: source.file, file, warnings, droppedComments, text } };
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
