/** Renames that also change what a value means, so that an owner's value must change with the name. */
import { equal, isList } from '../basics/values.js';
import { wordsOf } from '../matching/old-index.js';
import type { Setting } from './setting.js';

export type Conversion =
  | { kind: 'list' }
  /** In a format of lines, `words` are the file's own for the two states, such as `yes` and `no`. */
  | { kind: 'opposite'; words?: readonly [on: string, off: string] | undefined }
  | { kind: 'unit'; factor: number; isText: boolean };

/** The words of a key, less their endings. */
export const nameWords = (key: string | number): string[] =>
  wordsOf(key).flatMap((word) => word.replace(/(?<=\p{L}{3})(?:ed|e?s|e)$/u, '') || []);

export const NEGATIONS = new Set(
  ['no', 'not', 'disable', 'hide', 'skip', 'ignore', 'without', 'deny', 'off'].flatMap(nameWords),
);

export const SWITCH_WORDS = [
  ['true', 'false'],
  ['yes', 'no'],
  ['on', 'off'],
  ['1', '0'],
] as const;

/** The size of each unit that a key may end in. */
const UNITS: readonly Readonly<Record<string, number>>[] = [
  {
    ms: 1,
    millis: 1,
    milliseconds: 1,
    s: 1e3,
    sec: 1e3,
    secs: 1e3,
    seconds: 1e3,
    minutes: 6e4,
    hours: 36e5,
    days: 864e5,
  },
  { bytes: 1, kb: 1024, kib: 1024, mb: 1024 ** 2, mib: 1024 ** 2, gb: 1024 ** 3, gib: 1024 ** 3 },
];

const textOf = ({ editor, value }: Setting): string | undefined =>
  editor.file.syntax.file.grammar.valuesAreText && typeof value === 'string' ? value : undefined;

export function conversionOf(old: Setting, next: Setting): Conversion | undefined {
  if (isList(next.value) && old.value !== undefined && equal([old.value], next.value)) return { kind: 'list' };
  return opposite(old, next) ?? smallerUnit(old, next);
}

/** `disable_tls: false` to `tls: true`. */
function opposite(old: Setting, next: Setting): Conversion | undefined {
  const texts = [textOf(old), textOf(next)].map((text) => text?.toLowerCase());
  const words = SWITCH_WORDS.find((pair) => pair.every((word) => texts.includes(word)));
  const isNegated = ({ key }: Setting): boolean => nameWords(key).some((word) => NEGATIONS.has(word));
  const isFlipped = words ?? (typeof old.value === 'boolean' && next.value === !old.value);
  return isFlipped && isNegated(old) !== isNegated(next) ? { kind: 'opposite', words } : undefined;
}

/** `timeout: 30` to `timeout_ms: 30000`. */
function smallerUnit(old: Setting, next: Setting): Conversion | undefined {
  const [a, b] = [old, next].map((one) => (/^\d+$/.test(textOf(one) ?? '') ? Number(one.value) : one.value));
  if (typeof a !== 'number' || typeof b !== 'number' || !a || old.key === next.key) return undefined;
  const unit = wordsOf(next.key).at(-1)!;
  const sizes = UNITS.find((one) => Object.hasOwn(one, unit));
  const factor = b / a;
  return factor > 1 && sizes && Object.values(sizes).includes(sizes[unit]! * factor)
    ? { kind: 'unit', factor, isText: typeof old.value === 'string' }
    : undefined;
}
