/** Whose comment is it? The lines between two entries are the first one's, nobody's and the second one's, in that order. */
import { samePath } from '../paths/path.js';
import { commentsFromKey } from '../tree/contents.js';
import { isBlank, leadingSpace } from '../tree/lines.js';
import {
  type Collection,
  type Entry,
  endsLine,
  indentOf,
  indexOf,
  isListItem,
  isRoot,
  lastKey,
  nextOf,
  previousOf,
  remember,
} from '../tree/nodes.js';
import {
  type Block,
  type BlockKind,
  type Marker,
  type Setting,
  contentRange,
  holds,
  isBlankBlock,
  paragraphEnd,
  paragraphStart,
  textOf,
  wordsColumn,
} from './block.js';
import { Gap } from './gap.js';
import { isUnderTitle, sharesBanner } from './groups.js';
import { headerLength } from './header.js';
import { hasMarkers, unpaired } from './markers.js';
import { blocksBefore, readBlocks } from './read-blocks.js';
import { type SettingNode, familyRange, settingTree } from './setting-tree.js';
import { namesOf } from './settings.js';

/** A block among those that touch an entry from above. */
type Claim = (block: Block, entry: Entry, gap: Gap) => boolean;

/** When a block above an entry is that entry's. All that is above a block which is not, is not either. */
const IS_OWN: Record<BlockKind, Claim> = {
  blank: () => false,
  header: () => false,
  statement: () => false,
  directive: () => true,
  prose: (_, entry) => !isUnderTitle(entry),
  heading: (_, entry, gap) => !sharesBanner(entry, gap.isAtTop),
  marker: () => false, // Unless the pair holds nothing else: see `pairedStart`.
  setting: (block, entry) => isExample(block, entry) || isAbout(block.setting!, entry),
};

/** An example is indented within its comment, deeper than a setting of the entry's own level would be. */
const isExample = ({ setting, indent }: Block, entry: Entry): boolean =>
  setting!.column > Math.max(indent, indentOf(entry).length) + 1;

/** Whether a commented-out setting is another value for the entry, or only looks like a setting. */
function isAbout(setting: Setting, entry: Entry): boolean {
  const names = namesOf(setting);
  const isItem = isListItem(entry);
  if (!names.length) return !isItem;
  // Where a key repeats, its other lines are other items.
  if (!isItem && typeof lastKey(entry).name !== 'string' && entry.layout !== 'section') return false;
  const own = entry.keys.map((key) => key.name).filter((name) => typeof name === 'string');
  const isTwin = names.every((name, at) => name === own.at(at - names.length));
  if (isTwin || isItem) return isTwin;
  // No map has a key twice, so one that stands above the neighbours too is a label.
  const isLabelled = (other: Entry | undefined): boolean =>
    !!other && blocksBefore(other).some((one) => one.setting && samePath(namesOf(one.setting), names));
  return !setting.isHeader && (isLabelled(previousOf(entry)) || isLabelled(nextOf(entry)));
}

export interface Split {
  free: readonly Block[];
  own: readonly Block[];
}

/** Splits the lines before an entry into nobody's and its own. */
export function splitBefore(entry: Entry): Split {
  const gap = gapAt(entry.parent, indexOf(entry));
  const { before, parent } = entry;
  const { ownLines, isPinned } = entry.history;
  if ((ownLines || isPinned) && before.endsWith(ownLines)) {
    return {
      free: readBlocks(before.slice(0, before.length - ownLines.length), parent.file),
      own: readBlocks(ownLines, parent.file),
    };
  }
  const { blocks } = gap;
  const start = pairedStart(entry, gap, ownStart(entry, gap, blocks.length));
  return { free: blocks.slice(0, start), own: blocks.slice(start) };
}

/** Fixes whose the lines above an entry are, since that can depend on neighbours which are about to change. */
export function pinOwnLines(entry: Entry): void {
  claimBelow(entry);
  remember(entry, { ownLines: textOf(splitBefore(entry).own), isPinned: true });
}

