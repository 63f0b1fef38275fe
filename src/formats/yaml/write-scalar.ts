/** Chooses how a scalar is spelled: like the one that it replaces, or like its neighbours. */
import { equal } from '../../document/basics/values.js';
import { blockStep } from '../../document/habits/indentation.js';
import { likesOf, neighbours } from '../../document/habits/likes.js';
import { integerLike, isNumeric } from '../../document/habits/numbers.js';
import { type QuoteQuestion, quoteFor } from '../../document/habits/quotes.js';
import { copied, habitNear } from '../../document/habits/vote.js';
import { entriesInFile, isInTree, voteInFile } from '../../document/habits/whole-file.js';
import { type Entry, isListItem, isRoot } from '../../document/tree/nodes.js';
import { isBlockScalar, spellBlock } from './block-scalars.js';
import { type YamlDialect, dialectOf } from './dialect.js';
import { startsWithPlaceholder, withoutPlaceholders } from './mask.js';
import { anchorIn, tagIn } from './props.js';
import { coreType, lookalikeOf, plainValue, taggedValue } from './scalars.js';
import { setAnchor, setInline, setTag } from './shape.js';
import { spellYamlNumber } from './spell-number.js';
import { type Quote, isPlainString, quoteOf, quoted, staysPlain, usualQuote } from './spell.js';
import { dateText, readTimestamp, spellTimestamp } from './timestamps.js';

/** YAML 1.2 has no dates: they are written as YAML 1.1's timestamps, and read as text. So is a time with no day. */
export const dateData = (date: Date, dialect: YamlDialect): Date | string =>
  (dialect === '1.1' && readTimestamp(dateText(date))) || dateText(date);

const dialectAt = (entry: Entry): YamlDialect => dialectOf(entry.parent.file.options);

export function writeScalar(entry: Entry, value: unknown, like: Entry): void {
  const dialect = dialectAt(entry);
  if (value instanceof Date && dialect === '1.1' && !readTimestamp(dateText(value))) value = dateText(value);
  const tag = tagIn(like.props);
  const twin = like === entry && !entry.value && !tag ? sameValueElsewhere(entry, value) : undefined;
  if (twin) return setInline(entry, twin.value);
  if (like !== entry && anchorIn(like.props)) setAnchor(entry, anchorIn(like.props));
  if (typeof value !== 'string') {
    // To the other dialect, a number's zeros say something else.
    const text = spellOther(value, dialectAt(like) === dialect ? like.value : '', entry);
    setTag(entry, tag && equal(taggedValue(text, tag, dialect), plainValue(text, dialect)) ? tag : undefined);
    return setInline(entry, text);
  }

  const model = like === entry && !entry.value ? blockModel(entry, value) : undefined;
  const mayBeBlock =
    !entry.parent.bracketed &&
    !isRoot(entry) &&
    (isBlockScalar(model ?? like) || (/.\n/s.test(value) && !quoteOf(like.value)));
  const block = mayBeBlock ? spellBlock(value, entry, model ?? like, blockStep(entry.parent.file).length) : undefined;
  const text =
    block?.header ??
    (like !== entry &&
    like.value === value &&
    staysPlain(value, entry.parent.bracketed) &&
    (tag || plainValue(value, dialect) === value)
      ? value
      : spellString(value, like.value, entry));
  setTag(entry, tag && suitsString(tag, value, dialect) ? tag : undefined);
  setInline(entry, text, block?.body);
}

/**
 * The same setting with the same value, where another reader makes something else of its spelling: `mode: 0644` and
 * `become: yes`. The copy then means what the original does, to any reader.
 */
function sameValueElsewhere(entry: Entry, value: unknown): Entry | undefined {
  if (isListItem(entry) || !(typeof value === 'number' || (typeof value === 'string' && lookalikeOf(value))))
    return undefined;
  for (const like of likesOf(entry)) {
    const isBare = like.kind === 'scalar' && like.layout === 'inline' && !like.props && /^[\w+-]+$/.test(like.value);
    if (isBare && plainValue(like.value, dialectAt(entry)) === value) return like;
  }
  return undefined;
}

/** The block scalar that a new text is to look like. A text with two flush lines in a row is never folded. */
function blockModel(entry: Entry, text: string): Entry | undefined {
  const isOneLine = !text.trimEnd().includes('\n');
  const models = new Map<string, Entry>();
  const styleOf = (other: Entry): string | undefined => {
    if (!isBlockScalar(other)) return text.includes('\n') || other.kind !== 'scalar' ? undefined : '';
    const style = other.value[0]!;
    // A literal of several lines had no choice.
    if (style === '>' ? /^\S.*\n\S/m.test(text) : isOneLine && /\S\r?\n\s*\S/.test(other.body)) return undefined;
    if (!text.includes('\n') && !other.value.includes('-')) return undefined;
    if (!models.has(style)) models.set(style, other);
    return style;
  };
  return (
    models.get(copied(entry, styleOf) ?? '') ??
    (isOneLine && text.endsWith('\n')
      ? entriesInFile(entry).find((other) => isInTree(other) && styleOf(other))
      : undefined)
  );
}

