/** A file as it was opened, with its grammar and what has been worked out about it. */
import { EntryBudget } from '../basics/limits.js';
import type { ParseOptions } from '../basics/types.js';
import type { Grammar } from './grammar.js';

const BLOCK_COMMENT = String.raw`/\*[^]*?\*/`;

export class SourceFile {
  /** Sources of regular expressions, without capturing groups. */
  readonly lineCommentPattern: string;
  readonly commentPattern: string;
  /** Whether an edit may have written a comment that the source did not have, or a second copy of one. */
  mayHaveNewComments = false;
  private readonly commentStarts: string[];
  private readonly cache = new Map<unknown, unknown>();
  private trivia: RegExp | undefined;
  private usualEol: string | undefined;

  constructor(
    readonly text: string,
    readonly options: ParseOptions,
    readonly grammar: Grammar,
  ) {
    this.commentStarts = grammar.commentMarkers.map((marker) => marker[0]!);
    this.lineCommentPattern = `(?:${grammar.commentMarkers.join('|')})[^\\r\\n]*`;
    this.commentPattern = this.lineCommentPattern + (grammar.blockComments ? `|${BLOCK_COMMENT}` : '');
  }

  /** The line end of most of the file. */
  get eol(): string {
    const count = (eol: string): number => this.text.split(eol).length - 1;
    return (this.usualEol ??= this.text.includes('\r\n') && count('\r\n') * 2 >= count('\n') ? '\r\n' : '\n');
  }

  /** For the entries and blocks of its tree. */
  get budget(): EntryBudget {
    return this.once(EntryBudget, () => new EntryBudget(this.options, this.text));
  }

  /** Works something out about the file on first use. */
  once<T>(key: unknown, compute: () => T): T {
    if (!this.cache.has(key)) this.cache.set(key, compute());
    return this.cache.get(key) as T;
  }

  /** Matches the spaces and comments from `lastIndex` to the next token or line end. */
  get lineTrivia(): RegExp {
    return (this.trivia ??= new RegExp(`(?:[^\\S\\r\\n]+|${this.commentPattern})*`, 'y'));
  }

  /** Matches every comment and every string. */
  get tokens(): RegExp {
    return this.once('tokens', () => new RegExp(`${this.commentPattern}|${this.grammar.stringPattern}`, 'g'));
  }

  isComment(token: string): boolean {
    return this.commentStarts.includes(token[0]!);
  }

  /** The comments that the file had when it was opened. */
  get comments(): string[] {
    return this.once('comments', () => this.commentsIn(this.text));
  }

  /** The comments in a file, or in the text of one value. */
  commentsIn(text: string): string[] {
    if (!this.mayHoldComment(text)) return [];
    return this.grammar.findComments?.(text) ?? (text.match(this.tokens) ?? []).filter((one) => this.isComment(one));
  }

  /** The comments in text that holds no values. */
  commentsBetween(text: string): string[] {
    if (!this.mayHoldComment(text)) return [];
    return text.match(this.once('comment', () => new RegExp(this.commentPattern, 'g'))) ?? [];
  }

  private mayHoldComment(text: string): boolean {
    return this.commentStarts.some((start) => text.includes(start));
  }
}

export const isSameFormat = (a: SourceFile, b: SourceFile): boolean => a.grammar.name === b.grammar.name;
