/** Puts a new entry into a collection: its line, its indentation and the commas around it. */
import { gapAt } from '../blocks/ownership.js';
import { keepingColumns } from '../habits/alignment.js';
import { childOffset, firstIndent, siblingIndent } from '../habits/indentation.js';
import { commaSpace, hasTrailingCommasAround, lineComma } from '../habits/punctuation.js';
import { leadingSpace } from '../tree/lines.js';
import { type Entry, endsLine, indentOf, nextOf, previousOf, startsLine } from '../tree/nodes.js';
import { outsideManagedBlock, shareGap, twinPoint } from './gaps.js';
import type { InsertionPoint } from './insertion-point.js';
import type { Spelling, Syntax } from './syntax.js';

/** Returns where it went, which may be a better point than the one that was `wanted`. */
export function attach(entry: Entry, wanted: InsertionPoint, { spelling }: Syntax): InsertionPoint {
  const isInLines = !wanted.collection.bracketed || wanted.collection.eol !== '';
  const point = isInLines ? outsideManagedBlock(entry, twinPoint(entry, wanted) ?? wanted) : wanted;
  const { collection, index } = point;
  const { previous, next } = gapAt(collection, index);
  const hasOwnLine = previous ? endsLine(previous) || (!next && startsLine(previous)) : isInLines;
  if (hasOwnLine) shareGap(entry, point);
  const indent = previous || next || !hasOwnLine ? undefined : firstIndent(entry);
  collection.entries.splice(index, 0, entry);
  if (hasOwnLine) takeLine(entry, previous, next, indent);
  else joinLine(entry, previous, next);
  const hasCommas = collection.bracketed || collection.file.grammar.optionalCommas;
  if (hasCommas && !leadsWithComma(entry)) placeCommas(entry, hasOwnLine, spelling);
  return point;
}

const leadsWithComma = (entry: Entry): boolean => entry.indent.trimStart().startsWith(',');

function takeLine(entry: Entry, previous: Entry | undefined, next: Entry | undefined, indent?: string): void {
  const { eol } = entry.parent.file;
  // A closing bracket that hung on the last entry's line now hangs on this one's.
  if (previous && !endsLine(previous)) previous.eol = eol;
  else entry.eol = eol;
  entry.indent = indent ?? siblingIndent(entry) ?? firstIndent(entry);
  if (previous && [previous, next].some((other) => other && startsLine(other) && leadsWithComma(other))) {
    entry.indent = (next ?? previous).indent;
  }
}

function joinLine(entry: Entry, previous: Entry | undefined, next: Entry | undefined): void {
  if (previous) entry.indent = commaSpace(entry);
  else if (!next) entry.indent = leadingSpace(entry.parent.close);
  else {
    entry.indent = leadingSpace(next.indent);
    next.indent = commaSpace(entry) + next.indent.trimStart();
  }
}

function placeCommas(entry: Entry, hasOwnLine: boolean, spelling: Spelling): void {
  const [previous, next] = [previousOf(entry), nextOf(entry)];
  const comma = hasOwnLine ? lineComma(entry) : (/^ *,$/.exec(entry.parent.entries[0]!.comma)?.[0] ?? ',');
  if (!comma) return;
  if (next || previous?.comma) entry.comma = comma;
  else if (!previous)
    entry.comma = hasOwnLine && (hasTrailingCommasAround(entry.parent.owner!) ?? spelling.trailingCommas) ? comma : '';
  else keepingColumns(previous, () => (previous.comma = comma));
}

/** Gives each item of a list on one line a line of its own, if the list has its line to itself. */
export function spread(list: Entry, { spelling, file }: Syntax): void {
  const inside = list.children;
  if (!inside?.bracketed || inside.eol || !spelling.commentMarker || !startsLine(list) || !endsLine(list)) return;
  const indent = indentOf(list) + childOffset(list);
  Object.assign(inside, { eol: file.eol, close: indentOf(list) + inside.close.slice(-1) });
  for (const item of inside.entries) Object.assign(item, { indent, eol: file.eol });
  if (spelling.trailingCommas) inside.entries.at(-1)!.comma = ',';
}
