/** The owner's document while a migration is taken out of it: how its entries match others, and how it keeps comments. */
import type { EmendError } from '../../../document/basics/errors.js';
import type { Path } from '../../../document/basics/types.js';
import { entriesOf, isList } from '../../../document/basics/values.js';
import { wordsOfComment } from '../../../document/blocks/compare-comments.js';
import { commentsWithin, keepingComments } from '../../../document/editor/comments.js';
import { counterparts } from '../../../document/editor/counterparts.js';
import type { Editor } from '../../../document/editor/editor.js';
import { type Conflict, pathAsGiven } from '../../../document/merge/report.js';
import { removeKeeping } from '../../../document/merge/follow.js';
import { describePath } from '../../../document/paths/path.js';
import { blocked } from '../errors.js';

const PROBLEMS = {
  changed: 'was changed by the migration, and by hand since',
  added: 'was removed by the migration, and has been set to another value since',
  removed: 'was added by the migration, and has been changed since',
};

const unclear = (isItem: boolean): string =>
  isItem
    ? 'has been edited or moved so that it is not clear which item it is, and that decides what it gets back'
    : 'has been edited so that it is not clear which item is which, and that decides what each gets back';

export class OwnersFile {
  constructor(
    readonly editor: Editor,
    /** The words of the comments that the owner wrote since the migration. */
    private readonly comments: ReadonlySet<string>,
  ) {}

  /** `path` as the owner knows it: from before the edits made here. */
  pathAsGiven(path: Path): Path {
    return pathAsGiven(this.editor, path);
  }

  conflict(at: Path, problem: string): EmendError {
    return this.blockedAt(this.pathAsGiven(at), problem);
  }

  /** Any conflict of the merge blocks a rollback. */
  refusal({ kind, path }: Conflict): EmendError {
    const problem = kind === 'unclear' ? unclear(typeof path.at(-1) === 'number') : PROBLEMS[kind];
    return this.blockedAt(path, problem);
  }

  private blockedAt(path: Path, problem: string): EmendError {
    const reason = `Cannot roll back: ${describePath(path)} ${problem}. Put it back as the migration left it, or restore a backup`;
    return blocked(reason, { file: this.editor.file.options.file, path });
  }

  /** For an item of the list at `list`, or one that seems to be gone from it. */
  doubt(list: Path, index: number | undefined): EmendError {
    return this.conflict(index === undefined ? list : [...list, index], unclear(index !== undefined));
  }

  /** Makes an edit. The owner's comments that it drops go above `path`. */
  keepingComments(path: Path, edit: () => unknown): void {
    keepingComments(this.editor, path, edit, this.isOwners);
  }

  /** Removes an entry, and leaves the owner's comments where it stood. */
  remove(path: Path): void {
    removeKeeping(this.editor, path, this.isOwners);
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
      commentsWithin(original, [...originalPath, key]).some((one) => wordsOfComment(one) === wordsOfComment(comment));
    const [key] = entriesOf(value).find(holds) ?? [];
    if (key === undefined) return { path, isExact: true };
    const ownKey =
      isList(value) && isList(own)
        ? counterparts(original, originalPath, this.editor, path)[key as number]!.index
        : key;
    if (ownKey === undefined || !this.editor.has([...path, ownKey])) return { path, isExact: false };
    return this.homeOf(comment, original, [...path, ownKey], [...originalPath, key]);
  }

  readonly isOwners = (comment: string): boolean => this.comments.has(wordsOfComment(comment));
}
