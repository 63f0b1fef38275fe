/** Writes parts as values that nest: by indentation, or in brackets. */
import type { Cover, Page } from './page.js';
import { type Note, type Part, type Remark, hasLine, hasNotes, isCollection, isLive, isPeer } from './part.js';
import type { Speller, LineContext } from './speller.js';

const STEP = '  ';

export interface Level extends LineContext {
  /** Set within a commented-out entry whose lines all have their marker in one column. */
  cover?: Cover | undefined;
}

interface Commas {
  before: string;
  after: string;
}

const NO_COMMAS: Commas = { before: '', after: '' };

export class NestedWriter {
  /** The dashes that wait for the first line of their item. */
  private dashes: { text: string; level: Level } | undefined;

  constructor(
    private readonly speller: Speller,
    private readonly page: Page,
  ) {}

  writeRoot(root: Part): void {
    const { page, speller } = this;
    const level = { indent: '', inBrackets: false };
    const { indentNests } = speller.syntax.file.grammar;
    const isBare = indentNests ? isCollection(root) : root.kind === 'map' && !speller.bracketsRoot;
    if (!isBare) return this.write({ ...root, isOneLine: false }, level);
    page.notes(root.above, '');
    this.writeChildren(root, level);
    page.notes(root.below, '');
    // A file of comments alone would be null.
    if (indentNests && !root.children.some(isLive)) this.line(speller.entry(root, level), level);
  }

  write(part: Part, outer: Level, commas = NO_COMMAS): void {
    const { page, speller } = this;
    const { commentPad, remark } = part;
    if (commentPad !== undefined && !speller.syntax.spelling.commentMarker) return;
    const isCovered = commentPad === undefined || outer.cover?.pad === commentPad;
    const level = isCovered ? outer : { ...outer, cover: { indent: outer.indent, pad: commentPad } };
    const { indentNests } = speller.syntax.file.grammar;
    // An inline table that took lines would be TOML 1.1.
    const isOneLine = part.isOneLine || (speller.hasHeaders && part.kind === 'map');
    this.notes(part.above, level);
    if (part.kind === 'scalar' || (isCollection(part) && (isOneLine || !part.children.length))) {
      this.notes(this.crampedNotes(part), level);
      this.line(commas.before + this.oneLine(part, level) + commas.after, level, remark);
    } else if (indentNests && !level.inBrackets && part.children.some((child) => isPeer(child, part))) {
      this.writeBlock(part, level);
    } else if (hasLine(part)) {
      const empty = speller.entry(part, level);
      this.line(commas.before + empty.slice(0, -1), level, remark);
      this.writeChildren(part, { ...level, indent: level.indent + STEP, inBrackets: true });
      page.trim();
      this.line(empty.slice(-1) + commas.after, level);
    }
    this.notes(part.below, level);
  }

  private writeBlock(part: Part, level: Level): void {
    const key = this.speller.key(part, level);
    const [first] = part.children as [Part];
    if (part.name === undefined && hasLine(first) && first.commentPad === part.commentPad) {
      if (part.remark) this.notes([part.remark.note], level);
      first.above = withoutLeadingBlanks(first.above);
      this.dashes = { text: `${this.dashes?.text ?? level.indent}${key} `, level: this.dashes?.level ?? level };
    } else this.line(key, level, part.remark);
    this.writeChildren(part, { ...level, indent: level.indent + STEP });
  }

  private writeChildren(part: Part, inner: Level): void {
    const { children } = part;
    // Among prose, each commented-out setting has its marker where its key would start.
    const level = children.some(hasNotes) ? { ...inner, cover: undefined } : inner;
    const commasOf = this.commasIn(part, level);
    const [first] = children;
    // The blank line above a header has no place below the key of its parent.
    if (first && part.parent && (!first.entry || !part.entry || first.entry.layout === 'section')) {
      first.above = withoutLeadingBlanks(first.above);
    }
    children.forEach((child, index) => this.write(child, level, commasOf(index)));
  }

  /** Where no comma may come last, what is commented out below the last live entry brings its own. */
  private commasIn(part: Part, { inBrackets }: Level): (index: number) => Commas {
    const { spelling, file } = this.speller.syntax;
    if (!inBrackets || file.grammar.optionalCommas) return () => NO_COMMAS;
    if (spelling.trailingCommas || file.grammar.indentNests) return () => ({ before: '', after: ',' });
    const lastPeer = part.children.findLastIndex((child) => hasLine(child) && child.commentPad === part.commentPad);
    const last = lastPeer < 0 ? part.children.findLastIndex(hasLine) : lastPeer;
    return (index) => ({ before: index > last ? ', ' : '', after: index < last ? ',' : '' });
  }

  private oneLine(part: Part, where: LineContext): string {
    const text = this.speller.entry(part, where);
    const inner = { ...where, inBrackets: true };
    const children = part.children.filter((child) => isPeer(child, part)).map((child) => this.oneLine(child, inner));
    const padding = part.kind === 'map' ? ' ' : '';
    return children.length ? text.slice(0, -1) + padding + children.join(', ') + padding + text.slice(-1) : text;
  }

  /** The comments that find no room inside a value on one line. */
  private crampedNotes(part: Part): Note[] {
    return part.children.flatMap((child) => {
      const isLeftOut = hasLine(child) && !isPeer(child, part);
      const own = isLeftOut ? `#${child.commentPad}${this.oneLine(child, { indent: '', inBrackets: true })}` : '';
      return [...child.above, child.remark?.note ?? '', ...this.crampedNotes(child), own, ...child.below].filter(
        Boolean,
      );
    });
  }

  private notes(notes: readonly Note[], level: Level): void {
    this.page.notes(notes, (this.dashes?.level ?? level).indent);
  }

  private line(text: string, level: Level, remark?: Remark): void {
    const { dashes } = this;
    this.dashes = undefined;
    this.page.entry((dashes?.text ?? level.indent) + text, (dashes?.level ?? level).cover, remark);
  }
}

function withoutLeadingBlanks(notes: Note[]): Note[] {
  return notes.some(Boolean) ? notes.slice(notes.findIndex(Boolean)) : [];
}
