/** The owner's document while a migration is taken out of it: how its entries match others, and how it keeps comments. */
import type { EmendError } from '../../../document/basics/errors.js';
import type { Path } from '../../../document/basics/types.js';
import { entriesOf, isList } from '../../../document/basics/values.js';
import { commentText } from '../../../document/blocks/words.js';
import { commentsWithin } from '../../../document/editor/comments.js';
import { counterparts } from '../../../document/editor/counterparts.js';
import type { Editor } from '../../../document/editor/editor.js';
import { readComment } from '../../../document/edits/comments.js';
import { describePath } from '../../../document/paths/path.js';
import { movesIn, pathBefore } from '../../../document/paths/relocation.js';
import { wordsOf } from '../comments.js';
import { blocked } from '../errors.js';

export class OwnersFile {
  constructor(
    readonly editor: Editor,
    /** The words of the comments that the owner wrote since the migration. */
    private readonly comments: ReadonlySet<string>,
  ) {}

  /** `path` as the owner knows it: from before the edits made here. */
  pathAsGiven(path: Path): Path {
    const { file, index } = this.editor;
    const moves = movesIn(file.changes).filter(({ document }) => document === index);
    return pathBefore(path, moves) ?? path;
  }

  conflict(at: Path, problem: string): EmendError {
    const path = this.pathAsGiven(at);
    const reason = `Cannot roll back: ${describePath(path)} ${problem}. Put it back as the migration left it, or restore a backup`;
    return blocked(reason, { file: this.editor.file.options.file, path });
  }

  /** For an item of the list at `list`, or one that seems to be gone from it. */
  doubt(list: Path, index: number | undefined): EmendError {
    return index === undefined
      ? this.conflict(
          list,
          `has been edited so that it is not clear which item is which, and that decides what each gets back`,
        )
      : this.conflict(
          [...list, index],
          `has been edited or moved so that it is not clear which item it is, and that decides what it gets back`,
        );
  }

  /** Makes an edit. The owner's comments that it drops go above `path`. */
  keepingComments(path: Path, edit: () => unknown): void {
    const count = this.editor.file.changes.length;
    edit();
    const dropped = this.editor.file.changes.slice(count).flatMap((change) => change.droppedComments);
    this.putAbove(path, dropped.filter(this.isOwners));
  }

  /** Removes an entry, and leaves the owner's comments where it stood. */
  remove(path: Path): void {
    const keepComments = commentsWithin(this.editor, path).some(this.isOwners);
    if (keepComments) this.dropOthersComments(path);
    this.editor.remove(path, { keepComments });
  }

  private dropOthersComments(path: Path): void {
    const { editor } = this;
    const node = editor.nodeAt(path);
    if (!node) return;
    for (const where of ['above', 'inline'] as const) {
      const text = readComment(node.mainEntry, where);
      if (text !== undefined && ![...this.comments].some((words) => text.replace(/\s+/g, ' ').includes(words)))
        editor.apply({ op: 'comment', path, where, text: null });
    }
    for (const [key] of entriesOf(editor.valueAt(path))) this.dropOthersComments([...path, key]);
  }

  /** The innermost entry that had a comment in `original`, or else its nearest parent that is still there. */
  homeOf(
    comment: string,
    original: Editor,
    path: Path = [],
    originalPath: Path = [],
  ): { path: Path; isExact: boolean } {
    const [value, own] = [original.valueAt(originalPath), this.editor.valueAt(path)];
    const holds = ([key]: [string | number, unknown]): boolean =>
      commentsWithin(original, [...originalPath, key]).some((one) => wordsOf(one) === wordsOf(comment));
    const [key] = entriesOf(value).find(holds) ?? [];
    if (key === undefined) return { path, isExact: true };
    const ownKey =
      isList(value) && isList(own)
        ? counterparts(original, originalPath, this.editor, path)[key as number]!.index
        : key;
    if (ownKey === undefined || !this.editor.has([...path, ownKey])) return { path, isExact: false };
    return this.homeOf(comment, original, [...path, ownKey], [...originalPath, key]);
  }

  private readonly isOwners = (comment: string): boolean => this.comments.has(wordsOf(comment));

  /** The root has no comments of its own, so its first entry takes them. */
  putAbove(at: Path, comments: readonly string[]): void {
    const { editor } = this;
    if (!comments.length) return;
    const node = editor.file.root(editor.index).nearest(at)[0];
    const holder = node.parent ? node : node.children[0];
    if (!holder) return;
    const present = readComment(holder.mainEntry, 'above');
    const text = [...(present === undefined ? [] : [present]), ...comments.map(commentText)].join('\n');
    editor.apply({ op: 'comment', path: holder.path, where: 'above', text });
  }
}
