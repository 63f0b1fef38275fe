/** The tree keeps no offsets. This works them out as they are asked for, and holds until the text changes. */
import { firstIndex } from '../basics/sequence.js';
import { type Collection, type Entry, type Key, depthOf } from './nodes.js';
import { bodyText, keyText, leadingComments, printEntry } from './print.js';

export class Positions {
  private readonly lineStarts = [0];
  private readonly starts = new Map<Entry, number>();

  /** `text` is the tree as it prints. */
  constructor(text: string) {
    for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) this.lineStarts.push(end + 1);
  }

  /** A key with no text of its own is where its entry starts. */
  of(key: Key): { line: number; column: number } {
    const { entry } = key;
    const before = entry.keys.slice(0, key.text ? depthOf(key) : 0);
    const lead = before.map((one) => one.lead + one.text).join('') + entry.keys[before.length]!.lead;
    const offset = this.startOf(entry) + keyOffset(entry) + lead.length;
    const line = firstIndex(this.lineStarts, (start) => start > offset);
    return { line, column: offset - this.lineStarts[line - 1]! + 1 };
  }

  private startOf(entry: Entry): number {
    if (!this.starts.has(entry)) this.measure(entry.parent);
    return this.starts.get(entry)!;
  }

  private measure(collection: Collection): void {
    const { owner, open, after, eol, entries } = collection;
    let at = (owner ? this.startOf(owner) + childrenOffset(owner) : 0) + open.length + after.length + eol.length;
    for (const entry of entries) {
      this.starts.set(entry, (at += entry.before.length));
      at += printEntry(entry).length;
    }
  }
}

/** Where the keys start in an entry's text. Comments may have been drawn above a compact one. */
function keyOffset(entry: Entry): number {
  return entry.indent.length + (entry.layout === 'compact' ? leadingComments(printEntry(entry)).length : 0);
}

/** A body is measured from the end, since its first line may have been drawn up. */
function childrenOffset(entry: Entry): number {
  if (entry.layout === 'inline') return (entry.indent + keyText(entry) + entry.separator + entry.props).length;
  return printEntry(entry).length - entry.below.length - bodyText(entry).length;
}
