/** The blank lines and free comments around an entry that comes or goes. */
import { holdsSetting, isDirective } from '../tree/comment-lines.js';
import {
  Gap,
  isBlank,
  leadingBlankLines,
  rowsOf,
  trailingBlankLines,
  withoutTrailingBlankLines,
} from '../tree/lines.js';
import { type Collection, type Entry, isRoot, previousOf, startsLine } from '../tree/nodes.js';
import { splitBefore } from '../tree/ownership.js';
import type { Site } from './site.js';

/** Whether the entries near `index` are all set off by blank lines. */
function isAiry({ collection, index }: Site, isLarge: boolean): boolean {
  const near = collection.entries
    .slice(Math.max(1, index - 3), index + 3)
    .filter((entry) => entry.layout !== 'section');
  const isSetOff = (entry: Entry): boolean => leadingBlankLines(entry.before) !== '';
  const isLargeToo = (entry: Entry): boolean => entry.layout !== 'inline';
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

/** Gives a new entry its part of the gap that it is about to split. */
export function shareGap(entry: Entry, site: Site, isLarge: boolean): void {
  const { collection, index, side } = site;
  const { syntax } = collection;
  const gap = new Gap(collection, index);
  const { next } = gap;
  const isSection = entry.layout === 'section';
  const atTop = index === 0 && isRoot(collection.owner!);
  const setOff = (text: string): string => (trailingBlankLines(text) || !(index || text) ? text : text + syntax.eol);

  let above = '';
  if (site.rows) above = rowsOf(gap.text, syntax).slice(0, site.rows).join('');
  else if (next && (side === 'before' || index === 0)) above = splitBefore(next).free;
  else if (!next && (side === 'end' || atTop)) above = withoutClosingLines(gap.text, collection);
  if (next && atTop && !site.rows && !isSection) above = headerOf(above, collection);
  gap.text = gap.text.slice(above.length);
  entry.before = above;
  if (site.rows) return;

  const airy = isAiry(site, isLarge);
  if (isSection || (atTop && !next) || (airy && index > 0)) entry.before = setOff(above);
  const pushesNextDown = side === 'before' || index === 0;
  const partsFromNext = isSection || airy || next?.layout === 'section';
  if (next && pushesNextDown && partsFromNext && !leadingBlankLines(gap.text)) gap.text = syntax.eol + gap.text;
}

/** Entries that move one after another keep the blank lines between them. */
export function keepApart(entry: Entry, source: Entry): void {
  if (entry.layout === 'section') return;
  entry.origin = source.parent.owner;
  const isReunited = source.wasSetOff && previousOf(entry)?.origin === entry.origin && startsLine(entry);
  if (isReunited && !leadingBlankLines(entry.before)) entry.before = entry.parent.syntax.eol + entry.before;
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
