/** The output is the expected files, byte for byte. */
import { unifiedDiff } from '../../document/basics/diff.js';
import type { Texts } from '../../migrate/text/texts.js';
import { commitFiles } from '../../storage/commit.js';
import { readable } from '../../storage/encoding.js';
import type { Snapshot } from '../../storage/snapshot.js';
import type { GoldenCase } from '../case.js';
import type { GoldenFailure } from '../types.js';

export interface Mismatch {
  expected: Snapshot;
  /** What the migration gave; missing if it did not create the file. */
  bytes: Buffer | undefined;
  text: string;
}

export function mismatches({ files }: GoldenCase, after: Texts): Mismatch[] {
  return Object.entries(files).flatMap(([key, { input, expected }]) => {
    const { text } = after[key]!;
    const bytes = text === undefined ? undefined : input.encode(text);
    const isSame = bytes && expected.bytes?.equals(bytes);
    return isSame ? [] : [{ expected, bytes, text: readable(input, text ?? '') }];
  });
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
