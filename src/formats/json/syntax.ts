import { describeValue, isCommonScalar } from '../../document/editor/accept.js';
import { type Carried, carriesComments, contentsOf } from '../../document/edits/carried.js';
import { isSpread, toInlineRoot } from '../../document/habits/brackets.js';
import { counterpart, fromModels, modelSeparator, neighbours, prevailing } from '../../document/habits/neighbours.js';
import { isNumeric, spellNumber } from '../../document/habits/numbers.js';
import { SLASH_COMMENT, Syntax } from '../../document/edits/syntax.js';
import { type CommentedSetting, readsAsSetting } from '../../document/blocks/words.js';
import type { RootSpan, Span } from '../../document/tree/cut.js';
import {
  type Collection,
  type Entry,
  type KeyText,
  indentOf,
  isListItem,
  isRoot,
  startsLine,
} from '../../document/tree/nodes.js';
import type { Place } from '../../document/tree/place.js';
import { valueText } from '../../document/tree/print.js';
import type { ParseOptions } from '../../document/basics/types.js';
import { type Kind, entriesOf, fingerprint, isList, kindOf } from '../../document/basics/values.js';
import { type JsonDialect, type Features, allowedIn, featuresOf } from './dialect.js';
import { outline, rootSpan } from './outline.js';
import { read } from './read.js';
import { STRING } from './tokens.js';

