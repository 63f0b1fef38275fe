/** An edit by path brings back an alias or a substitution as a copy of its value. This makes it a reference again. */
import { EmendError } from '../../../document/basics/errors.js';
import { markKey, withoutMarks } from '../../../document/basics/marks.js';
import type { ConfigDocument, Path } from '../../../document/basics/types.js';
import { entriesOf, equal, isList, without } from '../../../document/basics/values.js';
import { editorOf } from '../../../document/document.js';
import { counterparts, documentOrder } from '../../../document/editor/counterparts.js';
import type { Editor } from '../../../document/editor/editor.js';
import { Fragment } from '../../../document/edits/fragment.js';
import { beyondData } from '../../../document/merge/changes.js';
import { OwnersFile } from './owners-file.js';

export interface Relinking {
  /** The marks of the original that are to come back. */
  missing: ReadonlySet<string>;
  /** What the migration wrote beyond the data, and may go. */
  spare: ReadonlySet<string>;
  /** The words of the comments that have to stay. */
  comments: ReadonlySet<string>;
}

/** Writes again, where `original` has them, the missing marks that still give the same value. */
export function relink(doc: ConfigDocument, original: ConfigDocument, { missing, spare, comments }: Relinking): void {
  const [goals, own] = [original.documents.map(editorOf), doc.documents.map(editorOf)];
  documentOrder(goals, own)?.forEach((at, index) => {
    const [mine, goal] = [own[at]!, goals[index]!];
    const visit = (path: Path, goalPath: Path): void => {
      const isLacking = (): boolean =>
        withoutMarks(goal.marksAt(goalPath), mine.marksAt(path)).some((mark) => missing.has(markKey(mark)));
      if (!mine.has(path) || !isLacking()) return;
      const value = goal.valueAt(goalPath);
      const items = isList(value) ? counterparts(goal, goalPath, mine, path) : undefined;
      for (const [key] of entriesOf(value)) {
        const own = items ? items[key as number]!.index : key;
        if (own !== undefined) visit([...path, own], [...goalPath, key]);
      }
      if (path.length && isLacking()) rewrite(new OwnersFile(mine, comments), path, goal, goalPath, spare);
    };
    visit([], []);
  });
}

function rewrite(owners: OwnersFile, path: Path, goal: Editor, goalPath: Path, spare: ReadonlySet<string>): void {
  const mine = owners.editor;
  const { file } = mine;
  const text = goal.fragmentAt(goalPath, 'moved');
  const isCopy = equal(mine.valueAt(path), goal.valueAt(goalPath));
  if (!isCopy || !(text instanceof Fragment)) return;
  const [data, marks] = [mine.snapshot([]), beyondData(mine, path).filter((mark) => !spare.has(mark))];
  try {
    file.atomically(() => {
      owners.keepingComments(path, () => mine.replace(path, text.bare()));
      file.toString();
      const lost = without(marks, beyondData(mine, path));
      if (lost.length || !equal(data, mine.data)) throw new EmendError('VERIFY_FAILED', 'It would change more');
    });
  } catch (error) {
    // What it referred to has gone or changed, so the copy stays.
    if (!(error instanceof EmendError)) throw error;
  }
}
