import {
  type DataMap,
  type Kind,
  childOf,
  describeValue,
  isCommonScalar,
  isMap,
  kindOf,
} from '../../document/basics/values.js';
import { BracketSpelling } from '../../document/edits/bracket-spelling.js';
import type { Spelling } from '../../document/edits/syntax.js';
import { isSpread } from '../../document/habits/brackets.js';
import { neighbours } from '../../document/habits/likes.js';
import { vote } from '../../document/habits/vote.js';
import { cutCollection } from '../../document/tree/cut.js';
import { type Collection, type Entry, endsLine, isListItem } from '../../document/tree/nodes.js';
import { valueText } from '../../document/tree/print.js';
import type { KeyText } from '../../document/tree/spans.js';
import { amendString } from './amend-string.js';
import { guardBlockScalar } from './block-scalars.js';
import { MERGE_KEY } from './data.js';
import { dialectOf } from './dialect.js';
import { removeDocument } from './documents.js';
import { fitsFlow, prefersCompact, prefersFlow } from './flow.js';
import { startsWithPlaceholder } from './mask.js';
import { anchorIn, propsOf, tagIn } from './props.js';
import { coreType, plainValue } from './scalars.js';
import { copyValue, handDownComment, setBlock, setInline, setTag } from './shape.js';
import { isPlainString, quoteOf, quoted, rawPair, staysPlain, usualQuote } from './spell.js';
import { dateData, writeScalar } from './write-scalar.js';

const CORE_TYPES = { map: ['map', 'set'], list: ['seq', 'omap', 'pairs'] };

export class YamlSpelling extends BracketSpelling implements Spelling {
  readonly commentMarker = '#';

  acceptScalar(value: unknown): unknown {
    if (value instanceof Date) return dateData(value, dialectOf(this.file.options));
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
    const isAmongNumbers = [name, like.text].every(
      (text) => typeof plainValue(text, dialectOf(this.file.options)) === 'number',
    );
    const isAmongPlaceholders = [name, like.text].every(startsWithPlaceholder) && staysPlain(name, bracketed);
    const isPlain =
      isPlainString(name, bracketed) ||
      /^[yn]$/i.test(name) ||
      (like.text === name && like.name === name && staysPlain(name, bracketed)) ||
      isAmongNumbers ||
      isAmongPlaceholders;
    return isPlain && !isQuotedByChoice ? name : quoted(name, quote || this.usualQuote);
  }

  /** In a file that has merge keys, data with one come from a reader that left it as it is. */
  expandKeys(map: DataMap): DataMap {
    const sources = [childOf(map, MERGE_KEY)].flat();
    if (!sources.every(isMap) || !/<< *:/.test(this.file.text)) return map;
    const own = Object.entries(map).filter(([key]) => key !== MERGE_KEY);
    return Object.fromEntries([...sources.reverse().flatMap((source) => Object.entries(source)), ...own]);
  }

  introduce(entry: Entry): void {
    // An alias needs the space before its colon, which so is no habit.
    const colonOf = ({ separator, keys }: Entry): string | undefined =>
      keys[0]!.text[0] === '*' ? undefined : /^ ?: /.exec(separator)?.[0];
    if (!isListItem(entry)) entry.separator = vote(entry, colonOf) ?? ': ';
    else if (entry.parent.bracketed) entry.separator = '';
    else entry.separator = vote(entry, ({ separator }) => /^- +$/.exec(separator)?.[0], { nearOnly: true }) ?? '- ';
  }

  writeScalar(entry: Entry, value: unknown, like = entry): void {
    writeScalar(entry, value, like);
  }

  amendString(entry: Entry, old: string, next: string): boolean {
    return amendString(entry, old, next);
  }

  override writeRaw(entry: Entry, text: string): void {
    // Between brackets, a null has to be spelled.
    const pair = rawPair(text || (entry.parent.bracketed ? 'null' : '')).replace(/\r?\n/g, this.file.eol);
    const holder = { ...entry, layout: 'bare' as const };
    const source = cutCollection(pair, this.file.grammar.outline(pair, 'bare'), holder).entries[0]!;
    if (entry.parent.bracketed && !fitsFlow(source)) throw this.unsupported(`${text} inside brackets`);
    copyValue(entry, source);
  }

  override writeCopy = copyValue;

  copyProps(entry: Entry, source: Entry): void {
    entry.props = propsOf(anchorIn(source.props), tagIn(source.props));
  }

  override writeEmpty(entry: Entry, kind: Exclude<Kind, 'scalar'>): void {
    const type = coreType(tagIn(entry.props) ?? '');
    const wasText = entry.kind === 'scalar' && entry.value !== '';
    if (type ? !CORE_TYPES[kind].includes(type) : wasText) setTag(entry, undefined);
    if (entry.layout === 'inline' && entry.children) return super.writeEmpty(entry, kind);
    setInline(entry, kind === 'map' ? '{}' : '[]');
    entry.kind = kind;
  }

  override makeRoom(entry: Entry, contents: unknown, isNew: boolean, takesLines?: boolean): void {
    const kind = kindOf(contents) as Exclude<Kind, 'scalar'>;
    if (entry.layout === 'bare') return void (entry.kind = kind);
    if (entry.kind === 'scalar') this.writeEmpty(entry, kind);
    const staysFlow = entry.parent.bracketed || valueText(entry).includes('#');
    const isFlow = takesLines === undefined ? isNew && prefersFlow(entry, contents) : !takesLines;
    if (staysFlow || isFlow) super.makeRoom(entry, contents, isNew, takesLines);
    else setBlock(entry, prefersCompact(entry), isNew);
  }

  protected spreads(entry: Entry): boolean {
    const isJson = entry.keys[0]!.text.startsWith('"');
    return entry.parent.bracketed && endsLine(entry) && (isJson || neighbours(entry).some(isSpread));
  }

  removeDocument = removeDocument;

  isVacant(entry: Entry): boolean {
    return (
      entry.layout !== 'block' && plainValue(entry.value, dialectOf(this.file.options)) === null && !tagIn(entry.props)
    );
  }

  mend(collection: Collection, index: number): void {
    const { entries, bracketed } = collection;
    if (!bracketed && index > 0) {
      handDownComment(entries[index - 1]!);
      guardBlockScalar(entries[index - 1]!);
    }
    // libyaml and go-yaml take `x:,` for a key that ends in a colon.
    for (const entry of bracketed ? entries.slice(Math.max(0, index - 2), index + 1) : [])
      if (
        entry.separator.endsWith(':') &&
        entry.kind === 'scalar' &&
        !entry.props &&
        !entry.value &&
        (entry.comma.startsWith(',') || (!entry.after && !entry.eol && collection.close === '}'))
      )
        entry.separator += ' ';
    if (bracketed && !collection.open && entries.length > 1) Object.assign(collection, { open: '{', close: '}' });
  }

  private get usualQuote(): '"' | "'" {
    return usualQuote(this.file);
  }

  protected override padding(): string {
    return '';
  }
}
