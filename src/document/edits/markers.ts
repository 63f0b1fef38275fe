/** Keeps pairs of markers whole when entries go, and tells of an entry that crosses one. */
import { textOf } from '../blocks/block.js';
import { type Enclosure, enclosuresOf } from '../blocks/enclosure.js';
import { Gap } from '../blocks/gap.js';
import { hasMarkers, unpaired } from '../blocks/markers.js';
import { claimBelow, splitBefore } from '../blocks/ownership.js';
import { describePath } from '../paths/path.js';
import { commentsFromKey } from '../tree/contents.js';
import { type Entry, endsLine, indentOf } from '../tree/nodes.js';
import type { Place } from '../tree/place.js';
import type { Report } from './report.js';

/** Takes the markers out of an entry whose partners are outside it, and puts them right below it. */
export function releaseMarkers(entry: Entry): void {
  const { file } = entry.parent;
  if (!hasMarkers(file) || !endsLine(entry)) return;
  claimBelow(entry);
  const above = file.commentsBetween(textOf(splitBefore(entry).own));
  const strays = unpaired([...above, ...commentsFromKey(entry)], file).map(({ comment }) => comment);
  let released = '';
  const release = (text: string): string =>
    text.replace(/^.*\r?\n/gm, (row) => {
      const at = strays.findIndex((comment) => comment.trim() === row.trim());
      if (at < 0) return row;
      strays.splice(at, 1);
      released += indentOf(entry) + row.trimStart();
      return '';
    });
  const visit = (at: Entry): void => {
    for (const child of at.children?.entries ?? []) {
      child.before = release(child.before);
      visit(child);
    }
    if (at.children) at.children.tail = release(at.children.tail);
    else if (at.kind !== 'scalar') Object.assign(at, { value: release(at.value), body: release(at.body) });
    at.below = release(at.below);
  };
  if (strays.length) visit(entry);
  const gap = Gap.after(entry);
  gap.text = released + gap.text;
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
