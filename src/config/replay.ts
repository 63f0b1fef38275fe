/** Makes a draft's edits again in a document that someone else has changed. */
import { EmendError } from '../document/basics/errors.js';
import { withoutMarks } from '../document/basics/marks.js';
import type { CommentPlace, Path, Placement } from '../document/basics/types.js';
import { childOf, equal, isMap, kindOf, without } from '../document/basics/values.js';
import { editorOf } from '../document/document.js';
import { commentsWithin } from '../document/editor/comments.js';
import { documentOrder } from '../document/editor/counterparts.js';
import type { Editor } from '../document/editor/editor.js';
import { move, rename } from '../document/editor/relocate.js';
import { readComment } from '../document/edits/comments.js';
import type { Edit } from '../document/edits/edit.js';
import { Fragment } from '../document/edits/fragment.js';
import { ownerChanged, ownerChangedSyntax } from '../document/merge/changes.js';
import { describePath, samePath, startsWith } from '../document/paths/path.js';
import { withValue } from '../schema/with-value.js';
import { counterpart } from './counterpart.js';
import { type Draft, fallbackEdits } from './draft.js';
import type { ConfigConflict } from './types.js';

export interface Replayed {
  conflicts: ConfigConflict[];
  /** One for each step that no longer applies, and was left out. */
  refusals: EmendError[];
}

export function replay(from: Draft, steps: readonly Edit[][], onto: Draft): Replayed {
  const replayed: Replayed = { conflicts: [], refusals: [] };
  if (!steps.length) return replayed;
  // Goes through the edits alongside, to show what each one meant by its path.
  const original = from.parse(from.source);
  const { file } = editorOf(original);
  const isAsLong = onto.doc.documents.length === original.documents.length;
  const order = isAsLong
    ? documentOrder(original.documents.map(editorOf), onto.doc.documents.map(editorOf))
    : undefined;

  for (const step of steps) {
    const conflicts: ConfigConflict[] = [];
    let done = 0;
    const redo = (edit: Edit): void => {
      if (!order)
        throw stale(isAsLong ? 'it is not clear which document it is about' : 'the file has gained or lost a document');
      const target = onto.doc.documents[order[edit.document]!]!;
      const work = () =>
        new Redo(editorOf(original.documents[edit.document]!), editorOf(target), edit, conflicts).run();
      if (fallbackEdits.has(edit)) onto.fallbackStep(work);
      else work();
      file.apply(edit);
      done++;
    };
    try {
      onto.step(() => step.forEach(redo));
      replayed.conflicts.push(...conflicts);
    } catch (cause) {
      if (!(cause instanceof EmendError) || cause.code === 'BAD_USAGE') throw cause;
      const { path } = step[done] ?? step[0]!;
      const reason = `The edit of ${describePath(path)} no longer applies, and was dropped: ${cause.reason}`;
      replayed.refusals.push(new EmendError('FILE_CHANGED', reason, { file: file.options.file, path, cause }));
      for (const edit of step.slice(done)) file.apply(edit);
    }
  }
  return replayed;
}

const stale = (reason: string): EmendError => new EmendError('FILE_CHANGED', reason);

/** One edit, which was made in `before` and is to be made in `now`. */
class Redo {
  constructor(
    private readonly before: Editor,
    private readonly now: Editor,
    private readonly edit: Edit,
    private readonly conflicts: ConfigConflict[],
  ) {}

  run(): unknown {
    const { before, now, edit } = this;
    if (edit.op === 'add' || edit.op === 'set') {
      const path = this.find(edit.path, edit.op === 'add' ? 'gap' : 'item');
      if (edit.op === 'set' && edit.lineSources && !this.isChanged(path))
        return now.apply({ op: 'set', path, value: edit.value, lineSources: edit.lineSources });
      if (edit.op === 'set') return this.write(path, edit.value, before.valueAt(edit.path), {});
      if (typeof path.at(-1) === 'number') return this.insert(path, edit.value, edit.placement);
      return this.write(path, edit.value, undefined, edit.placement);
    }

    const path = counterpart(before, now, edit.path, 'item');
    if (edit.op === 'moveCommented') {
      const to = counterpart(before, now, edit.to, 'item');
      return path && to && now.apply({ ...edit, path, to });
    }
    // As in any document, a missing source is no error.
    if (!path || !now.defines(path)) return;
    switch (edit.op) {
      case 'remove':
        return this.remove(path, edit);
      case 'rename':
        return rename(now, path, edit.key, {});
      case 'move':
        return this.move(path, edit);
      case 'mention':
      case 'commentOut':
      case 'editCommented':
      case 'removeHeader':
      case 'restoreComments':
        return now.apply({ ...edit, path });
      case 'removeDocument':
        if (this.isChanged(path)) throw stale('the document has been changed in the file');
        return now.apply({ op: edit.op, path });
      case 'relayout':
        // It is the text of the whole file, and so holds only for that file.
        return now.file.print() === before.file.print() && now.apply(edit);
      case 'comment': {
        const isUntouched = commentAt(now, path, edit.where) === commentAt(before, edit.path, edit.where);
        return isUntouched && now.nodeAt(path) && now.apply({ ...edit, path });
      }
    }
  }

