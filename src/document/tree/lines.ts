/** The lines between entries. A "row" is one such line with its line end; a block comment keeps its lines in one row. */
import type { Syntax } from '../edits/syntax.js';
import { type Collection, type Entry, indexOf } from './nodes.js';

export const isBlank = (row: string): boolean => row.trim() === '';

/** The length of the first run of blank lines. */
export function firstBlankRun(lines: string): number {
  const run = lines && /(?:^|\n)((?:[ \t]*\r?\n)+)/.exec(lines)?.[1];
  return run ? run.split('\n').length - 1 : 0;
}

export const holdsBlankLine = (lines: string): boolean => firstBlankRun(lines) > 0;

export const leadingSpace = (text: string): string => /^[ \t]*/.exec(text)![0];

export const leadingBlankLines = (text: string): string => /^(?:[ \t]*\r?\n)*/.exec(text)![0];

export function trailingBlankLines(text: string): string {
  const content = text.trimEnd().length;
  return content ? text.slice(text.indexOf('\n', content) + 1 || text.length) : text;
}

export const withoutTrailingBlankLines = (text: string): string =>
  text.slice(0, text.length - trailingBlankLines(text).length);

export function rowsOf(text: string, syntax: Syntax): string[] {
  if (!text.includes('/*')) return text.match(/[^\n]*\n/g) ?? [];
  return text.match(new RegExp(`(?:${syntax.commentPattern}|[^\\n])*\\n?`, 'g'))!.filter(Boolean);
}

/** The lines that come before the entry at `index`, or after the last one. */
export class Gap {
  constructor(
    readonly collection: Collection,
    readonly index: number,
  ) {}

  static after(entry: Entry): Gap {
    return new Gap(entry.parent, indexOf(entry) + 1);
  }

  get next(): Entry | undefined {
    return this.collection.entries[this.index];
  }

  get text(): string {
    return this.next?.before ?? this.collection.tail;
  }

  set text(text: string) {
    if (this.next) this.next.before = text;
    else this.collection.tail = text;
  }

  /** The gap that prints right after this one, if nothing stands between them. */
  get continuation(): Gap | undefined {
    const { owner, bracketed } = this.collection;
    return this.next || bracketed || !owner ? undefined : Gap.after(owner);
  }
}

/**
 * Shifts the lines that start after a line end in `text` from one indentation to another.
 * Lines inside strings that span lines stay, as `syntax.tokens` finds them.
 */
export function reindent(text: string, from: string, to: string, syntax: Syntax): string {
  if (from === to || !text.includes('\n')) return text;
  const pattern = new RegExp(`${syntax.stringPattern}|${syntax.lineCommentPattern}|\\n([ \\t]*)(?![\\r\\n]|$)`, 'g');
  return text.replace(pattern, (match, indent: string | undefined) => {
    if (indent === undefined) return match;
    if (indent.startsWith(from)) return `\n${to}${indent.slice(from.length)}`;
    return `\n${to.slice(0, Math.max(0, to.length - from.length + indent.length))}`;
  });
}

/** Like `reindent`, for text that is whole lines. */
export const reindentLines = (text: string, from: string, to: string, syntax: Syntax): string =>
  reindent(`\n${text}`, from, to, syntax).slice(1);
