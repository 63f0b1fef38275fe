/** Chooses how a scalar is spelled: like the one that it replaces, or like its neighbours. */
import { equal, isFloat, narrowInteger } from '../../document/basics/values.js';
import { blockStep } from '../../document/habits/indentation.js';
import { isNumeric, spellNumber } from '../../document/habits/numbers.js';
import { vote, voteNear } from '../../document/habits/vote.js';
import { type Entry, isRoot } from '../../document/tree/nodes.js';
import { isBlockScalar, spellBlock } from './block-scalars.js';
import { anchorIn, tagIn } from './props.js';
import { plainValue, taggedValue } from './scalars.js';
import { setAnchor, setInline, setTag } from './shape.js';
import { type Quote, isPlainString, isPlainText, quoteOf, quoted, usualQuote } from './spell.js';

/** YAML 1.2 has no dates: they are written as YAML 1.1's timestamps, and read as text. */
export const dateText = (date: Date): string => date.toISOString().replace('.000', '');

export function writeScalar(entry: Entry, value: unknown, like: Entry): void {
  const tag = tagIn(like.props);
  if (like !== entry && anchorIn(like.props)) setAnchor(entry, anchorIn(like.props));
  if (typeof value !== 'string') {
    const text = spellOther(value, like.value, entry);
    const data = isFloat(value) ? value.value : typeof value === 'bigint' ? narrowInteger(value) : value;
    setTag(entry, tag && equal(taggedValue(text, tag), value instanceof Date ? text : data) ? tag : undefined);
    return setInline(entry, text);
  }

  const mayBeBlock =
    !entry.parent.bracketed && !isRoot(entry) && (isBlockScalar(like) || (/.\n/s.test(value) && !quoteOf(like.value)));
  const block = mayBeBlock ? spellBlock(value, entry, like, blockStep(entry.parent.file).length) : undefined;
  const text =
    block?.header ??
    (like !== entry && like.value === value && isPlainText(value, entry.parent.bracketed)
      ? value
      : spellString(value, like.value, entry));
  setTag(
    entry,
    tag && !/^!!(?:map|seq|set|omap|pairs|int|float|bool|null)$/.test(tag) && taggedValue(value, tag) === value
      ? tag
      : undefined,
  );
  setInline(entry, text, block?.body);
}

function spellOther(value: unknown, old: string, entry: Entry): string {
  const was = plainValue(old);
  if (isNumeric(value)) return spellNumber(value, isNumeric(was) ? old : '', { infinity: '.inf', nan: '.nan' });
  if (value instanceof Date) return dateText(value);
  if (value === null)
    return voteNear(entry, ({ value: text }) => (text && plainValue(text) === null ? text : undefined)) ?? 'null';
  const model =
    typeof was === 'boolean'
      ? old
      : voteNear(entry, ({ value: text }) => (/^(?:true|false)$/i.test(text) ? text : undefined));
  const word = value ? 'true' : 'false';
  return /^[A-Z]+$/.test(model ?? '')
    ? word.toUpperCase()
    : /^[A-Z]/.test(model ?? '')
      ? word[0]!.toUpperCase() + word.slice(1)
      : word;
}

function spellString(text: string, old: string, entry: Entry): string {
  if (quoteOf(old)) return quoted(text, quoteOf(old));
  // Nobody picks double quotes for text that they would fill with escapes.
  const spell = (quote: Quote): string => quoted(text, /[\\"]/.test(text) ? "'" : quote);
  const inFlow = entry.parent.bracketed;
  if (!isPlainString(text, inFlow))
    return spell(voteNear(entry, ({ value }) => quoteOf(value) || undefined) ?? usualQuote(entry.parent.file));
  const wasPlain = isPlainText(old, inFlow) && plainValue(old) === old;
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
