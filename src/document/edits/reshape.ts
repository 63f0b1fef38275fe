/** Writes a list as a map, or a map as a list. Each entry keeps the lines around it, whoever owns them. */
import { without } from '../basics/values.js';
import { textOf } from '../blocks/block.js';
import { Gap } from '../blocks/gap.js';
import { claimBelow, pinOwnLines, splitBefore } from '../blocks/ownership.js';
import { commentColumn, putCommentAt } from '../habits/alignment.js';
import { isSpread } from '../habits/brackets.js';
import { commentsFromKey } from '../tree/contents.js';
import { isBlank, reindentLines } from '../tree/lines.js';
import {
  type Collection,
  type Entry,
  endsLine,
  indentOf,
  indexOf,
  isDirect,
  isRoot,
  nextOf,
  previousOf,
  remember,
  startsLine,
} from '../tree/nodes.js';
import { type PathNode, open } from '../tree/path-node.js';
import { putAbove, putBeside } from './comments.js';
import { Fragment } from './fragment.js';
import { setOff } from './gaps.js';
import { replace } from './replace.js';
import { type Context, unreported } from './syntax.js';

/** What stands around an entry. */
interface Surroundings extends Pick<Entry, 'indent' | 'before' | 'after' | 'below'> {
  /** Where the comment on its line starts, if that is lined up with others. */
  column: number | undefined;
}

function surroundingsOf({ mainEntry: entry }: PathNode): Surroundings {
  claimBelow(entry);
  const { before, after, below } = entry;
  return { indent: indentOf(entry), before, after, below, column: commentColumn(entry) };
}

/** `sources` pairs the old index or key of each entry with its new one. `value` has none of their comments. */
export function reshape(
  node: PathNode,
  value: unknown,
  sources: readonly (readonly [string | number, string | number])[],
  context: Context,
): void {
  const { root, path, mainEntry: old } = node;
  const comments = Fragment.from(node, undefined, 'moved').comments;
  const inside = node.keys.some(isDirect) && old.kind !== 'scalar' ? open(old) : undefined;
  const children = sources.map(([from]) => node.child(from));
  const isScattered = children.some((child) => child?.keys.some(({ entry }) => entry.parent !== inside));
  const ends = isScattered && !isRoot(old) ? liftEnds(node) : undefined;
  const surroundings = children.map((child) => child && surroundingsOf(child));
  const freeLines = children.map((child) => (ends && child ? liftFreeLines(child, inside) : []));
  const [opening, tail] = [inside?.after ?? '', inside?.tail ?? ''];
  const takesLines = old.layout !== 'inline' || isSpread(old) || !inside;
  const wasSetOff = old.layout === 'section' && !!inside && old.history.blankLines > 0;

  const scratch = unreported(context);
  replace(node, value, scratch, takesLines);
  for (const warning of scratch.report.warnings) context.report.warnings.push(warning);

  const shaped = root.at(path)!;
  if (wasSetOff) setOff(shaped.mainEntry, { side: 'after' }, context, 1);
  sources.forEach(([, to], at) => {
    const child = shaped.child(to)!;
    if (surroundings[at]) surround(child.mainEntry, surroundings[at], context);
    putFreeLinesBack(child, freeLines[at]!);
  });
  ends?.putBack(shaped);
  const last = shaped.child(sources.at(-1)![1])!.mainEntry;
  if (endsLine(last) && !isBlank(tail)) {
    const gap = Gap.after(last);
    gap.text = reindentLines(tail, surroundings.at(-1)?.indent ?? '', indentOf(last), context.file) + gap.text;
  }
  if (last.parent.bracketed && last.parent.eol) last.parent.after = opening;
  else if (opening.trim() && shaped.keys.some(isDirect)) putBeside(shaped.mainEntry, opening);
  // Such as those among the punctuation.
  const present = [...commentsAround(shaped), ...context.file.commentsBetween(Gap.after(last).text)];
  putAbove(shaped.mainEntry, without(comments, present));
}

/**
 * A value that is scattered over headers or dotted keys is taken out line by line, which leaves the free lines between
 * them behind. So these are lifted first. Returns them for each of a child's entries.
 */
function liftFreeLines({ keys, mainEntry }: PathNode, inside: Collection | undefined): string[] {
  for (const { entry } of keys) pinOwnLines(entry);
  return keys.map(({ entry }) => {
    const free = entry.before.slice(0, entry.before.length - entry.history.ownLines.length);
    if (entry.parent !== inside) entry.before = entry.history.ownLines;
    // Those of its main entry are among its surroundings.
    return entry === mainEntry ? '' : free;
  });
}

function putFreeLinesBack({ keys }: PathNode, lines: readonly string[]): void {
  lines.forEach((free, at) => {
    const entry = keys[at]?.entry ?? keys.at(-1)!.entry;
    if (keys.length === lines.length ? !at && !free : isBlank(free)) return;
    if (startsLine(entry)) entry.before = free + entry.before.replace(/^\s*\n/, '');
    else putAbove(entry, entry.parent.file.commentsBetween(free));
  });
}

/** Lifts the free lines above a scattered value and those after its first run of entries, which it is to stand between again. */
function liftEnds(node: PathNode): { putBack(shaped: PathNode): void } {
  const { first } = node;
  const own = new Set(node.keys.map(({ entry }) => entry));
  let last = first;
  while (own.has(nextOf(last)!)) last = nextOf(last)!;
  for (const entry of own) pinOwnLines(entry);
  const [collection, next] = [first.parent, nextOf(last)];
  const following = (): Gap => new Gap(collection, next ? indexOf(next) : collection.entries.length);
  const [above, below] = [textOf(splitBefore(first).free), following().text];
  [first.before, following().text] = [first.history.ownLines, ''];
  return {
    putBack({ first: start }) {
      const gap = following();
      if (start.parent !== collection || indexOf(start) >= gap.index)
        gap.text =
          (isBlank(above) ? '' : above) +
          (isBlank(above) ? below : below.replace(/^\s*\n/, '')) +
          gap.text.replace(/^\s*$/, '');
      else {
        start.before =
          (above || (previousOf(start) && start.layout !== first.layout ? /^(?:\s*\n)?/.exec(start.before)![0] : '')) +
          start.before.replace(/^\s*\n/, '');
        gap.text = (isBlank(gap.text) && below ? '' : gap.text) + below;
      }
    },
  };
}

const commentsAround = (node: PathNode): string[] =>
  node.keys.flatMap(({ entry }) => [...entry.parent.file.commentsBetween(entry.before), ...commentsFromKey(entry)]);

function surround(
  entry: Entry,
  { indent, before, after, below, column }: Surroundings,
  { file, spelling }: Context,
): void {
  const shifted = (lines: string): string => reindentLines(lines, indent, indentOf(entry), file);
  if (!startsLine(entry) || !endsLine(entry)) return;
  // What is above the first entry of a run of headers or dotted keys was above the whole value.
  const isFirst = !previousOf(entry) && !!entry.parent.owner!.parent.owner;
  if (isFirst || !entry.before.trim()) entry.before = shifted(before);
  else if (before.trim() && !entry.before.includes(before.trim())) entry.before += shifted(before);
  remember(entry, { ownLines: '' });
  if (after.trim()) putBeside(entry, after);
  if (column) putCommentAt(entry, column);
  entry.below += shifted(below);
  spelling.mend?.(entry.parent, indexOf(entry) + 1);
}
