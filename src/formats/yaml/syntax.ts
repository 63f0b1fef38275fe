import { describeValue, isCommonScalar } from '../../document/editor/accept.js';
import type { Carried } from '../../document/edits/carried.js';
import { emptyBrackets, isSpread, openBrackets } from '../../document/habits/brackets.js';
import { fromModels, models, neighbours } from '../../document/habits/neighbours.js';
import { HASH_COMMENT, type Links, Syntax } from '../../document/edits/syntax.js';
import { type CommentedSetting, readsAsSetting } from '../../document/blocks/words.js';
import { type RootSpan, type Span, cutCollection } from '../../document/tree/cut.js';
import {
  type Collection,
  type Entry,
  type KeyText,
  endsLine,
  indentOf,
  isListItem,
  isRoot,
} from '../../document/tree/nodes.js';
import type { Place } from '../../document/tree/place.js';
import { valueText } from '../../document/tree/print.js';
import { type DataMap, type Kind, kindOf } from '../../document/basics/values.js';
import { linkedEntries, namesIn } from './anchors.js';
import { guardBlockScalar } from './block-scalars.js';
import { fitsFlow, prefersCompact, prefersFlow, standsAlone } from './flow.js';
import { YamlLinks } from './links.js';
import type { Node } from './nodes.js';
import { Parser } from './parser.js';
import { anchorIn, propsOf, tagIn } from './props.js';
import { coreType, plainValue } from './scalars.js';
import { copyValue, handDownComment, setBlock, setInline, setTag } from './shape.js';
import { isPlainString, quoteOf, quoted } from './spell.js';
import { dateText, writeScalar } from './write-scalar.js';

const COMMENTED_PAIR = /^("[^"]*"|'[^']*'|[\w./$@-][^\s:]*(?::\S[^\s:]*)*):(?:\s+(.*))?$/;
const CORE_TYPES = { map: ['map', 'set'], list: ['seq', 'omap', 'pairs'] };

export class YamlSyntax extends Syntax {
  readonly name = 'YAML';
  /** All lines shift together, also those inside strings. */
  readonly stringPattern = '(?!)';
  readonly lineCommentPattern = HASH_COMMENT;
  readonly commentMarker = '#';
  override readonly indentNests = true;

  private readonly parser = new Parser(this.source, this.options);

  read(text: string): unknown[] {
    return this.parser.data(text);
  }

  readValue(text: string): unknown {
    const pair = rawPair(text);
    const [data, ...more] = this.read(pair) as DataMap[];
    const hasAnchor = (node: Node): boolean => !!node.anchor || node.children.some(hasAnchor);
    const isOne = !more.length && Object.keys(data!).length === 1 && !this.findComments(pair).length;
    if (!isOne || this.parser.nodes(pair).some(hasAnchor)) throw this.unsupported(text);
    return data!.k;
  }

  roots(text: string): RootSpan[] {
    return this.parser.roots(text);
  }

  outline(text: string, owner: Entry): Span[] {
    return this.parser.outline(text, owner.layout === 'inline');
  }

  override findComments(text: string): string[] {
    return this.parser.comments(text);
  }

  override get links(): Links | undefined {
    return this.parser.borrows ? new YamlLinks((text) => this.parser.anchors(text)) : undefined;
  }

  commentedSetting(text: string): CommentedSetting | undefined {
    const item = /^- (.*)/.exec(text)?.[1];
    if (item !== undefined) return this.commentedSetting(item) || readsAsSetting('item', item) ? {} : undefined;
    const [, key, value = ''] = COMMENTED_PAIR.exec(text) ?? [];
    return key && readsAsSetting(key, value) ? { name: quoteOf(key) ? key.slice(1, -1) : key } : undefined;
  }

  acceptScalar(value: unknown): unknown {
    if (value instanceof Date) return dateText(value);
    if (value !== null && !isCommonScalar(value)) throw this.unsupported(describeValue(value));
    return value;
  }

  spellKey(
    name: string,
    { bracketed }: Collection,
    like: Pick<KeyText, 'name' | 'text'> = { name: '', text: '' },
  ): string {
    const quote = quoteOf(like.text);
    const isQuotedByChoice = quote && (bracketed || isPlainString(like.name as string, false));
    // Among numbers, a key that looks like one is meant as one. `y` and `n` are always meant as names.
    const isAmongNumbers = [name, like.text].every((text) => typeof plainValue(text) === 'number');
    const isPlain = isPlainString(name, bracketed) || /^[yn]$/i.test(name) || isAmongNumbers;
    return isPlain && !isQuotedByChoice ? name : quoted(name, quote || this.usualQuote);
  }

