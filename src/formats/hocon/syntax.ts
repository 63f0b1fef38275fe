import { describeValue, isCommonScalar } from '../../document/editor/accept.js';
import { type Carried, carriesComments, contentsOf, strayComments } from '../../document/edits/carried.js';
import type { Position } from '../../document/edits/site.js';
import { isSpread, toInlineRoot } from '../../document/habits/brackets.js';
import { counterpart, fromModels, modelSeparator, neighbours, prevailing } from '../../document/habits/neighbours.js';
import { isNumeric, spellNumber } from '../../document/habits/numbers.js';
import { type Form, HASH_COMMENT, SLASH_COMMENT, Syntax } from '../../document/edits/syntax.js';
import { type CommentedSetting, readsAsSetting } from '../../document/blocks/words.js';
import type { RootSpan, Span } from '../../document/tree/cut.js';
import {
  type Collection,
  type Entry,
  type KeyText,
  type Name,
  isDirect,
  isItem,
  isListItem,
  isRoot,
  lastKey,
  startsLine,
} from '../../document/tree/nodes.js';
import type { Place } from '../../document/tree/place.js';
import {
  type Kind,
  entriesOf,
  fingerprint,
  isEmptyCollection,
  isMap,
  kindOf,
  valueAt,
} from '../../document/basics/values.js';
import { HoconLinks } from './links.js';
import type { SyntaxTree } from './nodes.js';
import type { HoconOptions } from './options.js';
import { outline, rootSpan, setValueText } from './outline.js';
import { parseSyntax, parseValueSyntax } from './parser.js';
import { resolve } from './read.js';
import { STRING, isBareKey, isBareString } from './spell.js';
import { onlySubstitutions } from './substitutions.js';
import { Unresolved } from './unresolved.js';

