/** What becomes of the lines between entries when one comes or goes. */
import {
  type Block,
  type Marker,
  contentRange,
  holds,
  isBlankBlock,
  paragraphEnd,
  paragraphStart,
  textOf,
} from '../blocks/block.js';
import { type CommentedEntry, commentedNamed } from '../blocks/commented-entries.js';
import { type Enclosure, enclosuresAt, enclosuresOf } from '../blocks/enclosure.js';
import { Gap } from '../blocks/gap.js';
import { sharesTitle, startAlike } from '../blocks/groups.js';
import { headerLength } from '../blocks/header.js';
import { hasMarkers, unpaired } from '../blocks/markers.js';
import { gapAt, splitBefore } from '../blocks/ownership.js';
import { readBlocks } from '../blocks/read-blocks.js';
import { namesOf } from '../blocks/settings.js';
import { blankLinesBetween } from '../habits/spacing.js';
import { samePath } from '../paths/path.js';
import { type Entry, endsLine, indexOf, isRoot, previousOf, startsLine } from '../tree/nodes.js';
import { bodyText } from '../tree/print.js';
import { isItem } from '../tree/spans.js';
import type { InsertionPoint } from './insertion-point.js';
import type { Syntax } from './syntax.js';

/** The point right under an entry's commented-out twin. */
export function twinPoint(entry: Entry, point: InsertionPoint): InsertionPoint | undefined {
  const { collection } = point;
  const isSection = entry.layout === 'section';
  const names = entry.keys.map((key) => key.name);
  const isNewItem = names.slice(0, -1).some(isItem) || (isItem(names.at(-1)!) && point.side === 'after');
  if (isItem(names[0]!) || isNewItem || point.isChosen) return undefined;
  const isTwin = ({ setting, gap }: CommentedEntry): boolean =>
    setting.isHeader === isSection &&
    samePath(
      namesOf(setting),
      names.filter((name) => typeof name === 'string'),
    ) &&
    // A header would take over the pairs below it.
    (!isSection || !gap.next || gap.next.layout === 'section');
  const twins = commentedNamed(collection, ...(names.filter((name) => typeof name === 'string') as [string])).filter(
    isTwin,
  );
  const twin = twins.findLast(({ gap }) => gap.index === twins[0]!.gap.index);
  if (!twin) return undefined;
  const end = isSection ? paragraphEnd(twin.gap.blocks, twin.index) : twin.end;
  return { ...point, index: twin.gap.index, blocks: end };
}

const wasInside = ({ formerPairs }: InsertionPoint, { pair }: Marker): boolean =>
  !!pair && !!formerPairs?.includes(pair);

/** A new key is not put among those that another program rewrites: it goes below their block, or else above. */
export function outsideManagedBlock(entry: Entry, point: InsertionPoint): InsertionPoint {
  const { collection } = point;
  if (!hasMarkers(collection.file) || point.isExact) return point;
  const isSection = entry.layout === 'section';
  const gap = gapAt(collection, point.index);
  const isManaged = ({ comment, marker }: Enclosure): boolean =>
    marker.holds === 'tool' &&
    !wasInside(point, marker) &&
    !enclosuresOf(collection.owner!).some((outer) => outer.comment === comment);
  const pair = enclosuresAt(gap, cutOf(entry, point, gap)).find(isManaged)?.marker.pair;
  // Pairs come before headers.
  const isAllowed = ({ previous, next }: Gap): boolean =>
    isSection ? !next || next.layout === 'section' : previous?.layout !== 'section';
  for (const step of pair ? [1, -1] : []) {
    for (let { index } = point; index >= 0 && index <= collection.entries.length; index += step) {
      const other = gapAt(collection, index);
      if (!isAllowed(other)) break;
      const at = other.blocks.findIndex(({ marker }) => marker && marker.pair === pair && marker.opens === step < 0);
      if (at >= 0) return { ...point, index, side: step < 0 ? 'before' : 'after', blocks: step < 0 ? at : at + 1 };
    }
  }
  return point;
}

