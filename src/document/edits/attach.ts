/** Puts a new entry into a collection: its line, its indentation and the commas around it. */
import { keepingColumns } from '../habits/alignment.js';
import { cousins, neighbours } from '../habits/neighbours.js';
import { Gap, leadingSpace } from '../tree/lines.js';
import { type Entry, endsLine, indentOf, startsLine } from '../tree/nodes.js';
import { claimBelow } from '../blocks/ownership.js';
import { twinSite } from './commented-out.js';
import type { Site } from './site.js';
import { shareGap } from './spacing.js';

/** `isLarge` says that the value will take several lines. */
export function attach(entry: Entry, wanted: Site, isLarge: boolean): void {
  const twin = wanted.side === 'last' ? twinSite(entry, wanted) : undefined;
  const { collection, index } = twin ?? wanted;
  const [previous, next] = [collection.entries[index - 1], collection.entries[index]];
  if (previous) claimBelow(previous);
  const hasOwnLine = previous
    ? endsLine(previous) || (!next && startsLine(previous))
    : !collection.bracketed || collection.eol !== '';
  if (hasOwnLine) shareGap(entry, twin ?? wanted, isLarge);
  collection.entries.splice(index, 0, entry);

  if (hasOwnLine) takeLine(entry, previous, next);
  else joinLine(entry, previous, next);
  if (collection.bracketed || collection.syntax.optionalCommas) placeCommas(entry, previous, next, hasOwnLine);
}

const leadsWithComma = (entry: Entry): boolean => entry.indent.trimStart().startsWith(',');

function takeLine(entry: Entry, previous: Entry | undefined, next: Entry | undefined): void {
  const { eol } = entry.parent.syntax;
  // A closing bracket that hung on the last entry's line now hangs on this one's.
  if (previous && !endsLine(previous)) previous.eol = eol;
  else entry.eol = eol;
  const model = neighbours(entry).find(startsLine);
  entry.indent = model ? leadingSpace(model.indent) : firstIndent(entry);
  if (previous && model && [previous, next].some((other) => other && leadsWithComma(other))) {
    entry.indent = (next ?? previous).indent;
  }
}

function firstIndent(entry: Entry): string {
  const owner = entry.parent.owner!;
  if (entry.layout === 'section' || owner.layout === 'bare') return '';
  // Comments that were alone in the collection show where its entries go.
  const hint = /^[ \t]*(?=\S)/m.exec(entry.before + Gap.after(entry).text)?.[0] ?? '';
  if (
    owner.layout !== 'compact' &&
    hint.length > indentOf(owner).length &&
    !(entry.parent.syntax.indentNests && hint.includes('\t'))
  )
    return hint;
  const cousin = owner.layout === 'compact' ? undefined : cousins(entry).find(startsLine);
  const offset = cousin
    ? indentOf(cousin).slice(indentOf(cousin.parent.owner!).length)
    : entry.parent.syntax.childOffset(owner);
  return indentOf(owner) + offset;
}

function joinLine(entry: Entry, previous: Entry | undefined, next: Entry | undefined): void {
  const { entries, syntax, close } = entry.parent;
  const others = entries.slice(0, 4).filter((other) => other !== entry);
  const model = others.find((_, at) => at > 0 && !endsLine(others[at - 1]!));
  const space = model ? leadingSpace(model.indent) : syntax.commaSpace;
  if (previous) entry.indent = space;
  else if (!next) entry.indent = leadingSpace(close);
  else {
    entry.indent = leadingSpace(next.indent);
    next.indent = space + next.indent.trimStart();
  }
}

function placeCommas(entry: Entry, previous: Entry | undefined, next: Entry | undefined, hasOwnLine: boolean): void {
  const { syntax } = entry.parent;
  if (leadsWithComma(entry)) return;
  const others = neighbours(entry);
  if (hasOwnLine && syntax.optionalCommas && !others.some((other) => other.comma && endsLine(other))) return;
  const comma = others.find((other) => /^ *,$/.test(other.comma))?.comma ?? ',';
  if (next) entry.comma = comma;
  else if (!previous) entry.comma = hasOwnLine && syntax.trailingCommas ? comma : '';
  else if (previous.comma) entry.comma = comma;
  else keepingColumns(previous, () => (previous.comma = comma));
}
