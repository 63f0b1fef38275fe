/** A comment above and beside every entry that has room for one. Each is numbered, so that it can be traced. */
import type { CommentPlace, ConfigDocument } from '../../document/basics/types.js';
import { editorOf } from '../../document/document.js';
import { readComment, writeComment } from '../../document/edits/comments.js';
import { unreported } from '../../document/edits/syntax.js';
import { type Entry, endsLine, isRoot, startsLine } from '../../document/tree/nodes.js';
import { walk } from '../../document/tree/walk.js';

export const probesIn = (text: string): string[] => text.match(/\(note \d+\)/g) ?? [];

/** Works on entries and not by path, since an edit through a YAML alias would write the shared part out. */
export function withComments(doc: ConfigDocument): string {
  const { file } = editorOf(doc);
  // Strict JSON may have no comments, and one that got some would be edited by other rules.
  if (!file.mayHaveComments) return file.source;
  const entries = doc.documents.flatMap((_, index) => [...walk(file.root(index).entry, /\S/)]);
  let count = 0;
  const annotate = (entry: Entry, where: CommentPlace): void => {
    if (readComment(entry, where) !== undefined) return;
    writeComment(entry, where, `(note ${++count})`, unreported(file.syntax));
  };
  for (const entry of entries.filter((one) => !isRoot(one) && startsLine(one))) {
    // The first key of a `- key: value` item shares the item's line, and so its comments.
    const isDrawnUp = entry.parent.owner!.layout === 'compact' && entry.parent.entries[0] === entry;
    if (!isDrawnUp) annotate(entry, 'above');
    if (endsLine(entry)) annotate(entry, 'inline');
  }
  return file.print();
}
