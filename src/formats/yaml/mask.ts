/**
 * Programs read more than the specification allows: bare placeholders, and brackets or quotes that go on too far to the
 * left. This gives the parser a text of the same length in which those look ordinary. Values are read from the original.
 */
import { skip } from '../../document/tree/scan.js';

/** `{{ x }}`, whose braces may nest once more, `{{{ x }}}` and `@x@`. Who writes `${{ x }}` writes valid YAML. */
const PLACEHOLDER = String.raw`\{\{\{[^{}\r\n]*\}\}\}|(?<!\$)\{\{(?!\{)[^{}\r\n]*(?:\{[^{}\r\n]*\}[^{}\r\n]*)*\}\}|@[\w.:-]{1,200}@`;
const PLACEHOLDER_HERE = new RegExp(PLACEHOLDER, 'y');
const PLACEHOLDERS = new RegExp(PLACEHOLDER, 'g');

const mayHavePlaceholder = (text: string): boolean =>
  (text.includes('{{') && /\{\{(?<!\$..)/.test(text)) || (text.includes('@') && /@[\w.:-]{1,200}@/.test(text));

export const startsWithPlaceholder = (text: string): boolean => skip(PLACEHOLDER_HERE, text, 0) > 0;

/** One scalar's text, with letters for its placeholders. */
export const withoutPlaceholders = (text: string): string =>
  text.replace(PLACEHOLDERS, (found) => 'x'.repeat(found.length));

/** Which line ends inside brackets and quotes to hide: none, that before a last bracket under its key, or all. */
export type Joins = 'none' | 'closers' | 'all';

export const masked = (text: string, joins: Joins): string =>
  joins === 'none' && !mayHavePlaceholder(text) ? text : new Masker(text, joins).run();

const SPACES = /[ \t\uFEFF]*/y;
const REST_OF_LINE = /[^\r\n]*/y;
const MARKER = /(?:---|\.\.\.)(?!\S)/y;
const PROPERTY = /!<[^>\s]*>|[^\s,[\]{}]+/y;
const ALIAS_KEY = /\*[\w-]+:(?!\S)/y;
const TRIVIA = /[ \t\r\n]+|#[^\r\n]*/y;

const isBlank = (character: string | undefined): boolean => character === undefined || ' \t\r\n'.includes(character);
const isLineEnd = (character: string | undefined): boolean =>
  character === undefined || character === '\n' || character === '\r';

/** Follows the text just far enough to know where scalars start. What is invalid is left for the parser to refuse. */
class Masker {
  private at = 0;
  /** The column of the key or dash whose value comes next. */
  private parent = -1;
  private readonly parts: string[] = [];
  private copied = 0;

  constructor(
    private readonly text: string,
    private readonly joins: Joins,
  ) {}

  run(): string {
    const { text } = this;
    for (let inScalar = false; this.at < text.length; this.at = skip(REST_OF_LINE, text, this.at) + 1) {
      const lineStart = this.at + Number(text[this.at] === '\uFEFF');
      if (this.endOf(MARKER, lineStart)) {
        [this.parent, this.at] = [-1, lineStart + 3];
        inScalar = this.line(lineStart);
        continue;
      }
      this.at = skip(SPACES, text, lineStart);
      if (!isLineEnd(text[this.at]) && !(inScalar && this.at - lineStart > this.parent))
        inScalar = this.line(lineStart);
    }
    return this.parts.join('') + text.slice(this.copied);
  }

  /** Returns whether the deeper lines below belong to a scalar that starts on this one. */
  private line(lineStart: number): boolean {
    const { text } = this;
    for (let nodeStart = -1; ;) {
      const start = (this.at = skip(SPACES, text, this.at));
      const first = text[start]!;
      if (isLineEnd(first) || first === '#') return false;
      if (first === '|' || first === '>') return true;
      if ('-?:'.includes(first) && isBlank(text[start + 1])) {
        [this.parent, nodeStart] = [(nodeStart < 0 ? start : nodeStart) - lineStart, -1];
        this.at++;
        continue;
      }
      if (nodeStart < 0) nodeStart = start;
      if (first === '!' || first === '&') {
        this.at = skip(PROPERTY, text, start);
        continue;
      }
      // PyYAML reads `*a: 1` and `[x]#c`.
      const isLoose = this.joins === 'all';
      if (isLoose && this.endOf(ALIAS_KEY, start)) this.hide(start, start + 1, 'x');
      const isPlain = this.node(false);
      if (isLoose && !isPlain && text[this.at] === '#') this.hide(this.at, skip(REST_OF_LINE, text, this.at), ' ');
      this.at = skip(SPACES, text, this.at);
      if (text[this.at] !== ':' || !isBlank(text[this.at + 1])) return isPlain;
    }
  }

  /** Returns whether it was a plain scalar. */
  private node(inFlow: boolean): boolean {
    const first = this.text[this.at];
    const isPlaceholder = !!this.endOf(PLACEHOLDER_HERE, this.at);
    if (first === '"' || first === "'") this.quoted(first);
    else if (!isPlaceholder && (first === '[' || first === '{')) this.flow();
    else {
      this.plain(inFlow, inFlow || isPlaceholder);
      return true;
    }
    return false;
  }

  private plain(inFlow: boolean, masks: boolean): void {
    const { text } = this;
    for (; this.at < text.length; this.at++) {
      const character = text[this.at]!;
      const end = masks && (character === '{' || character === '@') && this.endOf(PLACEHOLDER_HERE, this.at);
      if (end) this.at = this.hide(this.at, end, 'x') - 1;
      else if (isLineEnd(character)) {
        if (!inFlow) return;
        this.join();
      } else if (character === '#' ? isBlank(text[this.at - 1]) : character === ':' && isBlank(text[this.at + 1]))
        return;
      else if (inFlow && ',[]{}'.includes(character)) return;
    }
  }

  private quoted(quote: string): void {
    const { text } = this;
    for (this.at++; this.at < text.length; this.at++) {
      const character = text[this.at];
      if (isLineEnd(character)) this.join();
      else if (character === '\\' && quote === '"') this.at += Number(!isLineEnd(text[this.at + 1]));
      else if (character === quote && (text[++this.at] !== "'" || quote === '"')) return;
    }
  }

  private flow(): void {
    const { text } = this;
    let [depth, contentEnd] = [0, this.at];
    do {
      const start = this.at;
      const first = text[start]!;
      const triviaEnd = this.endOf(TRIVIA, start);
      if (triviaEnd) {
        const staysVisible = first === '#' ? !isBlank(text[start - 1]) : this.endOf(MARKER, triviaEnd);
        if (this.joins === 'all' && !staysVisible) this.hide(start, triviaEnd, ' ');
        this.at = triviaEnd;
        continue;
      }
      if (first === ']' || first === '}') {
        if (--depth === 0 && this.joins === 'closers') this.joinCloser(contentEnd);
        this.at++;
      } else if ((first === '[' || first === '{') && !this.endOf(PLACEHOLDER_HERE, start))
        [depth, this.at] = [depth + 1, start + 1];
      else if (first === ',' || first === ':' || (first === '?' && isBlank(text[start + 1]))) this.at++;
      else if (first === '!' || first === '&') this.at = skip(PROPERTY, text, start);
      else this.node(true);
      for (contentEnd = this.at; isBlank(text[contentEnd - 1]);) contentEnd--;
    } while (depth > 0 && this.at < text.length);
  }

  private joinCloser(contentEnd: number): void {
    const gap = this.text.slice(contentEnd, this.at);
    const indent = /[\r\n]( *)$/.exec(gap)?.[1];
    if (indent?.length === this.parent && gap[0] !== '#') this.hide(contentEnd, this.at, ' ');
  }

  /** A document marker ends what is open, so it keeps its line. */
  private join(): void {
    if (this.joins === 'all' && !this.endOf(MARKER, this.at + 1)) this.hide(this.at, this.at + 1, ' ');
  }

  private hide(start: number, end: number, filler: string): number {
    this.parts.push(this.text.slice(this.copied, start), filler.repeat(end - start));
    return (this.copied = end);
  }

  /** 0 if the sticky `pattern` does not match at `start`. */
  private endOf(pattern: RegExp, start: number): number {
    pattern.lastIndex = start;
    return pattern.test(this.text) ? pattern.lastIndex : 0;
  }
}
