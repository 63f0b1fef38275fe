/** An edit by path brings back an alias or a substitution as a copy of its value. This makes it a reference again. */
import { EmendError } from '../../../document/basics/errors.js';
import type { ConfigDocument, Path } from '../../../document/basics/types.js';
import { entriesOf, equal, isList, without } from '../../../document/basics/values.js';
import { editorOf } from '../../../document/document.js';
import { commentsWithin } from '../../../document/editor/comments.js';
import { counterparts } from '../../../document/editor/counterparts.js';
import type { Editor } from '../../../document/editor/editor.js';
import { Carried } from '../../../document/edits/carried.js';

/** Writes again, where `original` has them, those of the marks `missing` that still give the same value. */
export function relink(doc: ConfigDocument, original: ConfigDocument, missing: ReadonlySet<string>): void {
  doc.documents.forEach((one, index) => {
    const [mine, goal] = [editorOf(one), editorOf(original.documents[index]!)];
    const visit = (path: Path, goalPath: Path): void => {
      const lacking = without(goal.marksAt(goalPath), mine.marksAt(path));
      if (!mine.has(path) || !lacking.some((mark) => missing.has(mark))) return;
      if (goal.placeAt(goalPath)!.kind === 'scalar') return rewrite(mine, path, goal, goalPath);
      const value = goal.valueAt(goalPath);
      const items = isList(value) ? counterparts(goal, goalPath, mine, path) : undefined;
      for (const [key] of entriesOf(value)) {
        const own = items ? items[key as number]!.index : key;
        if (own !== undefined) visit([...path, own], [...goalPath, key]);
      }
    };
    visit([], []);
  });
}

function rewrite(mine: Editor, path: Path, goal: Editor, goalPath: Path): void {
  const { file } = mine;
  const text = goal.carry(goalPath, 'moved');
  const isCopy = equal(mine.valueAt(path), goal.valueAt(goalPath));
  if (!isCopy || !(text instanceof Carried) || !path.length) return;
  const [data, comments, marks] = [mine.snapshot([]), commentsWithin(mine, path), mine.marksAt(path)];
  try {
    file.atomically(() => {
      mine.replace(path, text.bare());
      file.toString();
      const lost = [...without(comments, commentsWithin(mine, path)), ...without(marks, mine.marksAt(path))];
      if (lost.length || !equal(data, mine.data)) throw new EmendError('VERIFY_FAILED', 'It would change more');
    });
  } catch (error) {
    // What it referred to has gone or changed, so the copy stays.
    if (!(error instanceof EmendError)) throw error;
  }
}
