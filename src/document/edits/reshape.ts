/** Writes a list as a map, or a map as a list. Each entry keeps the lines around it, whoever owns them. */
import { isList, without } from '../basics/values.js';
import { Gap } from '../blocks/gap.js';
import { claimBelow } from '../blocks/ownership.js';
import { commentColumn, keepingColumns, putCommentAt } from '../habits/alignment.js';
import { isSpread } from '../habits/brackets.js';
import { commentsFromKey } from '../tree/contents.js';
import { isBlank, reindentLines } from '../tree/lines.js';
import {
  type Entry,
  endsLine,
  indentOf,
  indexOf,
  isDirect,
  isRoot,
  previousOf,
  remember,
  startsLine,
} from '../tree/nodes.js';
import { type PathNode, open } from '../tree/path-node.js';
import { isItem } from '../tree/spans.js';
import { asRows, putAbove, putBeside } from './comments.js';
import { Fragment } from './fragment.js';
import { setOff } from './gaps.js';
import { replace } from './replace.js';
import { Site, putFreeLinesBack } from './site.js';
import { type Context, unreported } from './syntax.js';

/** What stands around an entry. */
interface Surroundings extends Pick<Entry, 'indent' | 'before' | 'after' | 'below'> {
  /** Where the comment on its line starts, if that is lined up with others. */
  column: number | undefined;
}

function surroundingsOf({ mainEntry: entry, keys }: PathNode, site: Site | undefined): Surroundings {
  claimBelow(entry);
  const { after, below } = entry;
  const others = keys.filter((key) => isDirect(key) && key.entry !== entry).map((key) => key.entry.history.ownLines);
  const { file } = entry.parent;
  // A block comment in front of the key goes above it.
  const inFront = asRows(file.commentsBetween(entry.indent), indentOf(entry), file);
  const before = (site ? others.join('') + site.linesAbove(entry) : entry.before) + inFront;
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
  // A list has no header, so the other items lose theirs first.
  if (isItem(node.name) && old.layout === 'section' && context.nesting.accommodate?.(node.parent!, value, context)) {
    // That has lifted out the comments within its values, which the earlier copies of those still have.
    const item = root.at(path)!;
    const anew = (old: unknown, at: number): unknown =>
      old instanceof Fragment ? Fragment.from(item.child(sources[at]![0])!, old.data, 'moved').bare() : old;
    return reshape(item, isList(value) ? value.map(anew) : value, sources, context);
  }
  const comments = Fragment.from(node, undefined, 'moved').comments;
  const inside = node.keys.some(isDirect) && old.kind !== 'scalar' ? open(old) : undefined;
  const children = sources.map(([from]) => node.child(from));
  const isScattered =
    old.layout === 'section' || children.some((child) => child?.keys.some(({ entry }) => entry.parent !== inside));
  const site = isScattered && !isRoot(old) ? new Site(node) : undefined;
  const surroundings = children.map((child) => child && surroundingsOf(child, site));
  const freeLines = children.map((child) => (site && child ? site.liftFreeLines(child) : []));
  const [opening, tail] = [inside?.after ?? '', inside?.tail ?? ''];
  // The lines at the end of the brackets or the table follow the last entry in there, whatever is defined further on.
  const lastInside = children.findLastIndex((child) => child?.first.parent === inside);
  const lastComma = inside?.bracketed && inside.eol ? inside.entries.at(-1)?.comma : undefined;
  const takesLines = old.layout !== 'inline' || isSpread(old) || !inside;
  const wasSetOff = old.layout === 'section' && !!inside && old.history.blankLines > 0;

  const scratch = unreported(context);
  replace(node, value, scratch, takesLines);
  for (const warning of scratch.report.warnings) context.report.warnings.push(warning);

  site?.bringBack(root.at(path)!, context);
  const shaped = root.at(path)!;
  if (wasSetOff) setOff(shaped.mainEntry, { side: 'after' }, context, 1);
  sources.forEach(([, to], at) => {
    const child = shaped.child(to)!;
    if (surroundings[at]) surround(child.mainEntry, surroundings[at], context);
    putFreeLinesBack(child, freeLines[at]!);
  });
  site?.putEndsBack(shaped);
  const last = shaped.child(sources.at(lastInside)![1])!.mainEntry;
  if (endsLine(last) && !isBlank(tail)) {
    const gap = Gap.after(last);
    gap.text = reindentLines(tail, surroundings.at(lastInside)?.indent ?? '', indentOf(last), context.file) + gap.text;
  }
  if (last.parent.bracketed && last.parent.eol) {
    last.parent.after = opening;
    // The comment beside a header stays on the first line.
    const { mainEntry } = shaped;
    if (old.layout === 'section' && mainEntry.after.trim())
      [last.parent.after, mainEntry.after] = [mainEntry.after, ''];
    const end = last.parent.entries.at(-1)!;
    if (lastComma === ',' && !end.comma && !context.file.grammar.optionalCommas)
      keepingColumns(end, () => (end.comma = lastComma));
  } else if (opening.trim() && shaped.keys.some(isDirect)) putBeside(shaped.mainEntry, opening);
  // Such as those among the punctuation.
  const present = [...commentsAround(shaped), ...context.file.commentsBetween(Gap.after(last).text)];
  putAbove(shaped.mainEntry, without(comments, present));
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
