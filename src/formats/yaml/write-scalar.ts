/** Chooses how a scalar is spelled: like the one that it replaces, or like its neighbours. */
import { equal } from '../../document/basics/values.js';
import { blockStep } from '../../document/habits/indentation.js';
import { isNumeric } from '../../document/habits/numbers.js';
import { vote, voteNear } from '../../document/habits/vote.js';
import { type Entry, isRoot } from '../../document/tree/nodes.js';
import { isBlockScalar, spellBlock } from './block-scalars.js';
import { type YamlDialect, dialectOf } from './dialect.js';
import { startsWithPlaceholder, withoutPlaceholders } from './mask.js';
import { spellYamlNumber } from './spell-number.js';
import { anchorIn, tagIn } from './props.js';
import { coreType, plainValue, taggedValue } from './scalars.js';
import { setAnchor, setInline, setTag } from './shape.js';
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
  if (like !== entry && anchorIn(like.props)) setAnchor(entry, anchorIn(like.props));
  if (typeof value !== 'string') {
    // To the other dialect, a number's zeros say something else.
    const text = spellOther(value, dialectAt(like) === dialect ? like.value : '', entry);
    setTag(entry, tag && equal(taggedValue(text, tag, dialect), plainValue(text, dialect)) ? tag : undefined);
    return setInline(entry, text);
  }

  const mayBeBlock =
    !entry.parent.bracketed && !isRoot(entry) && (isBlockScalar(like) || (/.\n/s.test(value) && !quoteOf(like.value)));
  const block = mayBeBlock ? spellBlock(value, entry, like, blockStep(entry.parent.file).length) : undefined;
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

function suitsString(tag: string, text: string, dialect: YamlDialect): boolean {
  const type = coreType(tag) ?? '';
  if (type === 'timestamp') return dialect === '1.2' && !!readTimestamp(text);
  return !/^(?:map|seq|set|omap|pairs|int|float|bool|null)$/.test(type);
}

function spellOther(value: unknown, old: string, entry: Entry): string {
  const dialect = dialectAt(entry);
  const model = (isAlike: (other: unknown) => boolean): string | undefined => {
    const ifAlike = (text: string): string | undefined =>
      text && isAlike(plainValue(text, dialect)) ? text : undefined;
    return ifAlike(old) ?? voteNear(entry, (other) => ifAlike(other.value));
  };
  if (isNumeric(value)) return spellYamlNumber(value, old, dialect);
  if (value instanceof Date) return spellTimestamp(value, model((other) => other instanceof Date) ?? '');
  if (value === null) return model((other) => other === null) ?? 'null';
  return spellSwitch(!!value, model((other) => typeof other === 'boolean') ?? 'true');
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
  // Nobody picks double quotes for text that they would fill with escapes.
  const spell = (quote: Quote): string => quoted(text, /[\\"]/.test(text) ? "'" : quote);
  const inFlow = entry.parent.bracketed;
  // Quotes would make a string of whatever is filled in.
  const wasBare = startsWithPlaceholder(old) || (inFlow && old.includes('{{'));
  if (wasBare && withoutPlaceholders(text) !== text && staysPlain(text, inFlow)) return text;
  if (!isPlainString(text, inFlow))
    return spell(voteNear(entry, ({ value }) => quoteOf(value) || undefined) ?? usualQuote(entry.parent.file));
  const wasPlain = staysPlain(old, inFlow) && plainValue(old, dialectAt(entry)) === old;
  const quote = wasPlain
    ? ''
    : (voteNear(entry, chosenQuote) ?? (inFlow && quoteOf(entry.keys[0]!.text) ? vote(entry, chosenQuote) : ''));
  return quote ? spell(quote) : text;
}

/** The quotes of a string that could have done with or without. */
function chosenQuote({ kind, layout, value, parent }: Entry): Quote | undefined {
  const quote = quoteOf(value);
  const isFree =
    kind === 'scalar' && layout === 'inline' && isPlainString(quote ? value.slice(1, -1) : value, parent.bracketed);
  return isFree && !(quote === '"' && value.includes('\\')) ? quote : undefined;
}