  /** Whether the entry at `path` is not as the edit found it. */
  private isChanged(path: Path): boolean {
    return ownerChanged(this.now, path, this.before, this.edit.path);
  }

  private find(path: Path, last: 'item' | 'gap'): Path {
    const found = counterpart(this.before, this.now, path, last);
    if (!found) throw stale('its list item is gone');
    return found;
  }

  /** An item that went where it sorts does so again. */
  private insert(path: Path, value: unknown, placement: Placement): unknown {
    const { before, now, edit } = this;
    const list = path.slice(0, -1);
    if (placement.position !== 'sorted') return now.add(path, value, placement);
    const isKeptSorted = !!before.indexForItem(edit.path.slice(0, -1), value, {}).position;
    const { index, position } = now.indexForItem(list, value, isKeptSorted ? {} : placement);
    return now.add([...list, index], value, { position });
  }

  private move(path: Path, edit: Edit & { op: 'move' }): unknown {
    const { before, now } = this;
    const to = this.destination(path, edit.to);
    if (edit.leavesRemarks) return now.apply({ ...edit, path, to });
    // It may replace its holder only with all that was in it then.
    const isUp = to.length < path.length && startsWith(path, to);
    const rest = (editor: Editor, holder: Path, inner: Path): unknown =>
      withValue(editor.valueAt(holder), inner.slice(holder.length), undefined);
    const overwrites = isUp && equal(rest(now, to, path), rest(before, edit.to, edit.path));
    return move(now, path, to, { ...edit.placement, ...(overwrites && { ifExists: 'overwrite' }) });
  }

  /** `old` is the value that the edit meant to replace. */
  private write(path: Path, value: unknown, old: unknown, placement: Placement): unknown {
    const { now } = this;
    const current = now.valueAt(path);
    if (current === undefined) return now.add(path, value, placement);
    const marks = value instanceof Fragment ? value.marks : [];
    if (
      now.holds(path, value) &&
      !withoutMarks(marks, now.marksAt(path)).length &&
      (old === undefined || !equal(current, old))
    )
      return;
    const isUntouched =
      equal(current, old) &&
      !ownerChangedSyntax(now, path, this.before, [...this.edit.path, ...path.slice(this.edit.path.length)]);
    if (isUntouched || now.isVacant(path)) return now.replace(path, value);

    const contents = value instanceof Fragment ? value.unpack().value : value;
    if (isMap(current) && isMap(contents)) {
      for (const [key, child] of Object.entries(contents)) this.write([...path, key], child, childOf(old, key), {});
    } else if (!fallbackEdits.has(this.edit)) {
      this.overrule(path);
      now.replace(path, value);
    }
  }

  private remove(path: Path, edit: Edit & { op: 'remove' }): void {
    const { before, now } = this;
    if (this.isChanged(path)) {
      if (fallbackEdits.has(edit)) return;
      this.overrule(path);
    }
    const hasNewComments = without(commentsWithin(now, path), commentsWithin(before, edit.path)).length > 0;
    now.apply({ ...edit, path, comments: hasNewComments ? 'keep' : edit.comments });
  }

  /** Both sides changed this entry. A single value gives way to the edit; a map or list holds too much for that. */
  private overrule(path: Path): void {
    const replaced = this.now.snapshot(path);
    if (kindOf(replaced) !== 'scalar') throw stale(`${describePath(path)} has been changed in the file`);
    this.conflicts.push({ path, replaced });
  }

  private destination(source: Path, to: Path): Path {
    const from = this.edit.path;
    if (startsWith(to, from)) return [...source, ...to.slice(from.length)];
    if (startsWith(from, to)) return source.slice(0, to.length);
    const index = to.at(-1);
    if (typeof index !== 'number' || !samePath(from.slice(0, -1), to.slice(0, -1))) return this.find(to, 'gap');
    // Within its own list, the index counts without the item itself.
    const gap = this.find(to.with(-1, index > (from.at(-1) as number) ? index + 1 : index), 'gap').at(-1) as number;
    return source.with(-1, gap > (source.at(-1) as number) ? gap - 1 : gap);
  }
}

function commentAt(editor: Editor, path: Path, where: CommentPlace): string | undefined {
  const node = editor.nodeAt(path);
  return node && readComment(node.mainEntry, where);
}
