/** An entry's comments, by path. */
import type { CommentPlace, Path } from '../basics/types.js';
import { isDirective, toolOf } from '../blocks/shapes.js';
import { commentLines, commentText } from '../blocks/words.js';
import { commentsAt, readComment } from '../edits/comments.js';
import { Fragment } from '../edits/fragment.js';
import { isDirect } from '../tree/nodes.js';
import type { Editor } from './editor.js';

/** A table that is only a part of longer keys has no comment of its own. */
export function ownComment(editor: Editor, path: Path, where: CommentPlace): string | undefined {
  const node = editor.nodeAt(path);
  return node?.keys.some(isDirect) ? readComment(node.mainEntry, where) : undefined;
}

export function commentsWithin(editor: Editor, path: Path): string[] {
  const node = editor.nodeAt(path);
  return node ? Fragment.from(node, undefined, 'foreign').comments : [];
}

/** Whether an entry has a comment above it that is for people. */
export function hasRemark(editor: Editor, path: Path): boolean {
  const entry = editor.nodeAt(path)?.mainEntry;
  return !!entry && commentsAt(entry, 'above').some((comment) => !isDirective(comment));
}

/** A directive is an instruction and no remark, so only another for the same tool replaces it. */
export function setComment(editor: Editor, path: Path, text: string | null, where: CommentPlace): number {
  const entry = editor.nodeAt(path)?.mainEntry;
  const lines = text === null ? [] : commentLines(text);
  const tools = lines.filter(isDirective).map(toolOf);
  const directives = (entry && text !== null ? commentsAt(entry, where) : [])
    .filter((comment) => isDirective(comment) && !tools.includes(toolOf(comment)))
    .map(commentText);
  if (where === 'inline' && directives.length) {
    const above = readComment(entry!, 'above');
    return above?.includes(text!) ? 0 : editor.apply({ op: 'comment', path, where: 'above', text, isForNew: true });
  }
  const wanted = text === null ? undefined : [...lines, ...directives].join(where === 'inline' ? ' ' : '\n');
  if ((entry && readComment(entry, where)) === wanted) return 0;
  editor.apply({ op: 'comment', path, where, text: wanted ?? null });
  return Number(editor.file.mayHaveComments);
}

/** The comments of an entry that is about to dissolve go above another, ahead of that one's own. */
export function handComments(editor: Editor, path: Path, recipient: Path): void {
  const own = (['above', 'inline'] as const)
    .map((where) => ({ where, text: ownComment(editor, path, where) }))
    .filter(({ text }) => text !== undefined);
  const node = editor.nodeAt(recipient);
  if (!own.length || !node) return;
  for (const { where } of own) editor.apply({ op: 'comment', path, where, text: null, isKeptElsewhere: true });
  const beside =
    node.kind === 'map' &&
    readComment(node.mainEntry, 'inline') === undefined &&
    own.at(-1)!.where === 'inline' &&
    own.pop();
  if (beside)
    editor.apply({ op: 'comment', path: recipient, where: 'inline', text: beside.text!, isKeptElsewhere: true });
  if (!own.length) return;
  const text = [...own.map((comment) => comment.text), readComment(node.mainEntry, 'above') ?? []].flat().join('\n');
  editor.apply({ op: 'comment', path: recipient, where: 'above', text, isKeptElsewhere: true });
}

/** Makes an edit, and writes the comments that it drops above `path`; with `isWanted`, only those. */
export function keepingComments(
  editor: Editor,
  path: Path,
  edit: () => unknown,
  isWanted = (comment: string): boolean => !!comment,
): void {
  const count = editor.file.edits.length;
  edit();
  restoreComments(editor, path, editor.file.losses.droppedSince(count).filter(isWanted));
}

/** Writes comments again, below those that an entry has above it. The root has none of its own, so its first entry takes them. */
export function restoreComments(editor: Editor, path: Path, comments: readonly string[]): void {
  if (!comments.length) return;
  const [node] = editor.root.nearest(path);
  const holder = node.parent ? node : node.children[0];
  if (holder) editor.apply({ op: 'restoreComments', path: holder.path, comments });
}
