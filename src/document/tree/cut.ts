/** Cuts text into nodes, at the positions that a format's parser found. */
import { firstBlankRun } from './lines.js';
import { type Collection, type Entry, historyOfSource, newCollection, newEntry } from './nodes.js';
import type { SourceFile } from './source-file.js';
import { type RootSpan, type Span, unspelledItem } from './spans.js';

class Cutter {
  at = 0;

  constructor(
    private readonly text: string,
    private readonly file: SourceFile,
  ) {}

  upTo(end: number): string {
    return this.text.slice(this.at, (this.at = end));
  }

  /** The end of the spaces and comments that follow `from` on its line. */
  private skip(from: number): number {
    while (this.text[from] === ' ') from++;
    const first = this.text[from]!;
    if (first === '\n' || (first > ' ' && first < '\x7f' && !this.file.isComment(first))) return from;
    const { lineTrivia } = this.file;
    lineTrivia.lastIndex = from;
    lineTrivia.test(this.text);
    return lineTrivia.lastIndex;
  }

  private eolAt(at: number): number {
    return this.text[at] === '\n' ? 1 : this.text.startsWith('\r\n', at) ? 2 : 0;
  }

  /** The end of the lines from `from` on that hold nothing but space and comments. */
  private skipLines(from: number): number {
    for (;;) {
      const end = this.skip(from);
      const eol = this.eolAt(end);
      if (!eol) return from;
      from = end + eol;
    }
  }

  /** `limit` is where the next entry starts, which may be with what looks like space. */
  lines(limit = Infinity): string {
    const end = this.skipLines(this.at);
    return this.upTo(end > limit ? Math.max(this.at, limit && this.text.lastIndexOf('\n', limit - 1) + 1) : end);
  }

  restOfLine(node: { after: string; eol: string }): void {
    const end = this.skip(this.at);
    const eol = this.eolAt(end);
    if (!eol) return;
    node.after = this.upTo(end);
    node.eol = this.upTo(end + eol);
  }

  /** A comma that leads the next entry's line is left to that entry's indent. */
  comma(next: Span | undefined): string {
    const lineStart = this.skipLines(this.at);
    const at = this.skip(lineStart);
    if (this.text[at] !== ',') return '';
    const leadsNext = lineStart > this.at && this.skip(at + 1) === next?.start;
    return leadsNext ? '' : this.upTo(at + 1);
  }

  throughLineOf(end: number): string {
    return end < this.at ? '' : this.upTo(this.text.indexOf('\n', end) + 1 || this.text.length);
  }
}

/** Uses `spans` up, since a large file has no room for them and its entries at once. */
export function cutCollection(text: string, spans: Span[], owner: Entry): Collection {
  const { file } = owner.parent;
  file.budget.spend(spans.length);
  const collection = newCollection(file, owner, owner.layout === 'inline');
  const cutter = new Cutter(text, file);
  if (collection.bracketed && spans[0]?.start !== 0) {
    collection.open = cutter.upTo(1);
    cutter.restOfLine(collection);
  }
  const hasCommas = collection.bracketed || file.grammar.optionalCommas;
  spans.reverse();
  for (let span; (span = spans.pop());) {
    const entry = newEntry(collection, span.keys, span.kind, span.layout);
    entry.before = cutter.lines(span.start);
    if (entry.before) entry.history = historyOfSource(firstBlankRun(entry.before));
    entry.indent = cutter.upTo(span.start);
    if (span.keys.length > 1) file.budget.spend(span.keys.length - 1);
    for (const key of span.keys) cutter.at += key.lead.length + key.text.length;
    entry.separator = cutter.upTo(span.propsStart ?? span.valueStart);
    entry.props = cutter.upTo(span.valueStart);
    entry.value = cutter.upTo(span.valueEnd);
    if (span.layout === 'compact') {
      const column = span.valueStart - text.lastIndexOf('\n', span.valueStart) - 1;
      entry.body = ' '.repeat(column) + cutter.throughLineOf(span.end!);
    } else {
      if (hasCommas) entry.comma = cutter.comma(spans.at(-1));
      cutter.restOfLine(entry);
      if (span.end !== undefined) entry.body = cutter.throughLineOf(span.end);
    }
    collection.entries.push(entry);
  }
  collection.tail = cutter.lines();
  collection.close = cutter.upTo(text.length);
  return collection;
}

/** The file as a list of its documents. */
export function cutFile(text: string, spans: readonly RootSpan[], file: SourceFile): Collection {
  file.budget.reset();
  file.budget.spend(spans.length);
  const documents = newCollection(file, undefined, false);
  const cutter = new Cutter(text, file);
  for (const { start, propsStart = start, end, kind, layout } of spans) {
    const entry = newEntry(documents, [unspelledItem()], kind, layout);
    const lineStart = propsStart && text.lastIndexOf('\n', propsStart - 1) + 1;
    // The value's line may start inside a block comment.
    entry.before = file.grammar.blockComments && propsStart ? cutter.lines() : cutter.upTo(lineStart);
    entry.indent = cutter.upTo(propsStart);
    entry.props = cutter.upTo(start);
    if (layout === 'bare') entry.body = cutter.upTo(end);
    else {
      entry.value = cutter.upTo(end);
      cutter.restOfLine(entry);
    }
    documents.entries.push(entry);
  }
  documents.tail = cutter.upTo(text.length);
  return documents;
}
