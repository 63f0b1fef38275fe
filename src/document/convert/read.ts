/** Reads a document's tree, and the settings in its comments, into parts. */
import type { Mark } from '../basics/marks.js';
import { type Kind, valueAt } from '../basics/values.js';
import { type Block, textOf } from '../blocks/block.js';
import { headerLength } from '../blocks/header.js';
import { claimBelow, splitBefore } from '../blocks/ownership.js';
import type { Syntax } from '../edits/syntax.js';
import { innerComments, strayComments } from '../tree/contents.js';
import { leadingSpace } from '../tree/lines.js';
import { type Collection, type Entry, isListItem } from '../tree/nodes.js';
import { open } from '../tree/path-node.js';
import { keyText, printEntry } from '../tree/print.js';
import { isItem } from '../tree/spans.js';
import { Builder } from './builder.js';
import { notesOf, turnIntoNotes } from './notes.js';
import { type Note, type Part, isCollection, partsIn, tagOf } from './part.js';
import { ValueResolver } from './resolve-values.js';
import { type Row, endOfRows, endOfValue, parseRows, rowsIn } from './rows.js';

/** The lines between two entries of `collection`, which is that of `owner`. */
interface Surroundings {
  owner: Part;
  collection: Collection;
  /** Where a setting belongs in a format that does not nest by indentation. */
  table: Part;
  hasNext: boolean;
}

const headerOf = ({ table: { entry } }: Surroundings): Entry | undefined =>
  entry?.layout === 'section' ? entry : undefined;

export class Reader {
  /** The comments that were read as settings, and so are spelled anew. */
  readonly uncommentedNotes: Note[] = [];
  private readonly builder: Builder;
  private isAtTop = true;

  constructor(
    private readonly syntax: Syntax,
    kind: Kind,
  ) {
    this.builder = new Builder(kind, !!syntax.file.grammar.indentNests);
  }

  /** `documents` has one entry. */
  read(documents: Collection): Part {
    const { builder } = this;
    const { root } = builder;
    const entry = documents.entries[0]!;
    this.takeComments(entry.before + entry.indent + entry.props.replace(/[!&]\S*/g, ''));
    root.marks = this.marksOf(entry);
    if (entry.layout === 'inline') {
      root.entry = entry;
      root.above = builder.pending.splice(0).map(({ note }) => note);
    }
    if (root.kind !== 'scalar') this.readCollection(entry, root, 0);
    builder.close(root);
    const inside = root.below;
    this.takeComments(`${entry.after}\n`.trimStart() + documents.tail);
    const after = builder.pending.map(({ note }) => note);
    const last = entry.layout === 'inline' ? root.children.at(-1) : undefined;
    if (last) last.below = last.below.concat(inside);
    root.below = last ? after : inside.concat(after);
    return root;
  }

  /** Lines that hold no settings, and may hold such punctuation as a document's `---`. */
  private takeComments(text: string): void {
    const { file } = this.syntax;
    for (const [token] of text.matchAll(new RegExp(`${file.commentPattern}|(?<=^|\\n)[ \\t]*\\r?\\n`, 'g'))) {
      for (const note of token.trim() ? notesOf(token) : ['']) this.builder.pending.push({ note, indent: 0 });
    }
  }

  /** `offset` is the column that the entry's text was cut from. */
  private readCollection(entry: Entry, owner: Part, offset: number): void {
    const collection = open(entry);
    const { entries, after, close } = collection;
    this.takeRemark(owner, after, entry.indent + keyText(entry) + entry.separator + collection.open);
    let table = owner;
    for (const child of entries) {
      claimBelow(child);
      this.readGap(child.before, { owner, collection, table, hasNext: true }, splitBefore(child).own);
      const part = this.readEntry(child, owner, offset, undefined);
      this.readGap(child.below, { owner, collection, table, hasNext: child !== entries.at(-1) });
      if (child.below) this.builder.claim(part);
      table = child.layout === 'section' ? part : owner;
    }
    this.readGap(collection.tail, { owner, collection, table, hasNext: false });
    if (!collection.bracketed && owner.parent) this.builder.claim(owner);
    this.takeComments(close.trim());
    if (collection.bracketed && owner.parent) this.builder.close(owner);
  }

