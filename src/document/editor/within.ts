/** Edits the document that a string holds, and reports in the terms of the outer file. */
import { EmendError } from '../basics/errors.js';
import type { ConfigDocument, Path } from '../basics/types.js';
import { describePath } from '../paths/path.js';
import { reportOf } from '../paths/warnings.js';
import { printEntry } from '../tree/print.js';
import type { Editor } from './editor.js';

export function within(
  editor: Editor,
  path: Path,
  parse: (text: string) => ConfigDocument,
  edit: (doc: ConfigDocument, path: Path) => unknown,
  asGiven: Path,
): number {
  const text = editor.valueAt(path);
  if (typeof text !== 'string') return 0;
  let inner: ConfigDocument;
  let result: string;
  try {
    inner = parse(text);
    if (edit(inner, asGiven) instanceof Promise)
      throw new EmendError('BAD_USAGE', 'The function given to within() must not be async');
    result = inner.toString();
  } catch (cause) {
    if (!(cause instanceof EmendError)) throw cause;
    const position = positionWithin(editor, path, cause.line, cause.column);
    throw new EmendError(cause.code, `In ${describePath(path)}: ${cause.reason}`, {
      file: editor.file.options.file,
      path,
      ...position,
      cause,
    });
  }
  const droppedComments = inner.changes.flatMap((change) => change.droppedComments);
  const problems = inner.changes
    .flatMap((change) => change.problems)
    .map(({ code, message }) => ({ code, path, message: `In ${describePath(path)}: ${message}` }));
  const count = result === text ? 0 : editor.replace(path, result);
  if (droppedComments.length || problems.length)
    editor.file.changes.push({
      op: count ? 'comment' : 'none',
      path,
      ...(editor.index > 0 && { document: editor.index }),
      droppedComments,
      ...reportOf(problems),
    });
  return count;
}

/** Where a position in the string at `path` is in the file. If the file has its lines otherwise, that is the string's key. */
export function positionWithin(
  editor: Editor,
  path: Path,
  line?: number,
  column = 1,
): { line: number; column: number } | undefined {
  const [start, entry] = [editor.locate(path), editor.nodeAt(path)?.entry];
  const wanted = line && String(editor.valueAt(path)).split('\n')[line - 1];
  if (!start || !entry || !wanted) return start;
  const rows = printEntry(entry).split(/\r?\n/);
  // The text starts below its key, or beside it.
  const at = [line, line - 1].find((index) => rows[index]?.includes(wanted));
  return at === undefined ? start : { line: start.line + at, column: rows[at]!.lastIndexOf(wanted) + column };
}
