/** Keeps pairs of markers whole when entries go, and warns of an entry that crosses one. */
import { sortedIndex } from '../basics/sequence.js';
import { takerOf } from '../basics/values.js';
import { textOf } from '../blocks/block.js';
import { type Enclosure, enclosuresOf, sortedRun } from '../blocks/enclosure.js';
import { Gap } from '../blocks/gap.js';
import { hasMarkers, unpaired } from '../blocks/markers.js';
import { pinOwnLines, splitBefore } from '../blocks/ownership.js';
import type { Warning } from '../paths/warnings.js';
import { commentsFromKey, innerComments } from '../tree/contents.js';
import { type Entry, indentOf, lineEnder, previousOf, remember, startsLine } from '../tree/nodes.js';
import type { PathNode } from '../tree/path-node.js';
import { keyText } from '../tree/print.js';
import type { SourceFile } from '../tree/source-file.js';
import { isItem } from '../tree/spans.js';
import type { Report } from './report.js';

/** Before entries go: the markers in them whose partners stay are put right below them. */
export function releaseMarkers(entries: readonly Entry[]): void {
  const { file } = entries[0]!.parent;
  if (!hasMarkers(file)) return;
  entries.forEach(pinOwnLines);
  const isStray = straysAmong(
    entries.flatMap((entry) => [...file.commentsBetween(entry.history.ownLines), ...commentsFromKey(entry)]),
    file,
  );
  for (const entry of entries) {
    const rows = takeRows(entry, isStray);
    const gap = Gap.after(lineEnder(entry));
    gap.text = rows + gap.text;
  }
}

/** The same before only its value goes. */
export function releaseInnerMarkers(entry: Entry): void {
  if (!hasMarkers(entry.parent.file)) return;
  const { below } = entry;
  const rows = takeRows(Object.assign(entry, { below: '' }), straysAmong(innerComments(entry), entry.parent.file));
  entry.below = below;
  const ender = lineEnder(entry);
  ender.below = rows + ender.below;
}

const straysAmong = (comments: readonly string[], file: SourceFile): ((comment: string) => boolean) =>
  takerOf(unpaired(comments, file).map(({ comment }) => comment.trim()));

/** Takes some comment lines out of an entry, and returns them. */
function takeRows(entry: Entry, isStray: (comment: string) => boolean): string {
  let rows = '';
  const take = (text: string): string =>
    text.replace(/^.*\r?\n/gm, (row) => {
      if (!isStray(row.trim())) return row;
      rows += indentOf(entry) + row.trimStart();
      return '';
    });
  const visit = (at: Entry): void => {
    for (const child of at.children?.entries ?? []) {
      child.before = take(child.before);
      visit(child);
    }
    if (at.children) at.children.tail = take(at.children.tail);
    else if (at.kind !== 'scalar') Object.assign(at, { value: take(at.value), body: take(at.body) });
    at.below = take(at.below);
  };
  visit(entry);
  return rows;
}

const isRewritten = ({ comment, marker }: Enclosure): boolean =>
  marker.holds === 'tool' && /managed|generated|do not edit/i.test(comment);

const crossing = (node: PathNode, code: 'BLOCK_LEFT' | 'BLOCK_ENTERED', opener: string): Warning => ({
  code,
  path: node.path,
  opener: opener.trim(),
});

/** Warns of the pairs that an entry was in and is in no more, and of a block that it is in now and another tool rewrites. */
export function warnOfCrossing(before: readonly Enclosure[], node: PathNode | undefined, report: Report): void {
  // A template has a check of its own.
  if (!node || node.first.parent.file.grammar.mask) return;
  const after = enclosuresOf(node.first);
  const lacks = (list: readonly Enclosure[], { comment }: Enclosure): boolean =>
    list.every((one) => one.comment !== comment);
  for (const pair of before) if (lacks(after, pair)) report.warnings.push(crossing(node, 'BLOCK_LEFT', pair.comment));
  for (const pair of after)
    if (lacks(before, pair) && isRewritten(pair)) report.warnings.push(crossing(node, 'BLOCK_ENTERED', pair.comment));
}

/** The last entry of a pair to move takes the markers along. They then open above those that went before it. */
export function widenPairOverEarlierMoves({ first: entry, root }: PathNode, report: Report): void {
  const { free, own } = splitBefore(entry);
  const at = own.findIndex(({ marker }) => marker?.opens);
  const pair = own[at]?.marker!.pair;
  const siblings: Entry[] = [];
  for (
    let sibling = previousOf(entry);
    pair && sibling?.history.formerPairs?.includes(pair) && startsLine(sibling);
    sibling = previousOf(sibling)
  )
    siblings.push(sibling);
  const top = siblings.at(-1);
  if (!top) return;
  const above = splitBefore(top);
  remember(top, { ownLines: textOf(above.own) });
  top.before = textOf([...above.free, ...own.slice(0, at + 1), ...above.own]);
  remember(entry, { ownLines: textOf(own.slice(at + 1)) });
  entry.before = textOf(free) + entry.history.ownLines;
  // The closing marker is no longer this entry's alone.
  const gap = Gap.after(entry);
  [gap.text, entry.below] = [entry.below + gap.text, ''];
  for (const sibling of siblings)
    report.retractedWarnings.push(crossing(root.nodeOf(sibling), 'BLOCK_LEFT', own[at]!.text));
}

/** Warns of an entry that is out of order among those that are to be kept sorted. */
export function warnOfDisorder(node: PathNode | undefined, report: Report): void {
  const run = node && sortedRun(node.first);
  if (!run || (isItem(node.name) && node.kind !== 'scalar')) return;
  const sortKey = (entry: Entry): string => (keyText(entry) || entry.value).replace(/^["']|["']$/g, '');
  const others = run.filter((entry) => entry !== node.first).map(sortKey);
  if (
    others.toSpliced(sortedIndex(others, sortKey(node.first)), 0, sortKey(node.first)).join() ===
    run.map(sortKey).join()
  )
    return;
  report.warnings.push({ code: 'OUT_OF_ORDER', path: node.path });
}
