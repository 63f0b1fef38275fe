import { describeValue, isCommonScalar } from '../../document/editor/accept.js';
import { type Carried, carriesComments, contentsOf } from '../../document/edits/carried.js';
import type { Position } from '../../document/edits/site.js';
import { isSpread } from '../../document/habits/brackets.js';
import { counterpart, modelSeparator, neighbours, prevailing } from '../../document/habits/neighbours.js';
import { isNumeric, spellNumber } from '../../document/habits/numbers.js';
import { HASH_COMMENT, Syntax } from '../../document/edits/syntax.js';
import type { CommentedSetting } from '../../document/blocks/words.js';
import type { RootSpan, Span } from '../../document/tree/cut.js';
import {
  type Collection,
  type Entry,
  type KeyText,
  type Name,
  endsLine,
  isItem,
  isListItem,
  lastKey,
} from '../../document/tree/nodes.js';
import type { Place } from '../../document/tree/place.js';
import { type DataMap, entriesOf, fingerprint, isList, kindOf } from '../../document/basics/values.js';
import { keyName, outlineBrackets, outlineLines } from './outline.js';
import { read } from './read.js';
import { basicString, fitsLiteral, spellDate, spellString, usesVersion11 } from './spell.js';
import { accommodate, fitsTable, formOf, movesInPlace, siteFor } from './tables.js';
import { STRING } from './tokens.js';

const BARE_KEY = /^[\w-]+$/;
const KEY = String.raw`(?:[\w-]+|"[^"\\]*"|'[^']*')`;
const PATH = String.raw`${KEY}(?:\s*\.\s*${KEY})*`;
const COMMENTED_PAIR = new RegExp(String.raw`^(${PATH})\s*=\s*(?:["'[{].*|\S*\s*(?:#.*)?|\d\S* \d\S*)$`);
const COMMENTED_HEADER = new RegExp(String.raw`^\[\[?\s*(${PATH})\s*\]\]?\s*(?:#.*)?$`);
const COMMENTED_ITEM = /^(?:["'[{].*|\S+),\s*(?:#.*)?$|^(["']).*\1\s*(?:#.*)?$/;
const LONG_ARRAY = 80;

const depthOf = (header: Entry): number => header.keys.filter((key) => !isItem(key.name)).length;

export class TomlSyntax extends Syntax {
  readonly name = 'TOML';
  readonly stringPattern = STRING;
  readonly lineCommentPattern = HASH_COMMENT;
  readonly commentMarker = '#';
  override readonly merges = true;
  override readonly rootIsMap = true;

  override formOf = formOf;
  override siteFor = siteFor;
  override movesInPlace = movesInPlace;
  override accommodate = accommodate;

  read(text: string): unknown[] {
    return read(text, this.options);
  }

  readValue(text: string): unknown {
    // Nothing may follow the value, not even a comment: the brace would not close.
    const [data] = this.read(`k={v=${text}}`) as [{ k: DataMap }];
    const isOne = Object.keys(data).length === 1 && Object.keys(data.k).length === 1 && !text.endsWith(',');
    if (!isOne || !this.allows(`v=${text}`)) throw this.unsupported(text);
    return data.k.v;
  }

  /** Version 1.1's syntax is written only into a file that has some. */
  private allows(text: string): boolean {
    return !usesVersion11(text) || this.once('1.1', () => usesVersion11(this.source));
  }

  roots(text: string): RootSpan[] {
    return [{ start: 0, end: text.length, kind: 'map', layout: 'bare' }];
  }

  outline(text: string, owner: Entry): Span[] {
    return owner.layout === 'inline' ? outlineBrackets(text) : outlineLines(text);
  }

  commentedSetting(text: string): CommentedSetting | undefined {
    const header = COMMENTED_HEADER.exec(text);
    const path = (header ?? COMMENTED_PAIR.exec(text))?.[1];
    if (!path) return COMMENTED_ITEM.test(text) ? {} : undefined;
    return { name: path.match(new RegExp(KEY, 'g'))!.map(keyName).join('.'), section: !!header };
  }

  acceptScalar(value: unknown): unknown {
    if (typeof value === 'string' && /\p{Cs}/u.test(value)) throw this.unsupported('half of a surrogate pair');
    if (typeof value === 'bigint' && BigInt.asIntN(64, value) !== value)
      throw this.unsupported('an integer past 64 bits');
    if (value instanceof Date) return this.readValue(spellDate(value, ''));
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
    if (!isListItem(entry))
      entry.separator = modelSeparator(entry, /=/) ?? this.habit(/[\w"'] ?= ?/)?.[0].slice(1) ?? ' = ';
  }

  private introduceHeader(entry: Entry): void {
    const headers = neighbours(entry);
    const brackets = isItem(lastKey(entry).name) ? 2 : 1;
    const padding = /[ \t]*$/.exec(headers[0]?.keys[0]!.lead ?? '')![0];
    entry.keys[0]!.lead = '['.repeat(brackets) + padding;
    entry.separator = padding + ']'.repeat(brackets);
    entry.indent = this.indentFor(entry) ?? headers.find((header) => depthOf(header) === depthOf(entry))?.indent ?? '';
  }

  /** Some files indent a table by how deep it is. */
  override indentFor(entry: Entry): string | undefined {
    const step = entry.layout === 'section' && this.habit(/^([ \t]+)\[+[\w"']+\.[^\n=,]*\]\r?$/m)?.[1];
    if (!step) return undefined;
    const headers = neighbours(entry);
    const above = headers.find((header) => depthOf(header) < depthOf(entry));
    return headers.find((header) => depthOf(header) === depthOf(entry))?.indent ?? (above ? above.indent + step : '');
  }

  writeScalar(entry: Entry, value: unknown, like = entry): void {
    const old = like.value;
    if (isNumeric(value)) entry.value = spellNumber(value, old, { infinity: 'inf', nan: 'nan' });
    else if (value instanceof Date) entry.value = spellDate(value, old);
    else if (typeof value !== 'string') entry.value = String(value);
    else {
      const quoteOf = ({ value: text }: Entry): string | undefined =>
        /^(?:"[^']*"|'[^"\\]*')$/.test(text) ? text[0] : undefined;
      const style = /^["']/.test(old) ? old : (prevailing(entry, quoteOf) ?? this.usualQuote);
      entry.value = spellString(value, style, endsLine(entry) || old.includes('\n') ? this.eol : undefined);
    }
  }

  private get usualQuote(): string {
    return this.habit(/= *""/) || !this.habit(/= *''/) ? '"' : "'";
  }

  /** An inline table never spreads: that would be version 1.1. */
  protected spreads(entry: Entry, contents: unknown): boolean {
    if (!isList(contents) || !endsLine(entry)) return false;
    const twin = counterpart(entry);
    const holdsCollections =
      contents.length > 1 && entriesOf(contents).some(([, item]) => kindOf(contentsOf(item)) !== 'scalar');
    const isLong =
      contents.reduce<number>((sum, item) => sum + fingerprint(contentsOf(item)).length + 2, 0) > LONG_ARRAY;
    return (!!twin && isSpread(twin)) || holdsCollections || isLong || carriesComments(contents);
  }

  fits(carried: Carried, parent: Place, names: readonly Name[], position: Position): boolean {
    const isAllowed = (): boolean => carried.place.keys.every(({ entry }) => this.allows(entry.value + entry.body));
    return fitsTable(carried, parent, names, position) && (!carried.foreign || isAllowed());
  }

  override get trailingCommas(): boolean {
    return super.trailingCommas || !this.habit(/[^\s[]\s*\n[ \t]*\]/);
  }
}