  private readEntry(entry: Entry, holder: Part, offset: number, commentPad: string | undefined): Part {
    const { builder } = this;
    const { file } = this.syntax;
    const marks = this.marksOf(entry);
    const isWhole = entry.kind === 'scalar' || !!tagOf({ ...holder, marks });
    const text = entry.value;
    const stray = [...file.commentsBetween(entry.indent), ...strayComments(entry)];
    const inner = innerComments(isWhole ? entry : { ...entry, kind: 'map', layout: 'inline', value: '' });
    for (const note of [...stray, ...(isWhole && entry.kind !== 'scalar' ? [] : inner)].flatMap(notesOf)) {
      builder.pending.push({ note, indent: 0 });
    }
    const column = offset + leadingSpace(entry.indent).length;
    const part = builder.place(holder, entry, isWhole ? 'scalar' : entry.kind, column, commentPad);
    part.marks = part.marks.concat(marks);
    if (isWhole && !entry.body) part.text = text;
    // In a file that is all on one line, that says nothing of how its owner likes maps.
    const isMinified = entry.kind === 'map' && !file.text.trim().includes('\n') && !!builder.root.entry;
    part.isOneLine = entry.layout === 'inline' && !text.includes('\n') && !isMinified && !part.children.length;
    const head = entry.indent + keyText(entry) + entry.separator + entry.props;
    if (!isWhole) this.readCollection(entry, part, offset);
    this.takeRemark(part, entry.after, head + text + entry.comma);
    return part;
  }

  private marksOf(entry: Entry): Mark[] {
    const { grammar } = this.syntax.file;
    const isScalar = entry.kind === 'scalar';
    if (!grammar.findMarks || !(isScalar || entry.props)) return [];
    const bare = { ...entry, indent: '', comma: '', after: '', body: '', children: undefined };
    return grammar.findMarks(printEntry(isScalar ? bare : { ...bare, layout: 'inline', value: '' }));
  }

  private takeRemark(part: Part, after: string, line: string): void {
    const notes = this.syntax.file.commentsBetween(after).flatMap(notesOf);
    if (!notes.length) return;
    const gap = leadingSpace(after).length;
    if (notes.length > 1 || !part.parent) part.above = part.above.concat(notes);
    else if (part.remark) part.below = part.below.concat(notes);
    else part.remark = { note: notes[0]!, gap, column: line.length - line.lastIndexOf('\n') + gap };
  }

  /** `own` are the blocks at its end that are the next entry's. */
  private readGap(text: string, around: Surroundings, own: readonly Block[] = []): void {
    const { builder } = this;
    const rows = rowsIn(text, this.syntax.file);
    const ownRows = rowsIn(textOf(own), this.syntax.file).length;
    // Where the words of this paragraph's prose start, and those of a setting that had to stay as it was.
    let [prose, refused]: (Row | undefined)[] = [];
    for (let at = this.isAtTop ? this.takeHeader(rows) : 0; at < rows.length;) {
      const row = rows[at]!;
      if (refused && row.words !== '' && !(row.column > refused.column + 1)) refused = undefined;
      const end =
        row.starts === 'no' || refused
          ? at + 1
          : (endOfRows(rows, at, around.collection, headerOf(around)) ?? endOfValue(rows, at, this.syntax.file));
      const unit = rows.slice(at, end);
      at = end;
      if (row.starts !== 'no' && !refused) {
        // An example is indented below its prose, and belongs where that stands.
        const column = prose?.indent === row.indent ? Math.min(prose.column, row.column) : row.column;
        if (this.uncomment(unit, column, around)) {
          for (const one of unit) this.uncommentedNotes.push(...one.notes);
          continue;
        }
        refused = row;
      }
      // Where prose has a doubled marker, what has a single one is no example, and stands where it belongs.
      if (row.block.kind === 'blank' || (row.column === row.indent && row.words?.[0] === '#')) prose = undefined;
      else if (row.words && prose?.indent !== row.indent) prose = row;
      for (const { notes, indent } of unit)
        for (const note of notes) builder.pending.push({ note, indent, isOwn: at > rows.length - ownRows });
    }
  }

