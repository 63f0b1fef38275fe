import { unifiedDiff } from '../../document/basics/diff.js';
import type { Problem } from '../../document/basics/types.js';
import { reportOf } from '../../document/paths/warnings.js';
import { nameOfFormat } from '../../formats/index.js';
import { describeFinding } from './findings.js';
import type { Outcome } from './run.js';
import { isConverted, mapValues } from './texts.js';
import type { FileResult, MigrationResult } from './types.js';

interface Written {
  backup?: string;
  inPlace: boolean;
}

/** Most callers never read the diff, so it is worked out when one first does. */
function withDiff<T extends object>(result: T, compute: () => string): T & { diff: string } {
  let diff: string | undefined;
  const [get, set] = [() => (diff ??= compute()), (value: string) => (diff = value)];
  return Object.defineProperty(result, 'diff', { get, set, enumerable: true, configurable: true }) as T & {
    diff: string;
  };
}

/** An outcome as callers see it. `written` is what became of each file on disk. */
export function resultOf(outcome: Outcome, written: ReadonlyMap<string, Written> = new Map()): MigrationResult {
  const { from, to, steps, before, after, main, notices, outdated } = outcome;
  const files = mapValues(after, ({ file, text, format }, key): FileResult => {
    const old = before[key]!;
    const isNew = isConverted(old, after[key]!);
    const { backup } = written.get(key) ?? {};
    const result = {
      ...(file && { file }),
      text: text ?? '',
      ...(isNew && { format: nameOfFormat(format), ...(old.file && { formerFile: old.file }) }),
      changed: isNew || text !== old.text,
      ...(text === undefined && old.text !== undefined && { removed: true as const }),
      ...(backup && { backup }),
    };
    return withDiff(result, () =>
      file === old.file
        ? unifiedDiff(old.text ?? '', text ?? '', file)
        : unifiedDiff(old.text ?? '', '', old.file) + unifiedDiff('', text ?? '', file),
    );
  });
  const changes = steps.flatMap((step) => step.changes);
  const inPlace = [...written].filter(([, result]) => result.inPlace).map(([key]) => after[key]!.file);
  const problems: Problem[] = [
    ...outcome.problems,
    ...notices.map((notice): Problem => ({
      code: notice.code ?? 'NOTICE',
      path: notice.path,
      message: describeFinding(notice),
    })),
    ...reportOf(changes.flatMap((change) => change.problems)).problems,
    ...inPlace.map((file): Problem => ({
      code: 'WRITTEN_IN_PLACE',
      path: [],
      message: `${file} could not be replaced by a rename, and was overwritten in place`,
    })),
  ];
  const { text, backup } = files[main]!;
  const result = {
    from,
    to,
    steps,
    changed: Object.values(files).some((file) => file.changed),
    text,
    changes,
    warnings: problems.map(({ message }) => message),
    problems,
    notices,
    ...(outdated && { outdated }),
    droppedComments: changes.flatMap((change) => change.droppedComments),
    ...(backup && { backup }),
    files,
  };
  return withDiff(result, () =>
    Object.values(files)
      .map((file) => file.diff)
      .join(''),
  );
}
