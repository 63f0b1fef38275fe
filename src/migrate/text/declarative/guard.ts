/** Which matches of its path an operation is for. */
import { EmendError } from '../../../document/basics/errors.js';
import type { Path } from '../../../document/basics/types.js';
import { editorOf } from '../../../document/document.js';
import type { MatchTest } from '../../../document/editor/narrowed-scope.js';
import { describePath } from '../../../document/paths/path.js';
import type { Evaluate } from './cel/compile.js';
import { addressesOf } from './inspect.js';
import type { Job, Subject } from './job.js';
import type { OperationName } from './vocabulary.js';

/** After these, what an earlier path matched is gone, and another entry may have its path. */
const TAKING_AWAY: OperationName[] = ['remove_field', 'drop_collection', 'comment_out', 'move_field', 'rename_field'];

/** The tests that a match has to pass, in order. */
export function guardsOf(job: Job, subject: Subject, when: Evaluate | undefined): MatchTest[] {
  const mayRepeat = addressesOf(job.operation).length > 1 && !TAKING_AWAY.includes(job.operation.name);
  return [...(mayRepeat ? [isNewMatch(job, subject)] : []), ...(when ? [holds(inEachBranch(job, subject, when))] : [])];
}

/** An entry that two paths of a list match is edited for the first only. */
const isNewMatch =
  ({ firstToMatch }: Job, subject: Subject) =>
  (path: Path): boolean => {
    const entry = JSON.stringify([subject.fileId, editorOf(subject.doc).index, path]);
    if (!firstToMatch.has(entry)) firstToMatch.set(entry, subject);
    return firstToMatch.get(entry) === subject;
  };

/** These can treat each branch of a template by itself. */
const BY_BRANCH: OperationName[] = ['transform', 'replace', 'warn'];

/**
 * A key that a template gives in several branches is one entry, so a move cannot take only the first of these:
 *
 *     {{ if .tls }} port: https
 *     {{ else }}    port: 80
 */
const inEachBranch =
  ({ operation }: Job, { doc }: Subject, when: Evaluate): Evaluate =>
  (path, draft) => {
    const editor = editorOf(doc);
    const values = (draft === undefined && editor.branchValues(path)) || [draft];
    const answers = new Set(values.map((value) => when(path, value)));
    if (answers.size === 1 || BY_BRANCH.includes(operation.name)) return answers.has(true);
    const reason = `${describePath(path)} has a value in each branch of the template, and "when" holds for only some`;
    throw editor.error('UNSUPPORTED_VALUE', reason, path);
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
