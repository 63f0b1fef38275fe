/** Telling what edits did. */
import { encodeDiff, readable } from '../storage/encoding.js';
import type { Snapshot } from '../storage/snapshot.js';
import type { Call } from './call.js';
import { type Output, count, oneLine } from './output.js';

export function printDiff({ output }: Call, source: Snapshot, diff: string): void {
  if (diff) output.diff(readable(source, diff), encodeDiff(source, diff));
}

export function printDropped(output: Output, file: string, comments: readonly string[], dryRun = false): void {
  if (!comments.length) return;
  const lines = comments.flatMap((comment) => comment.split(/\r?\n/)).map((line) => `    ${line}`);
  output.warn(
    `${oneLine(file)}: ${dryRun ? 'would drop' : 'dropped'} ${count(comments.length, 'comment')}:\n${lines.join('\n')}`,
  );
}