  /** The comments about the whole file stay on top, wherever its first entry goes. Returns how many rows they are. */
  private takeHeader(rows: readonly Row[]): number {
    const { root, pending } = this.builder;
    this.isAtTop = false;
    if (root.entry) return 0;
    const setting = rows.findIndex(({ starts }) => starts !== 'no');
    const blocks = rows.slice(0, setting < 0 ? undefined : setting).map(({ block }) => block);
    const free = blocks.findLastIndex(({ kind }) => kind === 'blank' || kind === 'header') + 1;
    const length = free || headerLength(blocks, false);
    root.above = [...pending.splice(0).map(({ note }) => note), ...rows.slice(0, length).flatMap(({ notes }) => notes)];
    return length;
  }

  /** Reads rows as the entry that they would be without their markers, if there is a place for that. */
  private uncomment(unit: readonly Row[], liveColumn: number, around: Surroundings): boolean {
    const { file } = this.syntax;
    const [row] = unit as [Row];
    const { bracketed } = around.collection;
    const parsed = parseRows(unit, around.collection, row.isHeader ? undefined : headerOf(around));
    if (!parsed) return false;
    const kind = isListItem(parsed.entries[0]!) ? 'list' : 'map';
    const nests = file.grammar.indentNests && !bracketed;
    const holder = nests
      ? this.holderAt(row, liveColumn, kind, around)
      : row.isHeader
        ? this.builder.root
        : around.table;
    if (!holder || (holder.kind !== kind && holder.kind !== 'scalar')) return false;
    // Dashes that are indented below prose are its bullets.
    const isForeign =
      holder.kind !== 'list' ||
      (liveColumn <= holder.column + 1 && this.builder.pending.slice(-50).some(({ note }) => note.endsWith(':')));
    if (kind === 'list' && isForeign && liveColumn < row.column - 1 && this.builder.pending.length) return false;
    if (row.starts === 'maybe' && holder.commentPad === undefined) return false;
    // Between brackets, a line of words would be a value in some formats, as `# However,` would.
    if (bracketed && /^\p{Lu}\p{Ll}+,$/u.test(row.words!)) return false;

    holder.kind = kind;
    const pad = row.column - row.indent;
    const inherited = row.isHeader || holder.commentPad?.includes('#') ? undefined : holder.commentPad;
    const commentPad = row.twice ?? inherited ?? (pad && (!nests || pad % 2) ? ' ' : '');
    parsed.entries.forEach((entry, index) => {
      const part = this.readEntry(entry, holder, row.column - (pad === 1 ? 1 : 0), commentPad);
      if (entry.layout === 'section') return void (around.table = part);
      const path = entry.keys.map(({ name }, depth) => (isItem(name) ? (depth ? 0 : index) : name));
      const value = valueAt(parsed.data, path);
      if (value === undefined) return turnIntoNotes(part, path);
      new ValueResolver(() => {}).resolveValues(part, value, path);
      for (const inner of partsIn(part)) inner.commentPad ??= commentPad;
    });
    return true;
  }

  /** The map or list that a setting is indented below. */
  private holderAt(row: Row, liveColumn: number, kind: Kind, { owner, hasNext }: Surroundings): Part | undefined {
    const { last, pending } = this.builder;
    const follows = (): boolean =>
      pending.length < 50 && !(pending.some(({ note }) => !note) && pending.some(({ note }) => note));
    for (let part: Part | undefined = last; part; part = part.parent) {
      if ((part === owner && hasNext) || !part.parent) return part;
      const isVacant = part.kind === 'scalar' && !!part.entry && !!this.syntax.spelling.isVacant?.(part.entry);
      if (!(isCollection(part) || isVacant) || (part !== owner && part.entry?.parent.bracketed)) continue;
      const depth = (part.commentPad === undefined ? liveColumn : row.column) - part.column;
      // A dash may be flush with its key.
      const isFlush = kind === 'list' && part.kind !== 'map' && part.name !== undefined && depth >= 0 && follows();
      if ((depth > 1 && (part.commentPad === undefined || this.isWithin(part, row, liveColumn))) || isFlush)
        return part;
    }
    return undefined;
  }

  /** After a blank line, an indented example is no child of the commented-out key above its prose. */
  private isWithin(commented: Part, row: Row, liveColumn: number): boolean {
    return (
      liveColumn === row.column || liveColumn > commented.column + 1 || this.builder.pending.every(({ note }) => note)
    );
  }
}
