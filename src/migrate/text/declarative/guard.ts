/** Which matches of its path an operation is for. */
import { EmendError } from '../../../document/basics/errors.js';
import type { Path } from '../../../document/basics/types.js';
import { editorOf } from '../../../document/document.js';
import type { MatchTest } from '../../../document/editor/narrowed-scope.js';
import type { Evaluate } from './cel/compile.js';
import { addressesOf } from './inspect.js';
import type { Job, Subject } from './job.js';
import type { OperationName } from './vocabulary.js';

/** After these, what an earlier path matched is gone, and another entry may have its path. */
const TAKING_AWAY: OperationName[] = ['remove_field', 'drop_collection', 'comment_out', 'move_field', 'rename_field'];

/** The tests that a match has to pass, in order. */
export function guardsOf(job: Job, subject: Subject, when: Evaluate | undefined): MatchTest[] {
  const mayRepeat = addressesOf(job.operation).length > 1 && !TAKING_AWAY.includes(job.operation.name);
  return [...(mayRepeat ? [isNewMatch(job, subject)] : []), ...(when ? [holds(when)] : [])];
}

/** An entry that two paths of a list match is edited for the first only. */
const isNewMatch =
  ({ firstToMatch }: Job, subject: Subject) =>
  (path: Path): boolean => {
    const entry = JSON.stringify([subject.fileId, editorOf(subject.doc).index, path]);
    if (!firstToMatch.has(entry)) firstToMatch.set(entry, subject);
    return firstToMatch.get(entry) === subject;
  };

/** A commented-out entry is often only an example, so one that `when` cannot be asked of is left alone. */
const holds =
  (when: Evaluate): MatchTest =>
  (path, commented) => {
    try {
      return when(path, commented && (commented.value ?? null)) as boolean;
    } catch (error) {
      if (commented && error instanceof EmendError && error.code === 'TYPE_MISMATCH') return false;
      throw error;
    }
  };
