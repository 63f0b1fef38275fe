/** The output is the expected files, byte for byte. */
import { unifiedDiff } from '../../document/basics/diff.js';
import { extensionOf, withExtension } from '../../migrate/text/format-change.js';
import { type Texts, mapValuesAsync } from '../../migrate/text/texts.js';
import { commitFiles } from '../../storage/commit.js';
import { readable } from '../../storage/encoding.js';
import { type Snapshot, readSnapshotOrMissing } from '../../storage/snapshot.js';
import type { GoldenCase } from '../case.js';
import type { GoldenFailure } from '../types.js';

interface Mismatch {
  expected: Snapshot;
  /** What the migration gave; missing if it did not create the file. */
  bytes: Buffer | undefined;
  text: string;
}

export async function mismatches({ files, settings }: GoldenCase, after: Texts): Promise<Mismatch[]> {
  const found = await mapValuesAsync(files, async ({ input, expected: alike }, key) => {
    const { text, file } = after[key]!;
    // A file that changed its format is expected under its new extension.
    const expected =
      file === input.file
        ? alike
        : await readSnapshotOrMissing(withExtension(alike.file, extensionOf(file!)), { encoding: settings.encoding });
    const bytes = text === undefined ? undefined : input.encode(text);
    // A file that a step retired has an input, and nothing is expected of it.
    const isSame = bytes ? expected.bytes?.equals(bytes) : input.bytes && !expected.bytes;
    return isSame ? [] : [{ expected, bytes, text: readable(input, text ?? '') }];
  });
  return Object.values(found).flat();
}

export function describeMismatch({ expected, bytes, text }: Mismatch): GoldenFailure {
  const { file } = expected;
  const diff = unifiedDiff(readable(expected, expected.text), text, file);
  const failure = (message: string): GoldenFailure => ({ check: 'output', message, ...(diff && { diff }) });
  if (!expected.bytes) return failure(`${file} is missing`);
  if (!bytes) return failure(`${file} is expected, but no step creates that file`);
  if (!diff) return failure(`${file} reads the same as the output, but in other bytes: check its encoding`);
  return failure('The output (+) differs from what is expected (-)');
}

export async function accept({ expected: { file }, bytes }: Mismatch): Promise<void> {
  await commitFiles([{ file, data: bytes ?? null }]);
}