const KEY = String.raw`(?:[\w-]+|"[^"\\]*")`;
const COMMENTED_FIELD = new RegExp(String.raw`^(${KEY}(?:\.${KEY})*)\s*(\+?=|:(?!//)|(?=\{))\s*(.*)$`);
const COMMENTED_ITEM = /^(?:["[{].*|\S+),\s*$|^".*"\s*$/;
const LONG_LINE = 80;

export class HoconSyntax extends Syntax {
  readonly name = 'HOCON';
  readonly stringPattern = STRING;
  readonly lineCommentPattern = `${HASH_COMMENT}|${SLASH_COMMENT}`;
  override readonly merges = true;
  override readonly optionalCommas = true;
  private readonly references = new HoconLinks(this.options, this.source.includes('${'));
  private latest: { text: string; tree: SyntaxTree } | undefined;

  private tree(text: string): SyntaxTree {
    if (this.latest?.text !== text) this.latest = { text, tree: parseSyntax(text, this.options) };
    return this.latest.tree;
  }

  read(text: string): unknown[] {
    const data = resolve(this.tree(text), text, this.options);
    this.references.data ??= data;
    return [data];
  }

  readValue(text: string): unknown {
    const { root } = parseValueSyntax(text, this.options);
    if (root.start > 0 || root.end < text.length) throw this.unsupported(text);
    const list = `[${text}]`;
    return (resolve(parseSyntax(list, this.options), list, { limits: this.options.limits }) as unknown[])[0] ?? null;
  }

  roots(text: string): RootSpan[] {
    return [rootSpan(this.tree(text).root)];
  }

  outline(text: string): Span[] {
    return outline(this.tree(text).root, text);
  }

  override get links(): HoconLinks {
    return this.references;
  }

  override isDormant(entry: Entry): boolean {
    const { env } = this.options as HoconOptions;
    const isAbsent = (path: string[]): boolean =>
      valueAt(this.references.data, path) === undefined &&
      !(env && Object.hasOwn(env, path.join('.')) && env[path.join('.')] !== undefined);
    return (
      entry.value.startsWith('${?') &&
      !!onlySubstitutions(entry.value)?.every(({ optional, path }) => optional && isAbsent(path))
    );
  }

  commentedSetting(text: string): CommentedSetting | undefined {
    const [, path, sign, value] = COMMENTED_FIELD.exec(text) ?? [];
    if (!path) return COMMENTED_ITEM.test(text) ? {} : undefined;
    return readsAsSetting(sign === ':' ? path : 'key', value!) ? { name: path.replaceAll('"', '') } : undefined;
  }

  get commentMarker(): string {
    return this.once('marker', () => {
      const comments = this.findComments(this.source);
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
    const usual = modelSeparator(entry, /[=:]/) ?? this.habit(/[\w"] ?[=:] ?/)?.[0].slice(1) ?? ' = ';
    entry.separator = isItem(lastKey(entry).name) ? (usual.includes(' ') ? ' += ' : '+=') : usual;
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
      fromModels(entry, signOf) ?? this.habit(/[\w"] ?[=:]? ?(?=\{)/)?.[0].slice(1) ?? (isJson ? entry.separator : ' ');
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
    const fitsTriple = !/"""|[\r\p{Cs}]/u.test(text) && (this.eol === '\n' || !text.includes('\n'));
    if (old.startsWith('"""') && fitsTriple) return `"""${text}"""`;
    // Durations and switches are left bare even by those who quote all text.
    const sortOf = (bare: string): string =>
      /^\d/.test(bare) ? 'amount' : /^(?:on|off|yes|no)$/.test(bare) ? 'switch' : 'text';
    const isBare = ({ value }: Entry): boolean | undefined => {
      const content = value.replace(/^"(.*)"$/, '$1');
      return isBareString(content) && sortOf(content) === sortOf(text) ? content === value : undefined;
    };
    const prefersBare = isBareString(old) || (!old.startsWith('"') && prevailing(entry, isBare));
    return prefersBare && isBareString(text) ? text : JSON.stringify(text);
  }

  override writeRaw(entry: Entry, text: string): void {
    toInlineRoot(entry);
    setValueText(entry, text.replace(/\r?\n/g, this.eol));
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
    super.writeEmpty(entry, kind);
    if (kind === 'list') this.needSign(entry);
    else if (isNew) this.dropSign(entry);
  }

  protected spreads(entry: Entry, contents: unknown): boolean {
    if (!isRoot(entry) && !startsLine(entry)) return isListItem(entry) && neighbours(entry).some(isSpread);
    const model = counterpart(entry) ?? (isListItem(entry) ? neighbours(entry)[0] : undefined);
    if (carriesComments(contents)) return true;
    if (model?.kind === entry.kind) return isSpread(model);
    const children = entriesOf(contents).map(([, child]) => contentsOf(child));
    return (
      entry.kind === 'map' ||
      children.some((child) => kindOf(child) !== 'scalar') ||
      fingerprint(children).length > LONG_LINE
    );
  }

  /** Among path keys, a new object is path keys too. */
  override formOf(parent: Place, names: readonly Name[], value: unknown, { within, after, before }: Position): Form {
    if (!isMap(value) || isEmptyCollection(value) || isItem(names.at(-1)!)) return 'value';
    const objects = [after, before, ...parent.members].filter((member) => member?.kind === 'map');
    const isDotted = (place: Place | undefined): boolean => !place!.keys.some(isDirect);
    return within === 'dotted' || isDotted(parent) || (objects.length > 0 && objects.every(isDotted))
      ? 'dotted'
      : 'value';
  }

  fits({ soleEntry }: Carried, _parent: Place, names: readonly Name[]): boolean {
    return !!soleEntry || !isItem(names.at(-1)!);
  }

  /** `log = debug` becomes `log.level = debug`. */
  override movesInPlace(source: Place, parent: Place, names: readonly Name[]): boolean {
    return parent === source && !isItem(source.name) && !names.some(isItem);
  }

  override get trailingCommas(): boolean {
    return false;
  }
}
