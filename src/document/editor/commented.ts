/** Renames and moves that also reach the settings which are commented out. */
import type { Path } from '../basics/types.js';
import { copy, isList, isMap, valueAt } from '../basics/values.js';
import { commentedAt, findCommented } from '../blocks/commented-entries.js';
import { type Match, PLAIN_DATA, innermostFirst, matches } from '../paths/expand.js';
import { type Pattern, isLiteral, samePath } from '../paths/path.js';
import { commentsWithin } from './comments.js';
import type { Editor } from './editor.js';
import { setData } from './model.js';

/** What a pattern stands for among the commented-out settings. A filter can only be asked of what is live. */
function commentedMatches(editor: Editor, pattern: Pattern, base: Path): Match[] {
  if (isLiteral(pattern)) {
    const { path } = matches(editor.valueAt(base), pattern, { ...PLAIN_DATA, dottedKeys: editor.dottedKeys }, base)[0]!;
    return commentedAt(editor.root, path).length ? [{ path, captures: [] }] : [];
  }
  const word = pattern.findLast((segment) => typeof segment === 'string');
  const commentedEntries = findCommented(editor.root, word === pattern.at(-1) ? (word ?? '') : '');
  if (!commentedEntries.length) return [];
  let data = copy(editor.data);
  const documents = [(data = isMap(data) || isList(data) ? data : {})];
  const spelled = new Set<string>();
  for (const { base: holder, path } of commentedEntries) {
    for (let length = holder.length + 1; length <= path.length; length++)
      spelled.add(JSON.stringify(path.slice(0, length)));
    const isBlocked = path.some(
      (key, level) => typeof key === 'number' && valueAt(data, path.slice(0, level + 1)) === undefined,
    );
    const at = isBlocked
      ? path.slice(
          0,
          path.findLastIndex((key) => typeof key === 'number'),
        )
      : path;
    if (
      valueAt(data, at) === undefined &&
      !at.some((key, level) => typeof key === 'string' && isList(valueAt(data, at.slice(0, level))))
    )
      setData(documents, [0, ...at], null);
  }
  const found = matches(valueAt(documents[0], base), pattern, { ...PLAIN_DATA, dottedKeys: editor.dottedKeys }, base);
  return innermostFirst(found.filter(({ path }) => spelled.has(JSON.stringify(path))));
}

/** Returns how many there were. Those right above their live twin count too, and go where that does. */
export function moveCommented(
  editor: Editor,
  pattern: Pattern,
  base: Path,
  targetOf: (match: Match) => Path | undefined,
): number {
  let count = 0;
  for (const match of commentedMatches(editor, pattern, base)) {
    const { path } = match;
    const to = targetOf(match);
    if (!to || samePath(path, to) || typeof path.at(-1) === 'number') continue;
    if (typeof to.at(-1) === 'number') {
      editor.warn({ code: 'COMMENTED_NOT_MOVED', path, cause: 'item' });
      continue;
    }
    const commentedEntries = commentedAt(editor.root, path);
    for (const key of to) if (typeof key === 'string') editor.file.syntax.spelling.acceptScalar(key);
    editor.apply({ op: 'moveCommented', path, to });
    count += Math.max(1, commentedEntries.filter((one) => one.path.length === path.length).length);
  }
  return count;
}

/** After a live entry has moved: the comments of its own that name it follow. */
export function updateMentions(editor: Editor, from: Path, to: Path): void {
  const name = String(from.at(-1));
  if (editor.has(to) && commentsWithin(editor, to).some((comment) => comment.includes(name))) {
    editor.apply({ op: 'mention', path: to, from });
  }
}
