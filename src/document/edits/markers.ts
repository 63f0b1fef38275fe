/** Keeps pairs of markers whole when entries go, and tells of an entry that crosses one. */
import { takerOf } from '../basics/values.js';
import { type Enclosure, enclosuresOf } from '../blocks/enclosure.js';
import { Gap } from '../blocks/gap.js';
import { hasMarkers, unpaired } from '../blocks/markers.js';
import { pinOwnLines } from '../blocks/ownership.js';
import { describePath } from '../paths/path.js';
import { commentsFromKey, innerComments } from '../tree/contents.js';
import { type Entry, indentOf, lineEnder } from '../tree/nodes.js';
import type { Place } from '../tree/place.js';
import type { SourceFile } from '../tree/source-file.js';
import type { Report } from './report.js';

/** Before entries go: the markers in them whose partners stay are put right below them. */
export function releaseMarkers(entries: readonly Entry[]): void {
  const { file } = entries[0]!.parent;
  if (!hasMarkers(file)) return;
  entries.forEach(pinOwnLines);
  const isStray = straysAmong(
    entries.flatMap((entry) => [...file.commentsBetween(entry.written), ...commentsFromKey(entry)]),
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

/** Warns of the pairs that an entry was in and is in no more, and of a block that it is in now and another tool rewrites. */
export function tellOfCrossing(before: readonly Enclosure[], place: Place | undefined, report: Report): void {
  if (!place) return;
  const after = enclosuresOf(place.first);
  const lacks = (list: readonly Enclosure[], { comment }: Enclosure): boolean =>
    list.every((one) => one.comment !== comment);
  const tell = (verb: string, { comment }: Enclosure): number =>
    report.warnings.push(`${describePath(place.path)} ${verb} the block that starts with "${comment.trim()}"`);
  for (const pair of before) if (lacks(after, pair)) tell('has left', pair);
  for (const pair of after) if (lacks(before, pair) && isRewritten(pair)) tell('had to go inside', pair);
}