  introduce(entry: Entry): void {
    // An alias needs the space before its colon, which so is no habit.
    const colonOf = ({ separator, keys }: Entry): string | undefined =>
      keys[0]!.text[0] === '*' ? undefined : /^ ?: /.exec(separator)?.[0];
    if (!isListItem(entry)) entry.separator = fromModels(entry, colonOf) ?? ': ';
    else if (entry.parent.bracketed) entry.separator = '';
    else entry.separator = models(entry).find(({ separator }) => /^- +$/.test(separator))?.separator ?? '- ';
  }

  writeScalar(entry: Entry, value: unknown, like = entry): void {
    writeScalar(entry, value, like, this);
  }

  override writeRaw(entry: Entry, text: string): void {
    const pair = rawPair(text).replace(/\r?\n/g, this.eol);
    const holder = { ...entry, layout: 'bare' as const };
    const source = cutCollection(pair, this.outline(pair, holder), holder).entries[0]!;
    if (entry.parent.bracketed && !fitsFlow(source)) throw this.unsupported(`${text} inside brackets`);
    copyValue(entry, source);
  }

  override writeCopy = copyValue;

  override copyProps(entry: Entry, source: Entry): void {
    entry.props = propsOf(anchorIn(source.props), tagIn(source.props));
  }

  override writeEmpty(entry: Entry, kind: Exclude<Kind, 'scalar'>): void {
    const type = coreType(tagIn(entry.props) ?? '');
    const wasText = entry.kind === 'scalar' && entry.value !== '';
    if (type ? !CORE_TYPES[kind].includes(type) : wasText) setTag(entry, undefined);
    if (entry.layout === 'inline' && entry.children) return emptyBrackets(entry, kind);
    setInline(entry, kind === 'map' ? '{}' : '[]');
    entry.kind = kind;
  }

  override makeRoom(entry: Entry, contents: unknown, isNew: boolean): void {
    const kind = kindOf(contents) as Exclude<Kind, 'scalar'>;
    if (entry.layout === 'bare') return void (entry.kind = kind);
    if (entry.kind === 'scalar') this.writeEmpty(entry, kind);
    const staysFlow = entry.parent.bracketed || valueText(entry).includes('#');
    if (staysFlow || (isNew && prefersFlow(entry, contents))) openBrackets(entry, this.spreads(entry));
    else setBlock(entry, prefersCompact(entry), isNew);
  }

  protected spreads(entry: Entry): boolean {
    const isJson = entry.keys[0]!.text.startsWith('"');
    return entry.parent.bracketed && endsLine(entry) && (isJson || neighbours(entry).some(isSpread));
  }

  override isVacant(entry: Entry): boolean {
    return entry.value === '' && !tagIn(entry.props);
  }

  override mend(collection: Collection, index: number): void {
    const { entries, bracketed } = collection;
    if (!bracketed && index > 0) {
      handDownComment(entries[index - 1]!);
      guardBlockScalar(entries[index - 1]!);
    }
    if (bracketed && !collection.open && entries.length > 1) Object.assign(collection, { open: '{', close: '}' });
  }

  fits({ soleEntry: source, foreign }: Carried, parent: Place): boolean {
    if (!source || isRoot(source) || (foreign && namesIn(linkedEntries(source)).size)) return false;
    if (source.layout === 'inline' && !standsAlone(source)) return false;
    const holder = parent.entry.children;
    const inFlow = holder?.bracketed ?? parent.entry.layout === 'inline';
    return !inFlow || (fitsFlow(source) && (!valueText(source).includes('\n') || !!holder?.eol));
  }

  override childOffset(owner: Entry): string {
    if (owner.layout === 'compact') return ' '.repeat(owner.separator.length);
    if (owner.layout === 'inline') return super.childOffset(owner);
    if (isListItem(owner)) return '  ';
    if (owner.kind === 'list') return this.indentHabits[1] ?? this.step;
    const outer = owner.parent.owner!;
    return (
      (outer.layout === 'block' && !isListItem(outer) && indentOf(owner).slice(indentOf(outer).length)) || this.step
    );
  }

  /** Of a map's keys, and of a list's dashes. */
  override get indentHabits(): (string | undefined)[] {
    const under = (child: string) =>
      this.habit(new RegExp(String.raw`^( *)[^\s-].*:[ \t]*\r?\n\s*?^\1${child}`, 'm'))?.[2];
    return [under(String.raw`( +)[^\s-]`), under('( *)- ')];
  }

  get step(): string {
    return this.indentHabits[0] ?? (this.indentHabits[1] || '  ');
  }

  get usualQuote(): '"' | "'" {
    return this.habit(/[:-] "/) || !this.habit(/[:-] '/) ? '"' : "'";
  }

  override bracketPadding(kind: Kind): string {
    return this.habit(kind === 'map' ? /[:-] +\{( ?)[^\s{}]/ : /[:-] +\[( ?)[^\s\]]/)?.[1] ?? '';
  }
}

/** A value of several lines is given as it would stand after a key in the first column. */
const rawPair = (text: string): string => `k: ${text}\n`;
