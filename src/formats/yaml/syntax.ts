import { describeValue, isCommonScalar } from '../../document/accept.js';
import { type Carried, carries } from '../../document/edits/carried.js';
import { emptyBrackets, isSpread, openBrackets } from '../../document/style/brackets.js';
import { counterpart, fromModels, models, neighbours } from '../../document/style/neighbours.js';
import { HASH_COMMENT, type Links, Syntax } from '../../document/syntax.js';
import { type CommentedSetting, readsAsSetting } from '../../document/tree/comment-lines.js';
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
import { type DataMap, type Kind, entriesOf, fingerprint, kindOf } from '../../document/values.js';
import { linkedEntries, namesIn } from './anchors.js';
import { guardBlockScalar } from './block-scalars.js';
import { type Anchored, DataReader, keyName } from './data.js';
import { parseLeniently } from './lenient.js';
import { YamlLinks } from './links.js';
import type { Node } from './nodes.js';
import { itemSpan, rootSpans } from './outline.js';
import { Positions } from './positions.js';
import { anchorIn, propsOf, tagIn } from './props.js';
import { coreType, lookalikeOf, plainValue } from './scalars.js';
import { copyValue, handDownComment, setBlock, setInline, setTag } from './shape.js';
import { isPlainString, isPlainText, quoteOf, quoted } from './spell.js';
import { dateText, writeScalar } from './write-scalar.js';

const COMMENTED_PAIR = /^("[^"]*"|'[^']*'|[\w./$@-][^\s:]*(?::\S[^\s:]*)*):(?:\s+(.*))?$/;
const SHORT_FLOW = 60;

export class YamlSyntax extends Syntax {
  readonly name = 'YAML';
  /** All lines shift together, also those inside strings. */
  readonly stringPattern = '(?!)';
  readonly lineCommentPattern = HASH_COMMENT;
  readonly commentMarker = '#';
  override readonly indentNests = true;

  /** The same text is read, outlined and searched for comments in turn. */
  private latest: { text: string; roots: Node[]; positions?: Positions } | undefined;
  private borrows = false;

  private nodes(text: string): Node[] {
    if (this.latest?.text !== text) this.latest = { text, roots: parseLeniently(text, this.options) };
    return this.latest.roots;
  }

  private positions(text: string): Positions {
    const roots = this.nodes(text);
    return (this.latest!.positions ??= new Positions(text, roots));
  }

  /** What a part of the file needs before it to parse alone: the directives that declare its tags. */
  private preludeFor(text: string): string {
    const declared = this.once('prelude', () => {
      const directives = this.source.includes('%TAG') ? this.source.matchAll(/^%TAG[ \t]+(![\w-]+!)[ \t]+\S+/gm) : [];
      return [...new Set(Array.from(directives, ([, handle]) => `%TAG ${handle} !\n`))].join('');
    });
    return !declared || /^%TAG/m.test(text) ? '' : /^---/.test(text) ? declared : `${declared}---\n`;
  }

  read(text: string): unknown[] {
    const reader = new DataReader(text, this.options);
    const data = reader.readAll(this.nodes(text));
    this.borrows ||= reader.borrows;
    return data;
  }

  /** Of the documents of a stream, a later one's anchor hides an earlier one's. */
  private readAnchors(text: string): Map<string, Anchored> {
    const whole = this.preludeFor(text) + text;
    const reader = new DataReader(whole, this.options);
    return new Map(this.nodes(whole).flatMap((root) => (reader.read(root), [...reader.anchors])));
  }

  readValue(text: string): unknown {
    const [data, ...more] = this.read(rawPair(text)) as DataMap[];
    const hasAnchor = (node: Node): boolean => !!node.anchor || node.children.some(hasAnchor);
    const isOne = !more.length && Object.keys(data!).length === 1 && !this.findComments(rawPair(text)).length;
    if (!isOne || this.nodes(rawPair(text)).some(hasAnchor)) throw this.unsupported(text);
    return data!.k;
  }

  roots(text: string): RootSpan[] {
    return rootSpans(text, this.positions(text).documents);
  }

  outline(text: string, owner: Entry): Span[] {
    // A map in a flow list needs no braces, so a flow value is read inside a list.
    const isFlow = owner.layout === 'inline';
    const prelude = this.preludeFor(text) + (isFlow ? '[' : '');
    const whole = prelude + text + (isFlow ? ']' : '');
    const root = this.positions(whole).documents[0]?.root;
    const items = (isFlow ? root?.items[0]?.value : root)?.items ?? [];
    const anchors = (): Map<string, Anchored> => this.once('anchors', () => this.readAnchors(this.source));
    const nameOf = (key: Node): string => keyName(key, key.type === 'alias' ? anchors() : undefined);
    return items.map((item) => itemSpan(whole, item, prelude.length, nameOf));
  }

  override findComments(text: string): string[] {
    return text.includes('#') ? this.positions(this.preludeFor(text) + text).comments : [];
  }

  override get links(): Links | undefined {
    return this.borrows ? new YamlLinks((text) => this.readAnchors(text)) : undefined;
  }

  commentedSetting(text: string): CommentedSetting | undefined {
    if (text.startsWith('- '))
      return this.commentedSetting(text.slice(2)) || readsAsSetting('item', text.slice(2)) ? {} : undefined;
    const [, key, value = ''] = COMMENTED_PAIR.exec(text) ?? [];
    return key && readsAsSetting(key, value) ? { name: quoteOf(key) ? key.slice(1, -1) : key } : undefined;
  }

