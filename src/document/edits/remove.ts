import { keepingHolderColumns } from '../habits/alignment.js';
import type { Report } from './syntax.js';
import { leadingSpace, withoutTrailingBlankLines } from '../tree/lines.js';
import { type Entry, indentOf, isItem } from '../tree/nodes.js';
import type { Place } from '../tree/place.js';
import { printEntry } from '../tree/print.js';
import type { Kind } from '../basics/values.js';
import { commentsOf, detachedCopy, triviaComments } from './carried.js';
import { asRows, spellComment } from './comments.js';
import { detach } from './detach.js';
import type { Position } from './site.js';
import { addChild } from './write.js';

/** Takes out every entry of a place. `leave` gives the lines that stay where each one was. */
export function takeOut(place: Place, leave?: (copy: Entry) => string): void {
  const entries = place.keys.map((key) => key.entry);
  place.forget();
  for (const entry of entries) {
    const rows = leave?.(detachedCopy(entry));
    keepingHolderColumns(entry.parent, () => detach(entry, rows));
  }
}

/** Like `takeOut`, but a list that only its items' headers spelled stays, empty. */
export function remove(place: Place, report: Report, leave?: (copy: Entry) => string): void {
  const parent = place.parent!;
  const holders: [Place, Kind][] = [];
  for (let holder = parent; holder.parent; holder = holder.parent) holders.push([holder, holder.kind]);
  takeOut(place, leave);
  // Nor may a definition that the removed one had overridden come back into force.
  const lapsed = holders.find(([holder, kind]) => (holder.keys.length ? holder.kind !== kind : kind === 'list'));
  if (!lapsed) return;
  const [holder, kind] = lapsed;
  restore(holder, kind === 'list' ? [] : {}, report, holder.keys.length ? { after: holder } : {});
}

/** Writes `value` at a place whose entries have all been taken out. */
export function restore(place: Place, value: unknown, report: Report, position: Position = {}): void {
  const parent = place.parent!;
  if (!parent.keys.length)
    return restore(parent, isItem(place.name) ? [value] : { [place.name]: value }, report, { within: position.within });
  addChild(parent, [place.name], value, position, report);
}

export function removeWithComments(place: Place, report: Report): void {
  remove(place, report, (copy) => {
    for (const comment of commentsOf(copy)) report.droppedComments.push(comment);
    return '';
  });
}

export function removeKeepingComments(place: Place, report: Report): void {
  remove(place, report, (copy) => {
    const { syntax } = copy.parent;
    return (
      copy.before + asRows(commentsOf(copy).slice(triviaComments(copy.before, syntax).length), copy.indent, syntax)
    );
  });
}

/** Returns the comments that are now part of longer ones. */
export function commentOut(place: Place, note: string | undefined, report: Report): string[] {
  const { syntax } = place.entry.parent;
  const marker = syntax.commentMarker;
  if (!marker) {
    report.warnings.push('The entry was removed, since this file may not have comments');
    removeWithComments(place, report);
    return [];
  }
  const absorbed: string[] = [];
  let notes = note === undefined ? [] : spellComment(note, marker);
  remove(place, report, (copy) => {
    const indent = indentOf(copy);
    const text = withoutTrailingBlankLines(printEntry({ ...copy, below: '', eol: syntax.eol }));
    const lines = text.replace(/\r?\n$/, '').split(/\r?\n|[\u2028\u2029]/);
    const retired = lines.map((line) =>
      `${marker} ${line.slice(Math.min(indent.length, leadingSpace(line).length))}`.trimEnd(),
    );
    for (const comment of commentsOf({ ...copy, before: '', below: '' })) absorbed.push(comment);
    const rows = copy.before + asRows([...notes, ...retired], indent, syntax) + copy.below;
    notes = [];
    return rows;
  });
  return absorbed;
}