export interface JsonOptions extends ParseOptions {
  /** What may be written into the file, besides what it has already. Default: what `file`'s extension says, or `json`. */
  dialect?: JsonDialect | undefined;
}

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;
const COMMENTED_MEMBER = /^("[^"]*"|'[^']*'|[\w$]+)\s*:\s*(.*)$/;
const COMMENTED_ELEMENT = /^(?:["'[{].*|\S+),\s*(?:\/\/.*)?$|^(["']).*\1\s*(?:\/\/.*)?$|^[[{]$/;
const LONG_LINE = 60;

export class JsonSyntax extends Syntax {
  readonly name = 'JSON';
  readonly stringPattern = STRING;
  readonly lineCommentPattern = SLASH_COMMENT;
  override readonly blockComments = true;

  private get allowed(): Features {
    return this.once('allowed', () => allowedIn(this.source, (this.options as JsonOptions).dialect, this.options.file));
  }

  private allows(text: string): boolean {
    return Object.entries(featuresOf(text)).every(
      ([feature, isUsed]) => !isUsed || this.allowed[feature as keyof Features],
    );
  }

  get commentMarker(): string | undefined {
    return this.allowed.comments ? '//' : undefined;
  }

  read(text: string): unknown[] {
    return read(text, this.options);
  }

  readValue(text: string): unknown {
    const [data] = this.read(text);
    const { start, end, layout } = rootSpan(text);
    if (start > 0 || end < text.length || layout === 'bare' || !this.allows(text)) throw this.unsupported(text);
    return data;
  }

  roots(text: string): RootSpan[] {
    return [rootSpan(text)];
  }

  outline(text: string): Span[] {
    return outline(text);
  }

  commentedSetting(text: string): CommentedSetting | undefined {
    const [, key, value] = COMMENTED_MEMBER.exec(text) ?? [];
    if (!key) return COMMENTED_ELEMENT.test(text) ? {} : undefined;
    const isSetting = readsAsSetting(key, value!) && /^(?:["'[{\d-]|true|false|null)/.test(value!);
    return isSetting ? { name: key.replace(/^["']|["']$/g, '') } : undefined;
  }

  acceptScalar(value: unknown): unknown {
    if (value instanceof Date) return value.toISOString();
    const isNonFinite = typeof value === 'number' && !Number.isFinite(value);
    if ((value !== null && !isCommonScalar(value)) || (isNonFinite && !this.allowed.json5))
      throw this.unsupported(describeValue(value));
    return value;
  }

  spellKey(name: string, _host: Collection, like?: Pick<KeyText, 'name' | 'text'>): string {
    const quote = like ? /^["']?/.exec(like.text)![0] : '"';
    const hadNoChoice = quote && like && !IDENTIFIER.test(like.name as string);
    const isBare = !quote || (hadNoChoice && this.habit(/[\w$][ \t]*:/));
    return isBare && IDENTIFIER.test(name) ? name : quoted(name, quote || this.usualQuote);
  }

  introduce(entry: Entry): void {
    if (!isListItem(entry)) entry.separator = modelSeparator(entry, /:/) ?? this.habit(/ ?: ?(?=\S)/)?.[0] ?? ': ';
  }

  writeScalar(entry: Entry, value: unknown, like = entry): void {
    toInlineRoot(entry);
    const old = like.parent.syntax === this || this.allows(like.value) ? like.value : '';
    const quoteOf = (text: string): string | undefined => /^["']/.exec(text)?.[0];
    if (isNumeric(value)) entry.value = spellNumber(value, old, { infinity: 'Infinity', nan: 'NaN' });
    else if (value === null || typeof value === 'boolean') entry.value = String(value);
    else
      entry.value = quoted(
        this.acceptScalar(value) as string,
        quoteOf(old) ?? prevailing(entry, (model) => quoteOf(model.value)) ?? this.usualQuote,
      );
  }

  override writeRaw(entry: Entry, text: string): void {
    toInlineRoot(entry);
    super.writeRaw(entry, text);
  }

  override writeEmpty(entry: Entry, kind: Exclude<Kind, 'scalar'>): void {
    toInlineRoot(entry);
    super.writeEmpty(entry, kind);
  }

  override makeRoom(entry: Entry, contents: unknown, isNew: boolean): void {
    if (entry.layout === 'bare') this.writeEmpty(entry, isList(contents) ? 'list' : 'map');
    super.makeRoom(entry, contents, isNew);
    // Some put an opening bracket on a line of its own.
    const model =
      isNew && isSpread(entry) && !isListItem(entry)
        ? fromModels(entry, (other) => (isSpread(other) && !isListItem(other) ? other : undefined))
        : undefined;
    if (model && /^ ?:\s*\n[ \t]*$/.test(model.separator))
      entry.separator = model.separator.trimEnd() + this.eol + indentOf(entry);
  }

  override isVacant(entry: Entry): boolean {
    return entry.layout === 'bare';
  }

  private get usualQuote(): string {
    return this.habit(/:\s*''/) && !this.habit(/:\s*""/) ? "'" : '"';
  }

  /** In a file of lines, objects take lines too. Short, flat values follow their neighbours, and else only arrays stay on one. */
  protected spreads(entry: Entry, contents: unknown): boolean {
    if (isRoot(entry) || !this.source) return true;
    if (!startsLine(entry)) return isListItem(entry) && neighbours(entry).some(isSpread);
    const children = entriesOf(contents).map(([, child]) => contentsOf(child));
    const isSmall = children.every((child) => kindOf(child) === 'scalar') && fingerprint(children).length < LONG_LINE;
    const isPeer = (other: Entry): boolean => other.kind === entry.kind && !/^.\s*.$/.test(valueText(other));
    const twin = counterpart(entry);
    const peers = twin && isPeer(twin) ? [twin] : neighbours(entry).filter(isPeer);
    if (carriesComments(contents) && this.commentMarker) return true;
    if (peers.length && !peers.some(isSpread) && (twin || isListItem(entry))) return false;
    if (!isSmall) return true;
    if (peers.length) return peers.some(isSpread) || (entry.kind === 'map' && peers.length < 2);
    return entry.kind === 'map' || (!!this.habit(/\[\s*\n\s*[^\s[\]{]/) && !this.habit(/\[ ?[^\s[\]{]/));
  }

  /** Text of several lines is written anew for a collection that is on one. */
  fits({ soleEntry: source, foreign }: Carried, parent: Place): boolean {
    if (!source || (foreign && !this.allows(source.value))) return false;
    return !source.value.includes('\n') || isSpread(parent.entry);
  }

  override get commaSpace(): string {
    return this.habit(/,( ?)[^\s\]}]/)?.[1] ?? (this.habit(/:(?! )/) && !this.habit(/: /) ? '' : ' ');
  }
}

function quoted(text: string, quote: string): string {
  const json = JSON.stringify(text).replace(/[\u2028\u2029]/g, (end) => `\\u${end.charCodeAt(0).toString(16)}`);
  if (quote === '"') return json;
  return `'${json.slice(1, -1).replace(/\\.|'/g, (part) => (part === '\\"' ? '"' : part === "'" ? "\\'" : part))}'`;
}