/** How many of a gap's blocks stay above a new entry. */
function cutOf(entry: Entry, point: InsertionPoint, gap: Gap): number {
  const { next, blocks, index } = gap;
  if (point.blocks !== undefined) return point.blocks;
  if (next && (point.side === 'before' || index === 0)) return cutAbove(next, entry, point, gap);
  if (!next && (point.side === 'end' || gap.isAtTop || (!index && invitesEntries(gap)))) {
    // A modeline stays last, and so does the end of a pair that its holder is in.
    const [closer] = unpaired(
      blocks.filter(({ marker }) => marker).map(({ text }) => text),
      gap.collection.file,
    ).filter(({ marker }) => !marker.opens && (!index || wasInside(point, marker)));
    const above = closer
      ? blocks.slice(
          0,
          blocks.findIndex(({ text }) => text === closer.comment),
        )
      : blocks;
    return above.findLastIndex((block) => !isBlankBlock(block) && !(index && block.kind === 'header')) + 1;
  }
  return afterClosers(blocks, point);
}

/** Above an entry's own comments, and above the headings and markers that introduce it but not the new `entry`. */
function cutAbove(next: Entry, entry: Entry, point: InsertionPoint, gap: Gap): number {
  const isSection = entry.layout === 'section';
  if (!isSection && point.joinsGroup && sharesTitle(entry, next)) return gap.blocks.length;
  const { free } = splitBefore(next);
  let cut = free.length;
  const top = paragraphStart(free);
  const header = Math.max(
    free.findLastIndex((block) => block.kind === 'header') + 1,
    top + (gap.isAtTop ? headerLength(gap.blocks.slice(top), indexOf(gap.collection.owner!) > 0) : 0),
  );
  const introduces = ({ kind, marker }: Block): boolean =>
    marker
      ? marker.opens && marker.holds !== 'sorted' && !wasInside(point, marker)
      : (kind === 'prose' || kind === 'heading') && (isSection || !startAlike(entry, next));
  while (cut > header && introduces(free[cut - 1]!)) cut--;
  // Prose that follows a commented-out setting at once may be about that.
  if (free[cut - 1]?.kind === 'setting' && !holds(free.slice(cut), 'marker') && !holds(free.slice(cut), 'heading'))
    cut = free.length;
  if (!gap.isAtTop) {
    const end = contentRange(free.slice(0, cut))[1];
    const banner = free.slice(paragraphStart(free, end), end);
    const isHeading = holds(banner, 'heading') && !holds(banner, 'setting') && !holds(banner, 'marker');
    if (isSection) return isHeading ? end - banner.length : cut;
    // The blank line above a heading is that heading's.
    return cut < free.length && !free[cut]!.marker ? end : cut;
  }
  if (isSection) return cut;
  // The first key of a file goes above its commented-out settings.
  const setting = free.findIndex((block) => block.kind === 'setting');
  if (setting < 0 || setting > cut) return cut;
  const start = paragraphStart(free, setting);
  return start + free.slice(start, paragraphEnd(free, start)).findLastIndex((block) => block.kind === 'header') + 1;
}

/** In brackets, or where they are prose, the comments of an empty collection introduce what is to come. */
function invitesEntries({ blocks, collection }: Gap): boolean {
  return collection.bracketed || (!isBlankBlock(blocks[0]) && !holds(blocks, 'setting'));
}

/** After the markers that close above it, unless the entry is wanted inside. */
function afterClosers(blocks: readonly Block[], point: InsertionPoint): number {
  const { side, isChosen } = point;
  let [cut, depth] = [0, 0];
  blocks.forEach(({ marker }, at) => {
    if (!marker?.pair) return;
    if (marker.opens) depth++;
    else if (depth) depth--;
    else if (wasInside(point, marker)) return;
    else if (marker.holds === 'tool' || (marker.holds === 'group' && !(side === 'after' && isChosen))) cut = at + 1;
  });
  return cut;
}

/** Gives a new entry, which is not yet in its collection, its part of the gap that it is about to split. */
export function shareGap(entry: Entry, point: InsertionPoint): void {
  const gap = gapAt(point.collection, point.index);
  const { blocks } = gap;
  const cut = blocks.length && cutOf(entry, point, gap);
  entry.before = textOf(blocks.slice(0, cut));
  gap.blocks = blocks.slice(cut);
}

