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
import type { Spelling } from '../../document/edits/syntax.js';
import { isSpread, keepsToOneLine } from '../../document/habits/brackets.js';
import { neighbours } from '../../document/habits/likes.js';
import { isNumeric, spellNumber } from '../../document/habits/numbers.js';
import { usualSeparator } from '../../document/habits/punctuation.js';
import { habitNear, vote } from '../../document/habits/vote.js';
import { usual } from '../../document/habits/whole-file.js';
import { strayComments } from '../../document/tree/contents.js';
import { type Collection, type Entry, isListItem, isRoot, lastKey, startsLine } from '../../document/tree/nodes.js';
import type { SourceFile } from '../../document/tree/source-file.js';
import { type KeyText, isItem } from '../../document/tree/spans.js';
import { amendedString } from './amend-string.js';
import { keepingTrailer } from './joined.js';
import type { HoconLinks } from './links.js';
import { setValueText } from './outline.js';
import { isBareKey, isBareString } from './spell.js';
import { Unresolved } from './unresolved.js';

const LONG_LINE = 80;

export class HoconSpelling extends BracketSpelling implements Spelling {
  constructor(
    file: SourceFile,
    private readonly references: HoconLinks,
  ) {
    super(file);
  }

  get commentMarker(): string {
    return this.file.once('marker', () => {
      const comments = this.file.comments;
      return comments.filter((comment) => comment[0] === '/').length * 2 > comments.length ? '//' : '#';
    });
  }

  acceptScalar(value: unknown): unknown {
    if (value instanceof Date) return value.toISOString();
    if (typeof value === 'bigint' && BigInt.asIntN(64, value) !== value)
      throw this.unsupported('an integer past 64 bits');
    const isNonFinite = typeof value === 'number' && !Number.isFinite(value);
    if (isNonFinite || !(value === null || value instanceof Unresolved || isCommonScalar(value)))
      throw this.unsupported(describeValue(value));
    return value;
  }

  spellKey(name: string, _host: Collection, like?: Pick<KeyText, 'name' | 'text'>): string {
    const isQuotedByChoice = like?.text.startsWith('"') && isBareKey(like.name as string);
    return isBareKey(name) && !isQuotedByChoice ? name : JSON.stringify(name);
  }

  introduce(entry: Entry): void {
    if (isListItem(entry)) return;
    const separator = usualSeparator(entry, /[\w"] *?( ?[=:] ?)/g) ?? ' = ';
    entry.separator = isItem(lastKey(entry).name) ? (separator.includes(' ') ? ' += ' : '+=') : separator;
  }

  /** Only an object may follow its key with no sign between. */
  private needSign(entry: Entry): void {
    if (isRoot(entry) || isListItem(entry) || /^(?:\s|(?:#|\/\/)[^\n]*\n)*[=:+]/.test(entry.separator)) return;
    const comments = strayComments(entry).length ? entry.separator.trimStart() : '';
    this.introduce(entry);
    entry.separator += comments;
  }

  /** A new object goes without a sign unless the objects near it have one. */
  private dropSign(entry: Entry): void {
    if (entry.kind !== 'map' || entry.props || isRoot(entry) || isItem(lastKey(entry).name)) return;
    const isJson = lastKey(entry).text.startsWith('"') && entry.separator.includes(':');
    const signOf = (model: Entry): string | undefined =>
      model.kind === 'map' && !model.props && /^ ?[=:]? ?$/.test(model.separator) && !isListItem(model)
        ? model.separator
        : undefined;
    entry.separator =
      vote(entry, signOf, { inFile: () => usual(this.file, /[\w"]( ?[=:]? ?)(?=\{)/g) }) ??
      (isJson ? entry.separator : ' ');
  }

  writeScalar(entry: Entry, value: unknown, like = entry): void {
    if (isRoot(entry)) throw this.unsupported('a file that is neither an object nor an array');
    const old = like.value;
    if (value instanceof Unresolved) return this.writeRaw(entry, value.source);
    const data = isNumeric(value) ? value : this.acceptScalar(value);
    entry.props = '';
    if (isNumeric(data))
      entry.value = spellNumber(data, /^-?[1-9]|^-?0\./.test(old) && !/[_x]/.test(old) ? old : '', {
        infinity: '',
        nan: '',
      });
    else entry.value = typeof data === 'string' ? this.spellString(data, old, entry) : String(data);
    this.needSign(entry);
  }

  private spellString(text: string, old: string, entry: Entry): string {
    const fitsTriple = !/"""|[\r\p{Cs}]/u.test(text) && (this.file.eol === '\n' || !text.includes('\n'));
    if (old.startsWith('"""') && fitsTriple) return `"""${text}"""`;
    // Durations and switches are left bare even by those who quote all text.
    const sortOf = (bare: string): string =>
      /^\d/.test(bare)
        ? 'amount'
        : /^(?:on|off|yes|no)$/.test(bare)
          ? 'switch'
          : bare.includes(' ')
            ? 'sentence'
            : 'word';
    const isBare = ({ value }: Entry): boolean | undefined => {
      const content = value.replace(/^"(.*)"$/, '$1');
      return isBareString(content) && sortOf(content) === sortOf(text) ? content === value : undefined;
    };
    const prefersBare = isBareString(old) || (!old.startsWith('"') && habitNear(entry, isBare));
    return prefersBare && isBareString(text) ? text : JSON.stringify(text);
  }

  amendString(entry: Entry, old: string, next: string): boolean {
    const text = amendedString(entry.value, old, next, this.references.data, this.file.options);
    if (text !== undefined) entry.value = text;
    return text !== undefined;
  }

  override writeRaw(entry: Entry, text: string): void {
    toInlineRoot(entry);
    setValueText(entry, text.replace(/\r?\n/g, this.file.eol));
    this.references.substitutes ||= text.includes('${');
    this.needSign(entry);
  }

  override writeCopy(entry: Entry, source: Entry): void {
    super.writeCopy(entry, source);
    this.references.substitutes ||= (entry.props + entry.value).includes('${');
    const hadNoSign = /^ *$/.test(source.separator) && !isListItem(source);
    if (hadNoSign && !isItem(lastKey(entry).name) && !strayComments(entry).length) entry.separator = source.separator;
    else this.needSign(entry);
  }

  override writeEmpty(entry: Entry, kind: Exclude<Kind, 'scalar'>): void {
    const isNew = entry.kind === 'scalar' && !entry.value && !strayComments(entry).length;
    if (entry.kind === 'scalar') entry.props = '';
    if (kind === 'list') toInlineRoot(entry);
    keepingTrailer(entry, () => super.writeEmpty(entry, kind));
    if (kind === 'list') this.needSign(entry);
    else if (isNew) this.dropSign(entry);
  }

  override makeRoom(entry: Entry, contents: unknown, isNew: boolean, takesLines?: boolean): void {
    keepingTrailer(entry, () => super.makeRoom(entry, contents, isNew, takesLines));
  }

  protected spreads(entry: Entry, contents: unknown): boolean {
    if (!isRoot(entry) && !startsLine(entry)) return isListItem(entry) && neighbours(entry).some(isSpread);
    if (hasFragmentComments(contents)) return true;
    const values = mapChildren(contents, contentsOf);
    const isOneLine = keepsToOneLine(entry, values, LONG_LINE);
    if (isOneLine !== undefined) return !isOneLine;
    return (
      !isList(values) || values.some((item) => kindOf(item) !== 'scalar') || fingerprint(values).length > LONG_LINE
    );
  }

  override get trailingCommas(): boolean {
    return false;
  }
}
