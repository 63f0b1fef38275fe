/**
 * A value that is scattered over headers or dotted keys is replaced by taking its entries out and writing new ones among
 * its siblings. That would leave the free lines between them behind, and might choose another place.
 */
import { Gap } from '../blocks/gap.js';
import { pinOwnLines } from '../blocks/ownership.js';
import { isBlank } from '../tree/lines.js';
import { type Collection, type Entry, indexOf, nextOf, previousOf, remember, startsLine } from '../tree/nodes.js';
import type { PathNode } from '../tree/path-node.js';
import { putAbove } from './comments.js';
import { detach } from './detach.js';
import type { Syntax } from './syntax.js';

const freeLinesOf = ({ before, history }: Entry): string => before.slice(0, before.length - history.ownLines.length);
const withoutLeadingBlankLines = (lines: string): string => lines.replace(/^\s*\n/, '');

/** Where the first run of a value's entries stands. Making one lifts the free lines at both ends of that run. */
export class Site {
  private readonly collection: Collection;
  private readonly layout: Entry['layout'];
  private readonly entries: Set<Entry>;
  private readonly next: Entry | undefined;
  private readonly above: string;
  private readonly below: string;

  constructor({ first, keys }: PathNode) {
    [this.collection, this.layout] = [first.parent, first.layout];
    this.entries = new Set(keys.map(({ entry }) => entry));
    for (const entry of this.entries) pinOwnLines(entry);
    for (this.next = first; this.next && this.entries.has(this.next);) this.next = nextOf(this.next);
    [this.above, this.below] = [freeLinesOf(first), this.gap.text];
    [first.before, this.gap.text] = [first.history.ownLines, ''];
  }

  /** The lines after the run. */
  private get gap(): Gap {
    const { collection, next } = this;
    return new Gap(collection, next ? indexOf(next) : collection.entries.length);
  }

  /** Free lines below another value's entry are no part of this one. */
  private followsOther(entry: Entry): boolean {
    return this.entries.has(entry) && !this.entries.has(previousOf(entry)!);
  }

  /** The lines above an entry that go with it. */
  linesAbove(entry: Entry): string {
    return this.followsOther(entry) ? entry.history.ownLines : entry.before;
  }

  /** Returns them for each of a child's entries but the main one, whose lines `linesAbove` gives. */
  liftFreeLines({ keys, mainEntry }: PathNode): string[] {
    return keys.map(({ entry }) => {
      if (!this.entries.has(entry) || this.followsOther(entry)) return '';
      const free = freeLinesOf(entry);
      entry.before = entry.history.ownLines;
      return entry === mainEntry ? '' : free;
    });
  }

  /** Puts the new entries here, if they are of the same sort as the old ones. */
  bringBack(shaped: PathNode, syntax: Syntax): void {
    const { collection, layout } = this;
    const [{ first, root }, entries] = [shaped, shaped.keys.map(({ entry }) => entry)];
    if (collection.bracketed || entries.some((entry) => entry.parent !== collection || entry.layout !== layout)) return;
    const start = indexOf(first);
    if (start + entries.length === this.gap.index || entries.some((one, at) => collection.entries[start + at] !== one))
      return;
    pinOwnLines(first);
    collection.entries.splice(start + 1, entries.length - 1);
    detach(first, '', syntax);
    first.before = first.history.ownLines;
    remember(first, { isPinned: false });
    const rest = collection.entries.splice(this.gap.index);
    for (const entry of [...entries, ...rest]) collection.entries.push(entry);
    root.nodeOf(collection.owner!).reorder(entries);
  }

  putEndsBack({ first }: PathNode): void {
    const { above, below, gap } = this;
    if (first.parent === this.collection && indexOf(first) < gap.index) {
      const isSetOff = !above && !!previousOf(first) && first.layout !== this.layout;
      if (!isSetOff) first.before = above + withoutLeadingBlankLines(first.before);
      gap.text = (isBlank(gap.text) && below ? '' : gap.text) + below;
    } else
      gap.text =
        (isBlank(above) ? below : above + withoutLeadingBlankLines(below)) + (isBlank(gap.text) ? '' : gap.text);
  }
}

/** The reverse of `liftFreeLines`, for the child that the old one became. */
export function putFreeLinesBack({ keys }: PathNode, lines: readonly string[]): void {
  lines.forEach((free, at) => {
    const { entry } = keys[at] ?? keys.at(-1)!;
    if (keys.length === lines.length ? !at && !free : isBlank(free)) return;
    if (startsLine(entry)) entry.before = free + withoutLeadingBlankLines(entry.before);
    else putAbove(entry, entry.parent.file.commentsBetween(free));
  });
}
