/** The tree keeps no offsets. This works out lines and columns as they are asked for, and keeps those that an edit leaves. */
import { equal } from '../basics/values.js';
import { type Collection, type Entry, type Key, depthOf, indexOf } from './nodes.js';
import { keyText, leadingComments, printEntry } from './print.js';

/** Counted from 1. */
export interface Position {
  line: number;
  column: number;
}

function after({ line, column }: Position, text: string): Position {
  let start = 0;
  for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', (start = end + 1))) line++;
  return { line, column: (start ? 1 : column) + text.length - start };
}

/** How far above an entry an edit of it may change the text: a comma, or the lines between. */
const REACH = 2;

export class Positions {
  /** Where the first entries of each collection start, below the lines before them. */
  private readonly starts = new Map<Collection, { origin: Position; entries: Position[] }>();

  /** A key with no text of its own is where its entry starts. */
  of(key: Key): Position {
    const { entry } = key;
    const before = entry.keys.slice(0, key.text ? depthOf(key) : 0);
    const lead = before.map((one) => one.lead + one.text).join('') + entry.keys[before.length]!.lead;
    // Comments may have been drawn above a compact entry.
    const comments = entry.layout === 'compact' ? leadingComments(printEntry(entry)) : '';
    return after(this.startOf(entry), comments + entry.indent + lead);
  }

  /** To be called when an entry or something in it changes. What is above it stays where it is. */
  forgetFrom(entry: Entry): void {
    const known = this.starts.get(entry.parent)?.entries;
    if (known) known.length = Math.min(known.length, Math.max(0, indexOf(entry) - REACH));
    if (entry.parent.owner) this.forgetFrom(entry.parent.owner);
  }

  private startOf(entry: Entry): Position {
    const { parent } = entry;
    const origin = this.originOf(parent);
    let known = this.starts.get(parent);
    if (!known || !equal(known.origin, origin)) this.starts.set(parent, (known = { origin, entries: [] }));
    const [starts, index] = [known.entries, indexOf(entry)];
    for (let at = starts.length; at <= index; at++) {
      const end = at ? after(starts[at - 1]!, printEntry(parent.entries[at - 1]!)) : origin;
      starts.push(after(end, parent.entries[at]!.before));
    }
    return starts[index]!;
  }

  /** Where a collection's entries begin. A compact body has the columns that it is printed in. */
  private originOf({ owner, open, after: rest, eol }: Collection): Position {
    if (!owner) return { line: 1, column: 1 };
    const start = this.startOf(owner);
    if (owner.layout === 'compact') return { line: start.line, column: 1 };
    const head = owner.indent + keyText(owner) + owner.separator + owner.props;
    const line = owner.layout === 'inline' ? '' : owner.value + owner.comma + owner.after + owner.eol;
    return after(start, head + line + open + rest + eol);
  }
}
