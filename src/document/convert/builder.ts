/** Gathers entries, which come in the file's order, into parts by path, and shares out the comments between them. */
import type { Kind } from '../basics/values.js';
import { isBanner } from '../blocks/shapes.js';
import type { Entry } from '../tree/nodes.js';
import { type Name, isItem } from '../tree/spans.js';
import { type Note, type Part, isCollection, newPart } from './part.js';

export class Builder {
  readonly root: Part;
  /** The part that the latest line belongs to. */
  last: Part;
  /** The comments since then, how far each was indented, and whether it is the next live entry's. */
  pending: { note: Note; indent: number; isOwn?: boolean }[] = [];
  private readonly known = new Map<Part, Map<Name, Part>>();

  constructor(
    kind: Kind,
    private readonly indentNests: boolean,
  ) {
    this.last = this.root = { ...newPart(undefined, undefined, kind), column: -2 };
  }

  /** The part that `entry` spells below `holder`. It takes the pending comments. */
  place(holder: Part, entry: Entry, kind: Kind, column: number, commentPad: string | undefined): Part {
    const ownCount =
      commentPad === undefined
        ? this.pending.length - 1 - this.pending.findLastIndex(({ isOwn }) => isOwn === false)
        : undefined;
    const above = this.takeNotes(holder);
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
    // Its own comments are about the last name of a long key, and the other lines set off all that it starts.
    const isFree = (note: Note): boolean => !note || (entry.keys.length > 1 && !!outermost && isBanner(note));
    const start = above.findLastIndex(isFree) + 1;
    const own = above.splice(
      outermost && entry.keys.length > 1 ? Math.max(start, above.length - (ownCount ?? Infinity)) : start,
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
    const rest = this.takeNotes(part, true);
    const last = part.children.at(-1);
    if (!part.parent) part.below = rest;
    else if (last) last.below = last.below.concat(rest);
    else if (rest.some(Boolean)) part.children.push({ ...newPart(part, undefined, 'notes'), above: rest });
    this.last = part;
  }

  /** Gives the pending comments, which `blocks/` has found to be inside `part`, to the innermost entry there that they are under. */
  claim(part: Part): void {
    for (const { note, indent } of this.pending.splice(0)) {
      let owner = this.last;
      while (this.indentNests && note && owner !== part && owner.column > indent + 1 && owner.parent!.parent)
        owner = owner.parent!;
      (this.last = owner).below.push(note);
    }
  }

  /** Returns the pending comments, but for those that are nobody's and touch only the entry above. They stay with it. */
  private takeNotes(holder: Part, isAtEnd = false): Note[] {
    const { pending, last } = this;
    const notes = pending.map(({ note }) => note);
    const blank = pending.findIndex(({ note, isOwn }) => !note || isOwn);
    const length = blank < 0 ? (isAtEnd ? pending.length : 0) : pending[blank]!.note ? 0 : blank;
    this.pending = [];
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
  if (!isDirect)
    return known.kind === kind || (isSection && known.kind === 'list' && known.children.at(-1)?.kind === 'map');
  if (known.kind !== 'map' || kind !== 'map') return false;
  return commentPad === undefined ? known.commentPad === undefined || !known.entry : isSection && !known.entry;
}
