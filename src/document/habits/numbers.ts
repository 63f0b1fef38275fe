import { type Float, isFloat } from '../basics/values.js';
import type { Entry } from '../tree/nodes.js';
import { copied } from './vote.js';

export type Numeric = number | bigint | Float;

export const isNumeric = (value: unknown): value is Numeric =>
  typeof value === 'number' || typeof value === 'bigint' || isFloat(value);

export const isFloatText = (text: string): boolean =>
  /^[-+]?(?=[\d.])[\d_]*(?:\.[\d_]*(?:e[-+]?[\d_]+)?|e[-+]?[\d_]+)$/i.test(text);

/** How a format spells what is not a finite number. */
export interface NonFinite {
  infinity: string;
  nan: string;
}

/** Spells a number in the base, grouping and kind of the text `like`, as far as it allows. */
export function spellNumber(numeric: Numeric, like: string, words: NonFinite): string {
  const value = isFloat(numeric) ? numeric.value : numeric;
  if (typeof value === 'bigint') return spellInteger(value, like);
  if (Number.isNaN(value)) return words.nan;
  if (!Number.isFinite(value)) return (value < 0 ? '-' : '') + words.infinity;
  const isInteger = Number.isSafeInteger(value) && !isFloat(numeric) && !isFloatText(like);
  return isInteger ? spellInteger(BigInt(value), like) : spellFloat(value, isFloatText(like) ? like : '');
}

const RADIX: Record<string, number> = { x: 16, o: 8, b: 2 };

function spellInteger(value: bigint, like: string): string {
  const [, prefix = '', old = ''] = /^(0[xob])([\da-f_]+)$/i.exec(like) ?? /^[-+]?()(\d[\d_]*)$/.exec(like) ?? [];
  if (value < 0) return `-${spellInteger(-value, prefix ? '' : old)}`;
  let digits = value.toString(RADIX[prefix[1]?.toLowerCase() ?? ''] ?? 10);
  if (!/[a-f]/.test(old)) digits = digits.toUpperCase();
  // Zeros before a decimal make it octal to some readers, which 8 and 9 cannot be.
  if (/^0./.test(old) && (prefix || !/[89]/.test(digits)))
    digits = digits.padStart(old.replaceAll('_', '').length, '0');
  const group = /_([^_]+)$/.exec(old)?.[1]!.length;
  if (group) digits = digits.replace(new RegExp(`\\B(?=(?:.{${group}})+$)`, 'g'), '_');
  return (like.startsWith('+') ? '+' : '') + prefix + digits;
}

function spellFloat(value: number, like: string): string {
  const oldExponent = /e\+?/i.exec(like)?.[0];
  const text = oldExponent || Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value);
  const sign = Object.is(value, -0) ? '-' : '';
  const [mantissa = '', exponent] = text.split('e');
  const [whole = '', fraction = ''] = mantissa.split('.');
  const oldFraction = /\.(\d*)/.exec(like)?.[1];
  const places = oldFraction?.endsWith('0') ? oldFraction.length : oldExponent && !oldFraction ? 0 : 1;
  const decimals = fraction.padEnd(places, '0');
  const power =
    exponent && (oldExponent?.[0] ?? 'e') + (oldExponent?.length === 1 ? exponent.replace('+', '') : exponent);
  return sign + whole + (decimals && `.${decimals}`) + (power ?? '');
}

/** The text of a new number's like, if that is an integer in another base or in groups: `0xFF`, `1_000`. */
export const integerLike = (entry: Entry): string =>
  copied(entry, ({ value }) =>
    /^(?:0[xob][\da-fA-F]|[1-9]\d*_)[\da-fA-F_]*$/.test(value) ? value : /^\d/.test(value) ? '' : undefined,
  ) ?? '';
