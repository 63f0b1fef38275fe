/** An edit by path brings back an alias or a substitution as a copy of its value. This makes it a reference again. */
import { EmendError } from '../../../document/basics/errors.js';
import type { ConfigDocument, Path } from '../../../document/basics/types.js';
import { entriesOf, equal, isList, without } from '../../../document/basics/values.js';
import { editorOf } from '../../../document/document.js';
import { commentsWithin } from '../../../document/editor/comments.js';
import { counterparts } from '../../../document/editor/counterparts.js';
import type { Editor } from '../../../document/editor/editor.js';
import { Carried } from '../../../document/edits/carried.js';
import { beyondData } from './beyond-data.js';

/** Writes again, where `original` has them, those of the marks `missing` that still give the same value. `spare` may go. */
export function relink(doc: ConfigDocument, original: ConfigDocument, missing: ReadonlySet<string>, spare: ReadonlySet<string>): void {
  doc.documents.forEach((one, index) => {
    const [mine, goal] = [editorOf(one), editorOf(original.documents[index]!)];
    const visit = (path: Path, goalPath: Path): void => {
      const isLacking = (): boolean => without(goal.marksAt(goalPath), mine.marksAt(path)).some((mark) => missing.has(mark));
      if (!mine.has(path) || !isLacking()) return;
      const value = goal.valueAt(goalPath);
      const items = isList(value) ? counterparts(goal, goalPath, mine, path) : undefined;
      for (const [key] of entriesOf(value)) {
        const own = items ? items[key as number]!.index : key;
        if (own !== undefined) visit([...path, own], [...goalPath, key]);
      }
      if (path.length && isLacking()) rewrite(mine, path, goal, goalPath, spare);
    };
    visit([], []);
  });
}

function rewrite(mine: Editor, path: Path, goal: Editor, goalPath: Path, spare: ReadonlySet<string>): void {
  const { file } = mine;
  const text = goal.carry(goalPath, 'moved');
  const isCopy = equal(mine.valueAt(path), goal.valueAt(goalPath));
  if (!isCopy || !(text instanceof Carried)) return;
  const [data, comments, marks] = [mine.snapshot([]), commentsWithin(mine, path), beyondData(mine, path).filter((mark) => !spare.has(mark))];
  try {
    file.atomically(() => {
      mine.replace(path, text.bare());
      file.toString();
      const lost = [...without(comments, commentsWithin(mine, path)), ...without(marks, beyondData(mine, path))];
      if (lost.length || !equal(data, mine.data)) throw new EmendError('VERIFY_FAILED', 'It would change more');
    });
  } catch (error) {
    // What it referred to has gone or changed, so the copy stays.
    if (!(error instanceof EmendError)) throw error;
  }
}
