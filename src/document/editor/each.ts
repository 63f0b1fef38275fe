/** One edit for each match of a pattern. */
import { EmendError } from '../basics/errors.js';
import type { Path } from '../basics/types.js';
import { equal, isList } from '../basics/values.js';
import type { Match } from '../paths/expand.js';
import { describePath } from '../paths/path.js';
import type { Editor } from './editor.js';

/** Edits each path, all or none. One that an earlier edit has already reached, through an alias, is passed over. */
export function each(editor: Editor, targets: () => readonly Match[], edit: (path: Path) => number): number {
  const { file } = editor;
  return file.atomically(() => {
    const paths = targets().map(({ path }) => path);
    const { rereads } = file;
    const values = paths.length > 1 ? paths.map((path) => editor.valueAt(path)) : [];
    return paths.reduce((count, path, index) => {
      if (file.rereads !== rereads && !equal(editor.valueAt(path), values[index])) return count;
      try {
        return count + edit(path);
      } catch (error) {
        if (!(error instanceof EmendError) || error.code !== 'UNSUPPORTED_VALUE' || error.file || error.line)
          throw error;
        const at = error.path ?? path;
        throw editor.error(error.code, `${error.reason}, at ${describePath(at)}`, at);
      }
    }, 0);
  });
}

/** Like `each`, for edits that take entries away, and so change the indexes of those that follow. */
export function eachLeaving(
  editor: Editor,
  targets: () => readonly Match[],
  edit: (path: Path, match: Match) => number,
): number {
  const gone = new Map<string, number>();
  const listKey = (match: Path, level: number): string => JSON.stringify(match.slice(0, level));
  const lengthAt = (path: Path, level: number): number => {
    const list = editor.valueAt(path.slice(0, level));
    return isList(list) ? list.length : 0;
  };
  const editOne = (found: Match): number => {
    const match = found.path;
    const path = match.map((key, level) =>
      typeof key === 'number' ? key - (gone.get(listKey(match, level)) ?? 0) : key,
    );
    if (!editor.defines(path)) return 0;
    const lengths = path.map((_, level) => lengthAt(path, level));
    const count = edit(path, found);
    lengths.forEach((length, level) => {
      if (lengthAt(path, level) < length) gone.set(listKey(match, level), (gone.get(listKey(match, level)) ?? 0) + 1);
    });
    return count;
  };
  return editor.file.atomically(() => targets().reduce((count, match) => count + editOne(match), 0));
}