function suitsString(tag: string, text: string, dialect: YamlDialect): boolean {
  const type = coreType(tag) ?? '';
  if (type === 'timestamp') return dialect === '1.2' && !!readTimestamp(text);
  return !/^(?:map|seq|set|omap|pairs|int|float|bool|null)$/.test(type);
}

const mayBeEmpty = (entry: Entry): boolean => !entry.parent.bracketed && !isListItem(entry);

function spellOther(value: unknown, old: string, entry: Entry): string {
  const dialect = dialectAt(entry);
  const model = (sort: string, isAlike: (other: unknown) => boolean): string | undefined => {
    const ifAlike = (text: string): string | undefined => (isAlike(plainValue(text, dialect)) ? text : undefined);
    const spellingOf = (other: Entry): string | undefined =>
      other.kind === 'scalar' && !other.props && (other.value || (mayBeEmpty(other) && mayBeEmpty(entry)))
        ? ifAlike(other.value)
        : undefined;
    return (
      (old ? ifAlike(old) : undefined) ??
      habitNear(entry, spellingOf) ??
      voteInFile(entry, `${sort} ${mayBeEmpty(entry)}`, spellingOf)
    );
  };
  if (isNumeric(value)) return spellYamlNumber(value, old || integerLike(entry), dialect);
  if (value instanceof Date) return spellTimestamp(value, model('date', (other) => other instanceof Date) ?? '');
  if (value === null) return model('null', (other) => other === null) ?? 'null';
  return spellSwitch(!!value, model('switch', (other) => typeof other === 'boolean') ?? 'true');
}

const SWITCHES = [
  ['false', 'true'],
  ['no', 'yes'],
  ['off', 'on'],
];

function spellSwitch(value: boolean, like: string): string {
  const word = SWITCHES.find((pair) => pair.includes(like.toLowerCase()))![Number(value)]!;
  if (like === like.toLowerCase()) return word;
  return like === like.toUpperCase() ? word.toUpperCase() : word[0]!.toUpperCase() + word.slice(1);
}

function spellString(text: string, old: string, entry: Entry): string {
  if (quoteOf(old)) return quoted(text, quoteOf(old));
  // Double quotes would fill it with escapes, which only an owner who has such texts will want.
  const spell = (quote: Quote): string =>
    quoted(text, /[\\"]/.test(text) ? (quoteFor(entry, text, AROUND_ESCAPES) ?? "'") : quote);
  const inFlow = entry.parent.bracketed;
  // Quotes would make a string of whatever is filled in.
  const wasBare = startsWithPlaceholder(old) || (inFlow && old.includes('{{'));
  if (wasBare && withoutPlaceholders(text) !== text && staysPlain(text, inFlow)) return text;
  if (!isPlainString(text, inFlow)) return spell(quoteFor(entry, text, WHERE_NEEDED) ?? usualQuote(entry.parent.file));
  const wasPlain = staysPlain(old, inFlow) && plainValue(old, dialectAt(entry)) === old;
  const quote = wasPlain ? '' : (quoteOfAllItems(entry) ?? quoteFor(entry, text, BY_CHOICE));
  return quote ? spell(quote) : text;
}

/** In `['3.8', '3.9', '3.10']` no item had a choice, and still a bare one would stand out. */
function quoteOfAllItems(entry: Entry): Quote | undefined {
  const quotes = isListItem(entry) ? neighbours(entry).map(({ value }) => quoteOf(value)) : [];
  return (quotes.length > 2 && quotes.every((quote) => quote === quotes[0]) && quotes[0]) || undefined;
}

const WHERE_NEEDED: QuoteQuestion<Quote> = {
  name: 'quotes where needed',
  opinionOf: ({ value }) => (quoteOf(value) ? { quote: quoteOf(value), text: value.slice(1, -1) } : undefined),
};

const AROUND_ESCAPES: QuoteQuestion<Quote> = {
  name: 'quotes around escapes',
  opinionOf: (other) => (/^'.*[\\"]|^".*\\[\\"]/.test(other.value) ? WHERE_NEEDED.opinionOf(other) : undefined),
};

/** For a string that could do with or without. */
const BY_CHOICE: QuoteQuestion<Quote> = {
  name: 'quotes by choice',
  opinionOf(other) {
    const opinion = WHERE_NEEDED.opinionOf(other) ?? { quote: '', text: other.value };
    const isText = other.kind === 'scalar' && other.layout === 'inline';
    return isText && isPlainString(opinion.text, other.parent.bracketed) ? opinion : undefined;
  },
};