/** Whether a remark that stands apart ends the entry above, and would be taken for the next one's if that touched it. */
function followsRemark(entry: Entry): boolean {
  const previous = previousOf(entry);
  if (!previous || entry.before !== entry.history.ownLines) return false;
  const { file } = entry.parent;
  const text = previous.below || bodyText(previous).slice(-2000);
  const remark = new RegExp(`\\n[ \\t]*\\r?\\n((?:[ \\t]*${file.lineCommentPattern}\\r?\\n)+)$`).exec(`\n${text}`)?.[1];
  return !!remark && previous.layout !== 'section' && !holds(readBlocks(remark, file), 'setting');
}

/** Gives a new entry its blank lines, once it has its value and its comments. `count` overrides the file's habit. */
export function setOff(
  entry: Entry,
  point: Pick<InsertionPoint, 'side' | 'blocks'>,
  { spelling }: Syntax,
  count?: number,
): void {
  const { file, bracketed, owner } = entry.parent;
  if (!startsLine(entry) || !endsLine(entry)) return;
  const free = readBlocks(entry.before.slice(0, entry.before.length - entry.history.ownLines.length), file);
  if (point.blocks && free.at(-1)?.kind === 'setting') return;
  const gap = Gap.after(entry);
  const previous = previousOf(entry);
  const isFirst = !previous;
  const isAlone = isFirst && !gap.next && isRoot(owner!) && !bracketed;
  // Between two entries that touched, it touches both.
  const isWedged =
    !isFirst &&
    entry.layout !== 'section' &&
    !!gap.next &&
    gap.next.layout !== 'section' &&
    !holds([...free, ...gap.blocks], 'blank');
  const [upper, lower] = [previous ?? entry, previous ? entry : gap.next];
  const usual = (lower && blankLinesBetween(upper, lower, entry)) ?? Number(entry.layout === 'section');
  const blankLines = count ?? Math.max(isWedged ? 0 : usual, Number(isAlone || followsRemark(entry)));

  const isRoomy = !isFirst || (free.length && (isAlone || entry.layout === 'section'));
  if (isRoomy && !isBlankBlock(free.at(-1)) && !free.at(-1)?.marker?.opens) {
    entry.before = textOf(free) + file.eol.repeat(blankLines) + entry.history.ownLines;
  }
  const pushesNextDown = point.side === 'before' || isFirst;
  const partsFromNext = blankLines > 0 || (gap.next?.layout === 'section' && entry.layout !== 'section');
  if (gap.next && pushesNextDown && partsFromNext && !isBlankBlock(gap.blocks[0])) gap.text = file.eol + gap.text;
  for (const index of [gap.index - 1, gap.index]) spelling.mend?.(entry.parent, index);
}

/** Joins the lines that were above a removed entry to those that were below it, with no doubled blank line. */
export function closeGap(above: readonly Block[], gap: Gap): void {
  const below = gap.blocks;
  const [upperEnd, lowerStart] = [contentRange(above)[1], contentRange(below)[0]];
  const [kept, upper, lower] = [above.slice(0, upperEnd), above.slice(upperEnd), below.slice(0, lowerStart)];
  const rest = below.slice(lowerStart);
  const closes = !!rest[0]?.marker?.pair && !rest[0].marker.opens;
  // The blank line above a header is that header's spacing, which it does not need under a heading.
  const isHeaded = kept.at(-1)?.kind === 'heading' && gap.next?.layout === 'section' && !holds(rest, 'heading');
  const opens = !upper.length && (isHeaded || !!kept.at(-1)?.marker?.opens);
  let between = upper;
  if ((!above.length && gap.index === 0) || opens) between = [];
  else if (closes) between = lower;
  else if (lower.length) between = gap.next && upper.length > lower.length ? upper : lower;
  else if (!gap.next && !rest.length && !(kept.length && touchesContent(gap))) between = [];
  gap.blocks = [...kept, ...between, ...rest];
}

/** Whether an entry or a comment comes directly after an empty gap at the end of a collection. */
function touchesContent(gap: Gap): boolean {
  const outer = gap.continuation;
  if (!outer) return false;
  return outer.text || outer.next ? !isBlankBlock(outer.blocks[0]) : touchesContent(outer);
}
