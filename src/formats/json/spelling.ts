import {
  type Kind,
  describeValue,
  fingerprint,
  isCommonScalar,
  isList,
  kindOf,
  mapChildren,
} from '../../document/basics/values.js';
import { BracketSpelling, toInlineRoot } from '../../document/edits/bracket-spelling.js';
import { contentsOf, hasFragmentComments } from '../../document/edits/fragment.js';
import { ESCAPE, amendQuoted } from '../../document/edits/splice.js';
import type { Spelling } from '../../document/edits/syntax.js';
import { isSpread, keepsToOneLine } from '../../document/habits/brackets.js';
import { neighbours } from '../../document/habits/likes.js';
import { isNumeric, spellNumber } from '../../document/habits/numbers.js';
import { usualSeparator } from '../../document/habits/punctuation.js';
import { vote } from '../../document/habits/vote.js';
import { usual } from '../../document/habits/whole-file.js';
import { type Collection, type Entry, indentOf, isListItem, isRoot, startsLine } from '../../document/tree/nodes.js';
import type { SourceFile } from '../../document/tree/source-file.js';
import type { KeyText } from '../../document/tree/spans.js';
import type { Allowed } from './dialect.js';

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;
const LONG_LINE = 60;

export class JsonSpelling extends BracketSpelling implements Spelling {
  constructor(
    file: SourceFile,
    private readonly allowed: Allowed,
  ) {
    super(file);
  }

  get commentMarker(): string | undefined {
    return this.allowed.features.comments ? '//' : undefined;
  }

  acceptScalar(value: unknown): unknown {
    if (value instanceof Date) return value.toISOString();
    const isNonFinite = typeof value === 'number' && !Number.isFinite(value);
    if ((value !== null && !isCommonScalar(value)) || (isNonFinite && !this.allowed.features.json5))
      throw this.unsupported(describeValue(value));
    return value;
  }

  spellKey(name: string, _host: Collection, like?: Pick<KeyText, 'name' | 'text'>): string {
    const quote = like ? /^["']?/.exec(like.text)![0] : '"';
    const hadNoChoice = quote && like && !IDENTIFIER.test(like.name as string);
    const isBare = !quote || (hadNoChoice && usual(this.file, /("|'|(?<=[\w$]))[ \t]*:/g) === '');
    return isBare && IDENTIFIER.test(name) ? name : quoted(name, quote || this.usualQuote);
  }

  introduce(entry: Entry): void {
    if (!isListItem(entry)) entry.separator = usualSeparator(entry, /( ?: ?)(?=\S)/g) ?? ': ';
  }

  writeScalar(entry: Entry, value: unknown, like = entry): void {
    toInlineRoot(entry);
    const old = like.parent.file === this.file || this.allowed.covers(like.value) ? like.value : '';
    const quoteOf = (text: string): string | undefined => /^["']/.exec(text)?.[0];
    if (isNumeric(value)) entry.value = spellNumber(value, old, { infinity: 'Infinity', nan: 'NaN' });
    else if (value === null || typeof value === 'boolean') entry.value = String(value);
    else
      entry.value = quoted(
        this.acceptScalar(value) as string,
        quoteOf(old) ?? vote(entry, (model) => quoteOf(model.value)) ?? this.usualQuote,
      );
  }

  amendString(entry: Entry, old: string, next: string): boolean {
    const encode = (text: string): string => quoted(text, entry.value[0]!).slice(1, -1);
    return amendQuoted(entry, old, next, 1, { special: new RegExp(String.raw`${ESCAPE}|\\\r?\n`, 'g'), encode });
  }

  override writeRaw(entry: Entry, text: string): void {
    toInlineRoot(entry);
    super.writeRaw(entry, text);
  }

  override writeEmpty(entry: Entry, kind: Exclude<Kind, 'scalar'>): void {
    toInlineRoot(entry);
    super.writeEmpty(entry, kind);
  }

  override makeRoom(entry: Entry, contents: unknown, isNew: boolean, takesLines?: boolean): void {
    if (entry.layout === 'bare') this.writeEmpty(entry, isList(contents) ? 'list' : 'map');
    super.makeRoom(entry, contents, isNew, takesLines);
    // Some put an opening bracket on a line of its own.
    const model =
      isNew && isSpread(entry) && !isListItem(entry)
        ? vote(entry, (other) =>
            isSpread(other) && !isListItem(other) ? other.separator.replace(/\s*\n[ \t]*$/, '\n') : undefined,
          )
        : undefined;
    if (model && /^ ?:\n$/.test(model)) entry.separator = model.trimEnd() + this.file.eol + indentOf(entry);
  }

  isVacant(entry: Entry): boolean {
    return entry.layout === 'bare';
  }

  private get usualQuote(): string {
    return usual(this.file, /:\s*(["'])/g) ?? '"';
  }

  /** In a file of lines, objects take lines too. Short, flat values follow their neighbours, and else only arrays stay on one. */
  protected spreads(entry: Entry, contents: unknown): boolean {
    if (isRoot(entry) || !this.file.text) return true;
    if (!startsLine(entry)) return isListItem(entry) && neighbours(entry).some(isSpread);
    if (hasFragmentComments(contents) && this.commentMarker) return true;
    const values = mapChildren(contents, contentsOf);
    const isOneLine = keepsToOneLine(entry, values, LONG_LINE);
    if (isOneLine !== undefined) return !isOneLine;
    const isSmall = isList(values) && values.every((item) => kindOf(item) === 'scalar');
    return (
      !isSmall || fingerprint(values).length >= LONG_LINE || usual(this.file, /\[ *\r?(\n?)\s*[^\s[\]{]/g) === '\n'
    );
  }
}

function quoted(text: string, quote: string): string {
  const json = JSON.stringify(text).replace(/[\u2028\u2029]/g, (end) => `\\u${end.charCodeAt(0).toString(16)}`);
  if (quote === '"') return json;
  return `'${json.slice(1, -1).replace(/\\.|'/g, (part) => (part === '\\"' ? '"' : part === "'" ? "\\'" : part))}'`;
}
