/** The blank lines and free comments around an entry that comes or goes. */
import { isSpread } from '../habits/brackets.js';
import { neighbours } from '../habits/neighbours.js';
import { holdsSetting, isDirective } from '../blocks/words.js';
import {
  Gap,
  holdsBlankLine,
  isBlank,
  leadingBlankLines,
  rowsOf,
  trailingBlankLines,
  withoutTrailingBlankLines,
} from '../tree/lines.js';
import { type Collection, type Entry, isRoot, previousOf, startsLine } from '../tree/nodes.js';
import { splitBefore } from '../blocks/ownership.js';
import type { Site } from './site.js';

/** Whether the entries near `index` are all set off by blank lines. */
function isAiry({ collection, index }: Site, isLarge: boolean): boolean {
  const near = collection.entries
    .slice(Math.max(1, index - 3), index + 3)
    .filter((entry) => entry.layout !== 'section');
  const isLargeToo = (entry: Entry): boolean => entry.layout !== 'inline' || (entry.kind === 'map' && isSpread(entry));
  if (isLarge && near.some(isLargeToo)) return near.filter(isLargeToo).every(isSetOff);
  return near.length > 1 && near.every(isSetOff);
}

/** How much of the lines at the top of a file come before a new first entry: all up to a commented-out setting. */
function headerOf(free: string, collection: Collection): string {
  const blocks = free.split(/(?<=\n[ \t]*\r?\n)/);
  const first = blocks.findIndex((block) => holdsSetting(rowsOf(block, collection.syntax), collection.syntax));
  if (first < 0) return free;
  const rows = rowsOf(blocks[first]!, collection.syntax);
  return blocks.slice(0, first).join('') + rows.slice(0, rows.findLastIndex(isDirective) + 1).join('');
}

/** In brackets, or where they are prose, the comments of an empty collection introduce what is to come. */
function invitesEntries({ text, collection: { bracketed, syntax } }: Gap): boolean {
  return bracketed || (!leadingBlankLines(text) && !holdsSetting(rowsOf(text, syntax), syntax));
}

/** Gives a new entry its part of the gap that it is about to split. */
export function shareGap(entry: Entry, site: Site, isLarge: boolean): void {
  const { collection, index, side } = site;
  const { syntax } = collection;
  const gap = new Gap(collection, index);
  const { next } = gap;
  const isSection = entry.layout === 'section';
  const atTop = index === 0 && isRoot(collection.owner!);
  const previous = collection.entries[index - 1];
  const blanks =
    (isSection &&
      index > 1 &&
      previous?.layout === 'section' &&
      leadingBlankLines(previous.before).replace(/[ \t]/g, '')) ||
    syntax.eol;
  const withBlank = (text: string): string => (trailingBlankLines(text) || !(index || text) ? text : text + blanks);

  let above = '';
  if (site.rows) above = rowsOf(gap.text, syntax).slice(0, site.rows).join('');
  else if (next && (side === 'before' || index === 0)) above = splitBefore(next).free;
  else if (!next && (side === 'end' || atTop || (!index && invitesEntries(gap))))
    above = withoutClosingLines(gap.text, collection);
  if (next && atTop && !site.rows && !isSection) above = headerOf(above, collection);
  gap.text = gap.text.slice(above.length);
  entry.before = above;
  if (site.rows) return;

  const airy = isAiry(site, isLarge);
  if (isSection || (atTop && !next && !collection.bracketed) || (airy && index > 0)) entry.before = withBlank(above);
  const pushesNextDown = side === 'before' || index === 0;
  const partsFromNext = isSection || airy || next?.layout === 'section';
  if (next && pushesNextDown && partsFromNext && !leadingBlankLines(gap.text)) gap.text = syntax.eol + gap.text;
}

const isSetOff = (entry: Entry): boolean => holdsBlankLine(entry.before);

/** The neighbours that could have a blank line above them. */
const laterNeighbours = (entry: Entry): Entry[] => neighbours(entry).filter(previousOf);

function setOff(entry: Entry): void {
  if (previousOf(entry) && startsLine(entry) && !isSetOff(entry) && entry.before === entry.written) {
    entry.before = entry.parent.syntax.eol + entry.before;
  }
}

/** A blank line comes along with an entry that follows its old neighbour, or that joins a file which has such lines too. */
export function keepApart(entry: Entry, source: Entry, isForeign: boolean): void {
  entry.blankLines = source.blankLines;
  if (entry.layout === 'section') return;
  entry.origin = source.parent.owner;
  if (!source.blankLines) return;
  const others = isForeign ? laterNeighbours(entry) : undefined;
  if (previousOf(entry)?.origin === entry.origin || (others && (!others.length || others.some(isSetOff))))
    setOff(entry);
}

/** The sub-tables of a moved table stay as close to it as they were. */
export function keepSpacing(section: Entry, { blankLines }: Entry): void {
  const rest = section.before.slice(leadingBlankLines(section.before).length);
  section.blankLines = blankLines;
  section.before = section.parent.syntax.eol.repeat(blankLines) + rest;
}

/** Among entries that each have a blank line and a comment above them, so does a new one. */
export function setOffLikeCommented(entry: Entry): void {
  const others = laterNeighbours(entry);
  if (entry.written && others.length && others.every((other) => isSetOff(other) && !isBlank(other.before)))
    setOff(entry);
}

/** A file's last lines, less the blank ones and a modeline, which stay last. */
function withoutClosingLines(text: string, { entries, syntax }: Collection): string {
  const rows = rowsOf(text, syntax);
  const kept = rows.findLastIndex((row) => !isBlank(row) && !(entries.length && isDirective(row)));
  return rows.slice(0, kept + 1).join('');
}

/** Joins the lines that were above a removed entry to those that were below it, with no doubled blank line. */
export function closeGap(above: string, gap: Gap): void {
  const [lower, upper] = [leadingBlankLines(gap.text), trailingBlankLines(above)];
  if (!above && gap.index === 0) gap.text = gap.text.slice(lower.length);
  else if (lower)
    gap.text =
      withoutTrailingBlankLines(above) +
      (gap.next && upper.length > lower.length ? upper : lower) +
      gap.text.slice(lower.length);
  else if (gap.next || gap.text || (!isBlank(above) && touchesContent(gap))) gap.text = above + gap.text;
  else gap.text = withoutTrailingBlankLines(above);
}

/** Whether an entry or a comment comes directly after an empty gap at the end of a collection. */
function touchesContent(gap: Gap): boolean {
  const outer = gap.continuation;
  if (!outer) return false;
  return outer.text || outer.next ? !leadingBlankLines(outer.text) : touchesContent(outer);
}
