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

interface Relinking {
  /** The marks of the original that are to come back. */
  missing: ReadonlySet<string>;
  /** What the migration wrote beyond the data, and may go. */
  spare: ReadonlySet<string>;
  /** The words of the comments that have to stay. */
  comments: ReadonlySet<string>;
}

/** Writes again, where `before` has them, the missing marks that still give the same value. */
export function relink(doc: ConfigDocument, before: ConfigDocument, { missing, spare, comments }: Relinking): void {
  const [originals, own] = [before.documents.map(editorOf), doc.documents.map(editorOf)];
  documentOrder(originals, own)?.forEach((at, index) => {
    const [mine, original] = [own[at]!, originals[index]!];
    const visit = (path: Path, originalPath: Path): void => {
      const isLacking = (): boolean =>
        withoutMarks(original.marksAt(originalPath), mine.marksAt(path)).some((mark) => missing.has(markKey(mark)));
      if (!mine.has(path) || !isLacking()) return;
      const value = original.valueAt(originalPath);
      const items = isList(value) ? counterparts(original, originalPath, mine, path) : undefined;
      for (const [key] of entriesOf(value)) {
        const own = items ? items[key as number]!.index : key;
        if (own !== undefined) visit([...path, own], [...originalPath, key]);
      }
      if (path.length && isLacking()) rewrite(new OwnersFile(mine, comments), path, original, originalPath, spare);
    };
    visit([], []);
  });
}

function rewrite(
  owners: OwnersFile,
  path: Path,
  original: Editor,
  originalPath: Path,
  spare: ReadonlySet<string>,
): void {
  const mine = owners.editor;
  const { file } = mine;
  const text = original.fragmentAt(originalPath, 'moved');
  const isCopy = equal(mine.valueAt(path), original.valueAt(originalPath));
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
