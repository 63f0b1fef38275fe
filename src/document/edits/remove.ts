import type { Kind } from '../basics/values.js';
import { textOf } from '../blocks/block.js';
import { markerIn } from '../blocks/markers.js';
import { pinOwnLines } from '../blocks/ownership.js';
import { blocksBefore } from '../blocks/read-blocks.js';
import { spellComment } from '../blocks/words.js';
import { keepingHolderColumns } from '../habits/alignment.js';
import { commentsFromKey } from '../tree/contents.js';
import { leadingSpace, withoutTrailingBlankLines } from '../tree/lines.js';
import { type Entry, type Key, depthOf, indentOf, isDirect } from '../tree/nodes.js';
import { type PathNode, open } from '../tree/path-node.js';
import { printEntry } from '../tree/print.js';
import { isItem } from '../tree/spans.js';
import { asRows } from './comments.js';
import { detach } from './detach.js';
import { commentsOf, detachedCopy } from './fragment.js';
import type { Neighbours } from './insertion-point.js';
import { releaseMarkers } from './markers.js';
import type { Context, Syntax } from './syntax.js';
import { addChild } from './write.js';

/** Takes out every entry of a node. `leave` gives the lines that stay where each one was. */
export function takeOut(node: PathNode, syntax: Syntax, leave?: (copy: Entry) => string): void {
  const entries = node.keys.map((key) => key.entry);
  releaseMarkers(entries);
  node.unregister();
  // Lines that one definition leaves behind must not become the next one's own, and go with it.
  if (entries.length > 1) for (const entry of entries) pinOwnLines(entry);
  for (const entry of entries) {
    const rows = leave?.(detachedCopy(entry)) ?? '';
    keepingHolderColumns(entry.parent, () => detach(entry, rows, syntax));
  }
}

/** Like `takeOut`, but a list that only its items' headers spelled stays, empty. */
export function remove(node: PathNode, context: Context, leave?: (copy: Entry) => string): void {
  const parent = node.parent!;
  const holders: [PathNode, Kind, Entry][] = [];
  for (let holder = parent; holder.parent; holder = holder.parent) holders.push([holder, holder.kind, holder.entry]);
  takeOut(node, context, leave);
  // Nor may a definition that the removed one had overridden come back into force.
  const lapsed = holders.find(([holder, kind, entry]) =>
    holder.keys.length ? holder.kind !== kind && holder.entry !== entry : kind === 'list',
  );
  if (!lapsed) return;
  const [holder, kind] = lapsed;
  restore(holder, kind === 'list' ? [] : {}, context, holder.keys.length ? { after: holder } : {});
}

/** Writes `value` at a node whose entries have all been taken out. */
export function restore(node: PathNode, value: unknown, context: Context, near: Neighbours = {}): void {
  const parent = node.parent!;
  if (!parent.keys.length)
    return restore(parent, isItem(node.name) ? [value] : { [node.name]: value }, context, {
      within: near.within,
    });
  addChild(parent, [node.name], value, near, context);
}

export function removeWithComments(node: PathNode, context: Context): void {
  remove(node, context, (copy) => {
    for (const comment of commentsOf(copy)) context.report.droppedComments.push(comment);
    return '';
  });
}

export function removeKeepingComments(node: PathNode, context: Context): void {
  remove(node, context, (copy) => {
    const { file } = context;
    // Those between the lines of a scalar have a row of their own already.
    const hasRows = copy.kind === 'scalar' && !!file.grammar.commentsInScalar?.(copy.value).length;
    const commentsOfRow = (row: string, at: number): string[] =>
      at && file.isComment(row.trim()) ? [row] : file.grammar.commentsInScalar!(`${row}\n`);
    const rows = hasRows ? copy.value.split(/\r?\n/).flatMap(commentsOfRow) : [];
    const others = commentsFromKey(hasRows ? { ...copy, value: '' } : copy);
    return copy.before + asRows(rows, '', file) + asRows(others, copy.indent, file);
  });
}

/** Returns the comments that are now part of longer ones. */
export function commentOut(node: PathNode, note: string | undefined, context: Context): string[] {
  const { file } = context;
  const marker = context.spelling.commentMarker;
  if (!marker) {
    context.report.warnings.push({ code: 'ENTRY_REMOVED', path: node.path });
    removeWithComments(node, context);
    return [];
  }
  const absorbed: string[] = [];
  let notes = note === undefined ? [] : spellComment(note, marker);
  remove(node, context, (copy) => {
    const indent = indentOf(copy);
    const text = withoutTrailingBlankLines(printEntry({ ...copy, below: '', eol: file.eol }));
    const lines = text.replace(/\r?\n$/, '').split(/\r?\n|[\u2028\u2029]/);
    // A marker has to stay one.
    const commentedOut = lines.map((line) =>
      markerIn(line, file) && file.isComment(line.trim())
        ? line.trim()
        : `${marker} ${line.slice(Math.min(indent.length, leadingSpace(line).length))}`.trimEnd(),
    );
    for (const comment of commentsOf({ ...copy, before: '', below: '' })) absorbed.push(comment);
    // A directive stays on its entry.
    const above = blocksBefore(copy);
    const at = above.findLastIndex(({ kind }) => kind !== 'directive') + 1;
    const rows =
      textOf(above.slice(0, at)) +
      asRows(notes, indent, file) +
      textOf(above.slice(at)) +
      asRows(commentedOut, indent, file) +
      copy.below;
    notes = [];
    return rows;
  });
  return absorbed;
}

/** The header of a table that is spelled by longer headers too, if nothing is under it and no comment is on it. */
export function needlessHeader({ keys, name }: PathNode): Key | undefined {
  const key = keys.length > 1 && !isItem(name) ? keys.find(isDirect) : undefined;
  if (key?.entry.layout !== 'section' || open(key.entry).entries.length) return undefined;
  return commentsOf(detachedCopy(key.entry)).length ? undefined : key;
}

export function removeHeader(node: PathNode, context: Context): void {
  const key = needlessHeader(node);
  if (!key) return;
  for (let [at, depth]: [PathNode, number] = [node, depthOf(key)]; depth >= 0; at = at.parent!, depth--)
    at.keys.splice(at.keys.indexOf(key.entry.keys[depth]!), 1);
  detach(key.entry, '', context);
}
