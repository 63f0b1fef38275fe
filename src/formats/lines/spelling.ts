/** Writes keys and values. Whatever a dialect proposes is read back first, so nothing can break out into syntax. */
import type { Path } from '../../document/basics/types.js';
import { describeValue, isCommonScalar, isFloat, without } from '../../document/basics/values.js';
import { splice } from '../../document/edits/splice.js';
import type { Spelling } from '../../document/edits/syntax.js';
import { Tally } from '../../document/habits/tally.js';
import { vote } from '../../document/habits/vote.js';
import { unsupportedIn } from '../../document/tree/grammar.js';
import { reindentLines } from '../../document/tree/lines.js';
import { type Collection, type Entry, isListItem } from '../../document/tree/nodes.js';
import type { SourceFile } from '../../document/tree/source-file.js';
import type { KeyText } from '../../document/tree/spans.js';
import type { Dialect, Misreading, Precedent } from './dialect.js';
import { valueOf } from './grammar.js';
import { amendRows, shiftRows } from './indented.js';
import type { Wrapper } from './links.js';
import { mend } from './mend.js';
import { stepIn } from './rows.js';
import { commentsInValue, statementsIn } from './scan.js';
import { checkShape } from './shape.js';

const isPair = (entry: Entry): boolean => entry.layout === 'inline' && !isListItem(entry);
const isRow = (entry: Entry): boolean => isListItem(entry) && entry.parent.owner!.kind === 'list';
const startsOnKeyLine = (value: string): boolean => /^[^\r\n]/.test(value);

/** A separator without its padding, where it shows a habit. */
const habitIn = (separator: string, value: string): string | undefined =>
  startsOnKeyLine(value) && /^[ \t]*[=: \t][ \t]*$/.test(separator) ? separator.replace(/[ \t]+/g, ' ') : undefined;

