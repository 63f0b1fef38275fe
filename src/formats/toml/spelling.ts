import { describeValue, fingerprint, isCommonScalar, isList, kindOf } from '../../document/basics/values.js';
import { BracketSpelling } from '../../document/edits/bracket-spelling.js';
import { contentsOf, hasFragmentComments } from '../../document/edits/fragment.js';
import { CONTINUATION, ESCAPE, amendQuoted } from '../../document/edits/splice.js';
import type { Spelling } from '../../document/edits/syntax.js';
import { isSpread, keepsToOneLine } from '../../document/habits/brackets.js';
import { integerLike, isNumeric, spellNumber } from '../../document/habits/numbers.js';
import { hasTrailingCommas, usualSeparator } from '../../document/habits/punctuation.js';
import { copied, habitNear, vote } from '../../document/habits/vote.js';
import { usual, voteInFile } from '../../document/habits/whole-file.js';
import { type Collection, type Entry, endsLine, isListItem, lastKey } from '../../document/tree/nodes.js';
import { type KeyText, isItem } from '../../document/tree/spans.js';
import { headerIndent } from './header-indent.js';
import { basicString, fitsLiteral, spellDate, spellString } from './spell.js';

const BARE_KEY = /^[\w-]+$/;
const LONG_ARRAY = 80;

/**
 * Whether the line breaks of `next` are still the owner's. As CRLF they differ from reader to reader, which a change
 * of a word leaves as it was. Any other text is spelled anew, with escapes.
 */
function changesWithinLines(old: string, next: string): boolean {
  const [before, after] = [old.split('\n'), next.split('\n')];
  return (
    before.length === after.length && (before.length === 1 || before.some((line, at) => line && line === after[at]))
  );
}

export class TomlSpelling extends BracketSpelling implements Spelling {
  readonly commentMarker = '#';

  acceptScalar(value: unknown): unknown {
    if (typeof value === 'string' && /\p{Cs}/u.test(value)) throw this.unsupported('half of a surrogate pair');
    if (typeof value === 'bigint' && BigInt.asIntN(64, value) !== value)
      throw this.unsupported('an integer past 64 bits');
    if (value instanceof Date) return this.file.grammar.readValue(spellDate(value, ''));
    if (!isCommonScalar(value)) throw this.unsupported(describeValue(value));
    return value;
  }