function ownStart(entry: Entry, gap: Gap, end: number): number {
  const { blocks } = gap;
  let limit = paragraphStart(blocks, end);
  if (gap.isAtTop) limit += headerLength(blocks.slice(limit, end), indexOf(entry.parent.owner ?? entry) > 0);
  // A setting that is part of a longer one goes where that one does.
  let [outermost, from] = [[] as SettingNode[], end];
  let start = end;
  while (start > limit) {
    if (start <= from) {
      const range = familyRange(blocks, start - 1);
      [outermost, from] = [settingTree(blocks, range).filter(({ parent }) => !parent), range[0]];
    }
    while (outermost.length && outermost.at(-1)!.index >= start) outermost.pop();
    const top = (outermost.at(-1)?.end ?? 0) >= start ? outermost.at(-1)!.index : start - 1;
    if (top < limit || !IS_OWN[blocks[top]!.kind](blocks[top]!, entry, gap)) break;
    start = top;
  }
  return start;
}

/** The marker that opens right above `start`, blank lines apart. */
function openerAbove(blocks: readonly Block[], start: number): number | undefined {
  const at = contentRange(blocks.slice(0, start))[1] - 1;
  const marker = blocks[at]?.marker;
  return marker?.opens && marker.pair && marker.holds !== 'sorted' ? at : undefined;
}

/** A pair that holds nothing but the entry is its own, with what is written above the pair. */
function pairedStart(entry: Entry, gap: Gap, start: number): number {
  if (openerAbove(gap.blocks, start) === undefined) return start;
  claimBelow(entry);
  for (const { marker } of unpaired(commentsFromKey(entry), entry.parent.file)) {
    const at = openerAbove(gap.blocks, start);
    if (at === undefined || marker.opens || marker.pair !== gap.blocks[at]!.marker!.pair) break;
    start = ownStart(entry, gap, at);
  }
  return start;
}

/** A gap that holds nothing which is the entry's above it, and all that is its collection's. */
export function gapAt(collection: Collection, index: number): Gap {
  const gap = new Gap(collection, index);
  if (gap.previous) claimBelow(gap.previous);
  else if (gap.continuation) claimBelow(collection.owner!);
  return gap;
}

/** Moves the comments below an entry that are its own into it. The printed text stays the same. */
export function claimBelow(entry: Entry): void {
  if (!endsLine(entry) || isRoot(entry)) return;
  const gap = Gap.after(entry);
  if (gap.continuation) claimBelow(entry.parent.owner!);
  // What touched the claimed comments then touches the entry.
  for (let length; !isBlank(gap.text) && (length = claimedLength(entry, gap));) {
    const claimed = textOf(gap.blocks.slice(0, length));
    gap.text = gap.text.slice(claimed.length);
    if (entry.layout === 'inline' || entry.kind === 'scalar') entry.below += claimed;
    else if (entry.children) entry.children.tail += claimed;
    else entry.body += claimed;
  }
}

function claimedLength(entry: Entry, gap: Gap): number {
  const { next } = gap;
  const { file } = entry.parent;
  // Most often all of it stands right above the next entry.
  const depth = indentOf(entry).length;
  const takesChildren =
    !!file.grammar.indentNests && (entry.kind === 'scalar' ? !entry.value : entry.layout !== 'inline');
  const deeper = `^[ \\t]{${depth + 1},}\\S${takesChildren ? '|^[ \\t]*# {2,}\\S' : ''}`;
  const isPlain = entry.layout !== 'section' && !new RegExp(deeper, 'm').test(gap.text);
  if (isPlain && !hasMarkers(file)) return 0;
  const pinned = next?.before.endsWith(next.history.ownLines) ? next.history.ownLines.length : 0;
  const blocks = readBlocks(gap.text.slice(0, gap.text.length - pinned), file);
  const undisputed = next && !pinned ? blocks.slice(0, undisputedLength(blocks, next, takesChildren)) : blocks;
  const length = Math.max(
    deeperLength(undisputed, depth, takesChildren),
    entry.layout === 'section' ? sectionLength(undisputed) : 0,
  );
  return holds(blocks, 'marker') ? balancedLength(entry, blocks, length) : length;
}