/** The separator and the quote of the commented-out twin that a new entry has been put below. */
function twinOf(entry: Entry): { separator?: string | undefined; quote?: string | undefined } {
  const [, key, separator, quote] =
    /[#;][ \t]*([^\s=]+)( ?= ?)[ \t]*(["'])?[^\n]*\n$/.exec(entry.before.slice(-500)) ?? [];
  return key === entry.keys[0]!.text ? { separator, quote } : {};
}

/** That of the first commented-out setting, for a file that has no others. */
const commentedSeparator = (text: string): string | undefined => /^[#;] ?[\w.-]+( ?= ?)(?=\S)/m.exec(text)?.[1];

export class LineSpelling implements Spelling {
  readonly trailingCommas = false;
  readonly joinKeys?: (keys: readonly KeyText[]) => KeyText[];
  readonly foldKey?: (name: string, depth: number, isSection: boolean) => string;
  /** How callers have written the names that the data has in another letter case. */
  private readonly givenNames = new Map<string, string>();
  /** Of the values that the edit under way has written. */
  private readonly misreadings: Misreading[] = [];

  readonly warnOfMisreadings: Wrapper = ({ edit: { path }, context }, perform) => {
    this.misreadings.length = 0;
    perform();
    for (const one of this.misreadings) context.report.warnings.push({ code: 'READ_DIFFERENTLY', path, ...one });
  };

  constructor(
    private readonly file: SourceFile,
    private readonly dialect: Dialect,
  ) {
    if (dialect.joinKeys) this.joinKeys = (keys) => dialect.joinKeys!(keys);
    if (!dialect.foldKey) return;
    this.foldKey = (name, depth, isSection) => {
      const folded = dialect.foldKey!(name, depth, isSection);
      if (folded !== name) this.givenNames.set(folded, name);
      return folded;
    };
  }

  get commentMarker(): string {
    return this.file.once(LineSpelling, () => {
      const markers = new Tally<string>();
      for (const comment of this.file.comments) markers.add(comment[0]);
      return this.dialect.inlineMarker ?? markers.leader ?? this.dialect.commentMarkers[0]!;
    });
  }

  acceptScalar(value: unknown): string {
    if (isFloat(value)) return Number.isSafeInteger(value.value) ? value.value.toFixed(1) : String(value.value);
    if (value instanceof Date) return value.toISOString();
    if (!isCommonScalar(value)) throw unsupportedIn(this.dialect, describeValue(value));
    return String(value);
  }

  acceptAt(path: Path, data: unknown): void {
    checkShape(path, data, this.dialect, this.file.options, (name) => this.spellKey(name));
  }

  spellKey(name: string): string {
    return this.givenNames.get(name) ?? this.dialect.spellKey?.(name, this) ?? name;
  }

  inFile<T>(find: (text: string) => T): T {
    return this.file.once(find, () => find(this.file.text));
  }

  introduce(entry: Entry): void {
    if (isRow(entry)) {
      const { entries, owner } = entry.parent;
      if (entries.length === 1) entry.indent = owner!.indent + this.inFile(stepIn);
      return;
    }
    const isHeader = entry.layout === 'section';
    const lead = vote(entry, (other) =>
      other.layout === entry.layout && !isListItem(other) ? other.keys[0]!.lead : undefined,
    );
    entry.keys[0]!.lead = lead ?? (isHeader ? '[' : '');
    entry.separator = isHeader ? `${entry.keys[0]!.lead.slice(1)}]` : this.usualSeparator(entry);
    const { indent } = this.dialect;
    if (indent && entry.parent.owner!.layout === 'section' && !this.sample.length) entry.indent = indent;
  }

  /** The separators of the first pairs that the file had. */
  private get sample(): (string | undefined)[] {
    return this.file.once(habitIn, () => {
      const start = this.file.text.slice(0, 50_000);
      return statementsIn(start, this.dialect).flatMap(({ type, keys: [key], start: at, valueStart, text }) =>
        type === 'pair' ? [habitIn(start.slice(at + key!.lead.length + key!.text.length, valueStart), text)] : [],
      );
    });
  }

  private usualSeparator(entry: Entry): string {
    const inFile = (): string | undefined => {
      const separators = new Tally<string>();
      for (const separator of this.sample) separators.add(separator);
      return separators.leader ?? twinOf(entry).separator?.replace(/^ =$/, ' = ') ?? this.inFile(commentedSeparator);
    };
    const opinionOf = (other: Entry): string | undefined =>
      isPair(other) ? habitIn(other.separator, other.value) : undefined;
    return vote(entry, opinionOf, { inFile }) ?? this.dialect.separator;
  }

  private precedentFor(entry: Entry, old: string): Precedent {
    const opinionOf = (other: Entry): string | undefined =>
      isPair(other) ? this.dialect.chosenQuote?.(other.value) : undefined;
    const quote = old
      ? /^["'`]?/.exec(old)![0]
      : (twinOf(entry).quote ?? vote(entry, opinionOf, { nearOnly: true }) ?? '');
    return { old, quote, indent: entry.indent, inFile: (find) => this.inFile(find) };
  }

  private readsAs(value: string, text: string, entry: Entry, after = entry.after): boolean {
    if (/\p{Cs}/u.test(text)) return false;
    if (isRow(entry)) return !!value && valueOf(`\n ${text}`, this.dialect) === `\n${value}` && !value.includes('\n');
    return valueOf(text, this.dialect, `${entry.indent}k=`, after.replace(/^\S/, ' $&')) === value;
  }

  writeScalar(entry: Entry, given: unknown, like = entry): void {
    const value = this.acceptScalar(given);
    const { dialect } = this;
    const precedent = this.precedentFor(entry, like.value);
    const text = dialect.spellings(value, precedent).find((one) => this.readsAs(value, one, entry));
    if (text === undefined) {
      const what = `this ${isRow(entry) ? 'item' : value.includes('\n') ? 'text of several lines' : 'text'}`;
      throw unsupportedIn(dialect, [what, dialect.unspellable].join(' ').trimEnd());
    }
    this.noteMisreading(text, value, precedent);
    const isAlone = !text && !like.value && !entry.after.trim() && this.standsAlone(entry);
    this.setValue(entry, text.replace(/\r?\n/g, this.file.eol));
    if (isAlone) entry.separator = '';
  }

  private noteMisreading(text: string, value: string, precedent: Precedent): void {
    const misreading = this.dialect.misreading?.(text, value, precedent);
    if (misreading) this.misreadings.push(misreading);
  }

  /** Whether a key with no value is written without its separator, as the switches around it are. */
  private standsAlone(entry: Entry): boolean {
    const { keysAlone } = this.dialect;
    const opinionOf = (other: Entry): boolean | undefined =>
      other !== entry && isPair(other) && !other.value ? !other.separator : undefined;
    return !!keysAlone && (vote(entry, opinionOf) ?? keysAlone === 'usual');
  }

  amendString(entry: Entry, old: string, next: string): boolean {
    const { dialect } = this;
    const amended = dialect.continuation === 'indent' ? amendRows(entry, next, dialect) : undefined;
    const { text, after, below } = amended
      ? this.cutRows(amended, entry)
      : { text: this.spliced(entry, old, next), after: entry.after, below: '' };
    if (text === undefined || !this.readsAs(next, text, entry, after)) return false;
    if (!amended && without(commentsInValue(entry.value, dialect), commentsInValue(text, dialect)).length) return false;
    this.noteMisreading(text, next, this.precedentFor(entry, entry.value));
    Object.assign(entry, { after, below: below + entry.below });
    this.setValue(entry, text);
    return true;
  }

  /** Parts the rows of a value from the comments that follow its last. */
  private cutRows(rows: string, { indent }: Entry): { text: string; after: string; below: string } {
    const [head, { eol }] = [`${indent}k=`, this.file];
    const end = this.dialect.statementAt(head + rows + eol, indent.length).valueEnd - head.length;
    const [after, ...below] = rows.slice(end).split(eol);
    return { text: rows.slice(0, end), after: after!, below: below.map((row) => row + eol).join('') };
  }

  private spliced(entry: Entry, old: string, next: string): string | undefined {
    const { value } = entry;
    const [quotes = 0, form] = this.dialect.formOf?.(value, next, this.precedentFor(entry, value)) ?? [];
    if (!form) return undefined;
    const encode = (text: string, offset: number): string => form.encode(text, offset).replaceAll('\n', this.file.eol);
    const inner = splice(value.slice(quotes, value.length - quotes), old, next, { ...form, encode });
    return inner && value.slice(0, quotes) + inner + value.slice(value.length - quotes);
  }

  writeRaw(entry: Entry, text: string): void {
    const fault =
      isRow(entry) && !this.readsAs(text, text, entry)
        ? 'it is not one row'
        : this.dialect.rawFault?.(text, entry.value);
    if (fault) throw unsupportedIn(this.dialect, `raw(${JSON.stringify(text)}): ${fault}`);
    this.setValue(entry, text.replace(/\r?\n/g, this.file.eol));
  }

  /** No space is left dangling after a separator, and none is missing. */
  private setValue(entry: Entry, text: string): void {
    if (isRow(entry)) return void (entry.value = text);
    Object.assign(entry, { layout: 'inline', eol: entry.eol || this.file.eol });
    const [had, has] = [startsOnKeyLine(entry.value), startsOnKeyLine(text)];
    if (!/[=:]/.test(entry.separator) && !(had && has && entry.separator)) {
      entry.separator = this.usualSeparator(entry);
      if (!has && !entry.separator.trim()) entry.separator = '=';
    } else if (has && !had && /\S$/.test(entry.separator)) {
      const usual = this.usualSeparator(entry);
      if (entry.separator.startsWith(' ') || (usual.trim() === entry.separator && usual.endsWith(' ')))
        entry.separator += ' ';
    }
    const bare = entry.separator.replace(/(?<=[=:])[ \t]+$/, '');
    if (!has && valueOf('', this.dialect, `k${bare}`) === '') entry.separator = bare;
    // After mere space, the start of the value might pass for the separator.
    if (has && !entry.separator.trim() && /^[=:\\]/.test(text)) entry.separator = '=';
    if (/^\S/.test(entry.after)) entry.after = ` ${entry.after}`;
    entry.value = text;
  }

  writeCopy(entry: Entry, source: Entry): void {
    if (source.layout === 'section') {
      entry.body = (source.eol ? '' : source.indent) + source.body;
      if (this.dialect.continuation !== 'indent' && source.indent !== entry.indent && !/\\\r?\n/.test(entry.body))
        entry.body = reindentLines(entry.body, source.indent, entry.indent, this.file);
      return;
    }
    if (isRow(entry)) return this.setValue(entry, source.value);
    if (source.kind === 'list') return this.copyRows(entry, source);
    if (source.keys[0]!.lead) entry.keys[0]!.lead = source.keys[0]!.lead;
    const isIndented = this.dialect.continuation === 'indent';
    this.setValue(entry, isIndented ? shiftRows(source.value, source.indent, entry.indent) : source.value);
    // A key that stands alone may mean something else than an empty value does.
    if (source.separator) return;
    if (entry.after.trim()) this.writeScalar(entry, valueOf('', this.dialect, 'k'));
    else entry.separator = '';
  }

  private copyRows(entry: Entry, { layout, separator, body, indent }: Entry): void {
    const eol = layout === 'compact' ? '' : this.file.eol;
    Object.assign(entry, {
      kind: 'list',
      layout,
      separator,
      value: '',
      eol,
      body: shiftRows(`\n${body}`, indent, entry.indent).slice(1),
    });
  }

  writeEmpty(entry: Entry, kind: 'map' | 'list'): void {
    entry.kind = kind;
    if (kind === 'list' && this.dialect.itemRows)
      Object.assign(entry, { layout: 'block', separator: entry.separator.trimEnd(), eol: this.file.eol });
    if (entry.children) this.mend(entry.children, 0);
  }

  makeRoom(): void {
    // Lines always have room for more.
  }

  mend(collection: Collection, index: number): void {
    mend(collection, index, this.dialect);
  }
}