  acceptScalar(value: unknown): unknown {
    if (value instanceof Date) return dateText(value);
    if (value !== null && !isCommonScalar(value)) throw this.unsupported(describeValue(value));
    return value;
  }

  spellKey(name: string, host: Collection, like?: Pick<KeyText, 'name' | 'text'>): string {
    const [text, quote] = [like?.text ?? '', quoteOf(like?.text ?? '')];
    const isQuotedByChoice = quote && (isPlainString(like!.name as string, host.bracketed) || host.bracketed);
    // Among numbers or flags, a key that looks like one is meant as one. `y` and `n` are always meant as names.
    const typeOf = (key: string): string => lookalikeOf(key) ?? typeof plainValue(key);
    const isAmongItsKind =
      !quote &&
      text !== '' &&
      name !== '<<' &&
      isPlainText(name, host.bracketed) &&
      typeof plainValue(name) === 'number' &&
      typeOf(text) === 'number';
    const isPlain = isPlainString(name, host.bracketed) || /^[yn]$/i.test(name) || isAmongItsKind;
    return isPlain && !isQuotedByChoice ? name : quoted(name, quote || this.usualQuote);
  }

  introduce(entry: Entry): void {
    if (!isListItem(entry)) {
      const pattern = /^ ?: /;
      entry.separator =
        fromModels(entry, ({ separator, keys }) =>
          keys[0]!.text[0] === '*' ? undefined : pattern.exec(separator)?.[0],
        ) ?? ': ';
    } else if (entry.parent.bracketed) entry.separator = '';
    else entry.separator = models(entry).find(({ separator }) => /^- +$/.test(separator))?.separator ?? '- ';
  }

  writeScalar(entry: Entry, value: unknown, like = entry): void {
    const [quote, step] = [() => this.usualQuote, () => this.step];
    writeScalar(entry, value, like, {
      get quote() {
        return quote();
      },
      get step() {
        return step().length;
      },
    });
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
    const tag = tagIn(entry.props) ?? '';
    const suits = coreType(tag)
      ? (kind === 'map' ? /map|set/ : /seq|omap|pairs/).test(tag)
      : entry.kind !== 'scalar' || !entry.value;
    if (!suits) setTag(entry, undefined);
    if (entry.layout === 'inline' && entry.children) return emptyBrackets(entry, kind);
    setInline(entry, kind === 'map' ? '{}' : '[]');
    entry.kind = kind;
  }

  override makeRoom(entry: Entry, contents: unknown, isNew: boolean): void {
    const kind = kindOf(contents) as Exclude<Kind, 'scalar'>;
    if (entry.layout === 'bare') return void (entry.kind = kind);
    if (entry.kind === 'scalar') this.writeEmpty(entry, kind);
    const holdsComments = valueText(entry).includes('#');
    if (entry.parent.bracketed || holdsComments || (isNew && looksBetterInFlow(entry, contents)))
      return openBrackets(entry, this.spreads(entry));
    setBlock(
      entry,
      !isListItem(entry) ||
        neighbours(entry).every(
          ({ layout, kind: other, props, after }) => layout !== 'block' || other === 'scalar' || props || after.trim(),
        ),
      isNew,
    );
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
    if (source.layout === 'inline' && !isSelfContained(source)) return false;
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

  private get step(): string {
    return this.indentHabits[0] ?? (this.indentHabits[1] || '  ');
  }

  private get usualQuote(): '"' | "'" {
    return this.habit(/[:-] "/) || !this.habit(/[:-] '/) ? '"' : "'";
  }

  override bracketPadding(kind: Kind): string {
    return this.habit(kind === 'map' ? /[:-] +\{( ?)[^\s{}]/ : /[:-] +\[( ?)[^\s\]]/)?.[1] ?? '';
  }
}

/** A value of several lines is given as it would stand after a key in the first column. */
const rawPair = (text: string): string => `k: ${text}\n`;

function fitsFlow({ kind, layout, value }: Entry): boolean {
  return layout === 'inline' && (kind !== 'scalar' || /^["'*]/.test(value) || isPlainText(value, true));
}

/** Whether a value would still parse under another key: it has its braces, and its later lines are indented. */
function isSelfContained(source: Entry): boolean {
  const [first, ...later] = valueText(source).split('\n');
  if (source.kind === 'map' && !(first![0] === '{' && valueText(source).endsWith('}'))) return false;
  const depth = source.indent.length;
  return later.every((line, index) => {
    const column = line.search(/[^ ]/);
    const isClosing =
      index === later.length - 1 && source.kind !== 'scalar' && column === depth && line.length === depth + 1;
    return column > depth || isClosing || !line.trim() || (source.kind !== 'scalar' && line[column] === '#');
  });
}

/** A short, flat collection goes in brackets where that is how its neighbours are written. */
function looksBetterInFlow(entry: Entry, contents: unknown): boolean {
  const isFlat = entriesOf(contents).every(
    ([, child]) => kindOf(child) === 'scalar' && !(typeof child === 'string' && child.includes('\n')),
  );
  if (isRoot(entry) || !isFlat || carries(contents, () => true) || fingerprint(contents).length > SHORT_FLOW)
    return false;
  const twin = counterpart(entry);
  const peers = (twin ? [twin] : neighbours(entry)).filter(
    (other) => other.kind === entry.kind && !/^.\s*.$/.test(valueText(other)),
  );
  const isEnough = peers.length > (twin || isListItem(entry) || entry.kind === 'list' ? 0 : 1);
  return isEnough && peers.every((other) => other.layout === 'inline' && !isSpread(other));
}
