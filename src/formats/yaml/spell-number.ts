/** Numbers, spelled so that a file which YAML 1.1 and 1.2 read alike stays one. */
import { equal, isFloat, narrowInteger } from '../../document/basics/values.js';
import { type Numeric, isFloatText, isNumeric, spellNumber } from '../../document/habits/numbers.js';
import type { YamlDialect } from './dialect.js';
import { plainValue } from './scalars.js';

const WORDS = { infinity: '.inf', nan: '.nan' };

const isReadAlike = (text: string): boolean => equal(plainValue(text, '1.1'), plainValue(text, '1.2'));

export function spellYamlNumber(numeric: Numeric, old: string, dialect: YamlDialect): string {
  const like = isNumeric(plainValue(old, dialect)) ? old : '';
  const value = isFloat(numeric) ? numeric.value : typeof numeric === 'bigint' ? narrowInteger(numeric) : numeric;
  const isWhole = !isFloat(numeric) && (typeof value === 'bigint' || Number.isSafeInteger(value));
  const text =
    (dialect === '1.1' && isWhole ? inOldBase(BigInt(value), like) : undefined) ?? spellNumber(numeric, like, WORDS);
  if (equal(plainValue(text, dialect), value) && (isReadAlike(text) || !isReadAlike(like))) return text;
  // YAML 1.1 wants a point and a sign with an exponent, and no zero before a decimal.
  return spellNumber(numeric, isFloatText(text) ? (/e/i.test(text) ? '1.0e+0' : '1.0') : '', WORDS);
}

/** In base 8 or 60, if `like` is. */
function inOldBase(value: bigint, like: string): string | undefined {
  if (value < 0) return undefined;
  if (/^0[0-7_]+$/.test(like)) return `0${value.toString(8)}`.padStart(like.replaceAll('_', '').length, '0');
  if (!/^\d[\d_]*:[\d:]+$/.test(like) || value < 60) return undefined;
  let [rest, text] = [value, ''];
  for (let places = like.split(':').length; places > 1 && rest >= 60; places--, rest /= 60n)
    text = `:${String(rest % 60n).padStart(2, '0')}${text}`;
  return rest + text;
}