  spellKey(name: string, _host: Collection, like?: Pick<KeyText, 'name' | 'text'>): string {
    const quote = /^["']/.exec(like?.text ?? '')?.[0];
    if (BARE_KEY.test(name) && !(quote && BARE_KEY.test(like!.name as string))) return name;
    return quote === "'" && fitsLiteral(name) ? `'${name}'` : basicString(name);
  }

  introduce(entry: Entry): void {
    if (entry.layout === 'section') return this.introduceHeader(entry);
    if (!isListItem(entry)) entry.separator = usualSeparator(entry, /[\w"'] *?( ?= ?)/g) ?? ' = ';
  }

  private introduceHeader(entry: Entry): void {
    const brackets = isItem(lastKey(entry).name) ? 2 : 1;
    const padding =
      vote(entry, ({ layout, keys }) => (layout === 'section' ? /[ \t]*$/.exec(keys[0]!.lead)![0] : undefined)) ?? '';
    entry.keys[0]!.lead = '['.repeat(brackets) + padding;
    entry.separator = padding + ']'.repeat(brackets);
    entry.indent = headerIndent(entry) ?? '';
  }

  writeScalar(entry: Entry, value: unknown, like = entry): void {
    const old = like.value;
    if (isNumeric(value)) entry.value = spellNumber(value, old || integerLike(entry), { infinity: 'inf', nan: 'nan' });
    else if (value instanceof Date) entry.value = spellDate(value, old);
    else if (typeof value !== 'string') entry.value = String(value);
    else {
      const ofLines = ({ value: text }: Entry): string | undefined => /^(?:"""|''')\r?\n?/.exec(text)?.[0];
      const style = /^["']/.test(old)
        ? old
        : ((value.includes('\n') ? copied(entry, ofLines) : undefined) ?? this.quoteFor(entry, value));
      entry.value = spellString(value, style, endsLine(entry) || old.includes('\n') ? this.file.eol : undefined);
    }
  }

  /** A text that would need escapes is a literal string in a file that has any, unless its likes have escapes. */
  private quoteFor(entry: Entry, text: string): string {
    const needsEscapes = /["\\]/.test(text);
    const quoteOf = ({ value }: Entry): string | undefined =>
      (needsEscapes ? /^(?:".*\\["\\]|'.*["\\])/s : /^(?:"[^']*"|'[^"\\]*')$/).test(value) ? value[0] : undefined;
    const literal = ({ value }: Entry): string | undefined => (value[0] === "'" ? "'" : undefined);
    const inFile = (): string | undefined =>
      needsEscapes
        ? (voteInFile(entry, 'escapes', quoteOf) ?? voteInFile(entry, 'literal', literal))
        : usual(this.file, /= *(["'])/g);
    return habitNear(entry, quoteOf) ?? inFile() ?? '"';
  }

  amendString(entry: Entry, old: string, next: string): boolean {
    const { value } = entry;
    const quotes = /^(?:"""|'''|")/.exec(value)?.[0];
    if (!quotes) return false;
    const { eol } = this.file;
    if (eol !== '\n' && quotes.length > 1 && !changesWithinLines(old, next)) return false;
    const lineEnd = String.raw`^\r?\n|\r\n`;
    const isLiteral = quotes[0] === "'";
    const special = new RegExp(isLiteral ? lineEnd : `${ESCAPE}|${CONTINUATION}|${lineEnd}`, 'g');
    const hasLines = quotes.length > 1;
    const escape = (line: string): string =>
      isLiteral
        ? line
        : hasLines
          ? basicString(line)
              .slice(1, -1)
              .replace(/\\(.)/g, (all, char: string) => (char === '"' ? char : all))
          : basicString(line).slice(1, -1);
    // The line end right after the opening quotes is no part of the value.
    let isFirst = /^...\r?\n/.test(value);
    const lengthOf = (stretch: string): number | undefined => {
      const length = /^\r?\n$/.test(stretch) ? Number(!isFirst) : undefined;
      isFirst = false;
      return length;
    };
    const lineBreak = eol === '\n' ? eol : '\\n';
    const encode = (text: string): string => (hasLines ? text.split('\n').map(escape).join(lineBreak) : escape(text));
    return amendQuoted(entry, old, next, quotes.length, { special, lengthOf, encode });
  }

  /** An inline table never spreads: that would be version 1.1. */
  override makeRoom(entry: Entry, contents: unknown, isNew: boolean, takesLines?: boolean): void {
    super.makeRoom(entry, contents, isNew, isList(contents) ? takesLines : false);
  }

  protected spreads(entry: Entry, contents: unknown): boolean {
    if (!isList(contents) || !endsLine(entry)) return false;
    if (hasFragmentComments(contents)) return true;
    const items = contents.map(contentsOf);
    const isOneLine = keepsToOneLine(entry, items, LONG_ARRAY);
    if (isOneLine) return false;
    // Arrays under other keys often take lines for their comments or their future, so only a like spreads a short one.
    if (isOneLine === false && copied(entry, (like) => (like.kind === 'list' ? isSpread(like) : undefined)))
      return true;
    const holdsCollections = items.length > 1 && items.some((item) => kindOf(item) !== 'scalar');
    return holdsCollections || items.reduce<number>((sum, item) => sum + fingerprint(item).length + 2, 0) > LONG_ARRAY;
  }

  override get trailingCommas(): boolean {
    return hasTrailingCommas(this.file) ?? true;
  }
}
