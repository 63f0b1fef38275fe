/** Gathers entries, which come in the file's order, into parts by path, and shares out the comments between them. */
import type { Kind } from '../basics/values.js';
import { isUnderTitle } from '../blocks/groups.js';
import { isBanner } from '../blocks/shapes.js';
import type { Entry } from '../tree/nodes.js';
import { type Name, isItem } from '../tree/spans.js';
import { type Note, type Part, isCollection, newPart } from './part.js';

export class Builder {
  readonly root: Part;
  /** The part that the latest line belongs to. */
  last: Part;
  /** The comments since then, and how far each was indented. */
  pending: { note: Note; indent: number }[] = [];
  private readonly known = new Map<Part, Map<Name, Part>>();

  constructor(
    kind: Kind,
    private readonly indentNests: boolean,
  ) {
    this.last = this.root = { ...newPart(undefined, undefined, kind), column: -2 };
  }

  /** The part that `entry` spells below `holder`. It takes the pending comments. */
  place(holder: Part, entry: Entry, kind: Kind, column: number, commentPad: string | undefined): Part {
    const above = this.takeNotes(holder, column);
    let [part, outermost] = [holder, undefined as Part | undefined];
    entry.keys.forEach(({ name }, depth) => {
      const next = entry.keys[depth + 1];
      const wanted = !next ? kind : isItem(next.name) ? 'list' : 'map';
      // A commented-out header means the latest item of each array on its path.
      if (part.kind === 'list' && !isItem(name)) part = part.children.at(-1)!;
      const known = this.known.get(part)?.get(name);
      if (known && continues(known, wanted, entry, !next, commentPad)) {
        part = known;
        if (commentPad === undefined) part.commentPad = undefined;
      } else {
        const isTwin = !!known && known.commentPad === undefined && commentPad !== undefined;
        part = Object.assign(this.add(part, name, wanted, isTwin), { column, commentPad });
        outermost ??= part;
      }
    });
    // What touches a long key is about its last name, but for a heading; the rest sets off all that it starts.
    const headsGroup = entry.keys.length > 1 && !!outermost;
    const title = headsGroup && commentPad === undefined && isUnderTitle(entry) ? above.length : 0;
    const own = above.splice(
      Math.max(title, above.findLastIndex((note) => !note || (headsGroup && isBanner(note))) + 1),
    );
    if (outermost) outermost.above = above;
    if (outermost || !part.entry) part.above = [...part.above, ...own];
    else this.pending = own.map((note) => ({ note, indent: column }));
    if (!outermost) this.pending.unshift(...(above.some(Boolean) ? above : []).map((note) => ({ note, indent: 0 })));
    part.entry ??= entry;
    return (this.last = part);
  }

  private add(parent: Part, name: Name, kind: Kind, isTwin: boolean): Part {
    const part = newPart(parent, isItem(name) ? undefined : name, kind);
    parent.children.push(part);
    if (!this.known.has(parent)) this.known.set(parent, new Map());
    if (!isTwin) this.known.get(parent)!.set(name, part);
    return part;
  }

  /** Ends a map or list in brackets, or the file. */
  close(part: Part): void {
    const rest = this.takeNotes(part, part.column + 2, true);
    const last = part.children.at(-1);
    if (!part.parent) part.below = rest;
    else if (last) last.below = last.below.concat(rest);
    else if (rest.some(Boolean)) part.children.push({ ...newPart(part, undefined, 'notes'), above: rest });
    this.last = part;
  }

  /** Leaves to the entry above the comments that touch only it, or are indented below it. Returns the others. */
  private takeNotes(holder: Part, column: number, isAtEnd = false): Note[] {
    const { pending, last } = this;
    this.pending = [];
    const blank = pending.findIndex(({ note }) => !note);
    let length = blank < 0 && isAtEnd ? pending.length : Math.max(0, blank);
    const isDeeper = (index: number): boolean => !pending[index]!.note || pending[index]!.indent > column + 1;
    for (let at = length; this.indentNests && at < pending.length && isDeeper(at); at++) {
      if (pending[at]!.note) length = at + 1;
    }
    const notes = pending.map(({ note }) => note);
    if (!length || !last.parent || last === holder) return notes;
    let owner = last;
    while (this.indentNests && owner.column > pending[0]!.indent + 1 && owner.parent!.parent) owner = owner.parent!;
    owner.below = owner.below.concat(notes.slice(0, length));
    return notes.slice(length);
  }
}

/** Whether an entry adds to a map or list that is there already, rather than being another one of its name. */
function continues(known: Part, kind: Kind, entry: Entry, isDirect: boolean, commentPad: string | undefined): boolean {
  if (!isCollection(known) || !entry.parent.file.grammar.merges) return false;
  const isSection = entry.layout === 'section';
  if (!isDirect) return known.kind === kind || (isSection && known.kind === 'list' && known.children.length > 0);
  if (known.kind !== 'map' || kind !== 'map') return false;
  return commentPad === undefined ? known.commentPad === undefined || !known.entry : isSection && !known.entry;
}