/** The blocks that `next` has no claim on. */
function undisputedLength(blocks: readonly Block[], next: Entry, byColumn: boolean): number {
  const start = paragraphStart(blocks);
  const touching = blocks.slice(start);
  const isProse = !holds(touching, 'setting');
  // Some indent their comments deeper than the entries that they are about. The first entry shows it.
  const first = next.parent.entries[0]!;
  const isHabit = first !== next && blocksBefore(first).at(-1)?.indent === touching[0]?.indent;
  if (isProse && (start > 0 || isHabit)) return start;
  const undirected = touching.slice(0, touching.findLastIndex((block) => block.kind !== 'directive') + 1);
  return start + deeperLength(undirected, leadingSpace(next.indent).length, byColumn && !start);
}

/**
 * How many of the blocks are indented deeper. `byColumn`: a setting also is if it would be without its marker, as in
 *
 *     muted:
 *     #  - alarm
 */
function deeperLength(blocks: readonly Block[], indent: number, byColumn: boolean): number {
  const isDeeper = (block: Block, at: number): boolean =>
    block.indent > indent ||
    (byColumn && (block.setting?.column ?? (blocks[at + 1]?.setting ? wordsColumn(block) : 0)) > indent + 1);
  const end = blocks.findIndex((block, at) => !isBlankBlock(block) && !isDeeper(block, at));
  return contentRange(end < 0 ? blocks : blocks.slice(0, end))[1];
}

/** A table also owns the comments that touch it and its commented-out settings, up to a commented-out header or a banner. */
function sectionLength(blocks: readonly Block[]): number {
  let length = 0;
  for (let start = 0, end; start < blocks.length; start = end + 1) {
    const paragraph = blocks.slice(start, (end = paragraphEnd(blocks, start)));
    const hasSettings = holds(paragraph, 'setting');
    if (paragraph.some((block) => block.setting?.isHeader || block.kind === 'header')) break;
    if (!hasSettings && paragraph[0]?.kind === 'heading') break;
    if (start === 0 || hasSettings) length = end;
  }
  return length;
}

/** Shortens a claim that would take one end of a pair, and lengthens one that leaves a pair of the entry's open. */
function balancedLength(entry: Entry, blocks: readonly Block[], wanted: number): number {
  const { file } = entry.parent;
  const inside = unpaired(commentsFromKey(entry), file).map(({ marker }) => marker);
  const around = (entry.history.isPinned ? [] : openersAround(entry)).slice(
    inside.filter((marker) => !marker.opens).length,
  );
  const pending = inside.filter((marker) => marker.opens);
  let [length, depth] = [0, 0];
  for (const [at, { marker }] of blocks.entries()) {
    let isClaimed = at < wanted;
    if (marker?.opens) depth++;
    else if (marker && depth) depth--;
    else if (marker) {
      const isNext = blocks.slice(length, at).every(isBlankBlock);
      const opener = pending.pop() ?? (isNext ? around.shift() : undefined);
      if (!opener || opener.pair !== marker.pair) break;
      isClaimed = true;
    }
    if (isClaimed && !depth) length = at + 1;
  }
  return contentRange(blocks.slice(0, length))[1];
}

/** The markers that open above an entry with only its own comments between, the innermost first. */
function openersAround(entry: Entry): Marker[] {
  const gap = new Gap(entry.parent, indexOf(entry));
  const openers: Marker[] = [];
  for (let at: number | undefined = gap.blocks.length; ;) {
    at = openerAbove(gap.blocks, ownStart(entry, gap, at));
    if (at === undefined) return openers;
    openers.push(gap.blocks[at]!.marker!);
  }
}
