/** The functions that are named for the type that they give. */
import { show } from './format.js';
import { parseDuration, parseTimestamp, wholeUnits } from './time.js';
import { type Duration, SECOND, Timestamp, Type, Uint, type Value, fail, int64, typeOf } from './values.js';

type Numeric = bigint | Uint | number | string;

export const CONVERSIONS = {
  dyn: (value: Value) => value,
  type: (value: Value) => new Type(typeOf(value)),
  int(value: Numeric | Timestamp) {
    if (value instanceof Timestamp) return wholeUnits(value, SECOND);
    // The range of floats is open at both ends, as its last one stands for many integers.
    return value === -(2 ** 63) ? fail('integer overflow') : int64(wholeNumber(value, /^[-+]?\d+$/, 'an integer'));
  },
  uint: (value: Numeric) =>
    typeof value === 'number' && value < 0
      ? fail('unsigned integer overflow')
      : new Uint(wholeNumber(value, /^\d+$/, 'an unsigned integer')),
  double: (value: Numeric) =>
    typeof value === 'string' ? parseDouble(value) : Number(value instanceof Uint ? value.value : value),
  string: (value: Value) => (value === Infinity ? '+Inf' : value === -Infinity ? '-Inf' : show(value)),
  bytes: (value: string | Uint8Array) => (typeof value === 'string' ? new TextEncoder().encode(value) : value),
  bool(value: boolean | string) {
    if (typeof value === 'boolean') return value;
    if (['1', 't', 'T', 'true', 'TRUE', 'True'].includes(value)) return true;
    return ['0', 'f', 'F', 'false', 'FALSE', 'False'].includes(value) ? false : isNot(value, 'a boolean');
  },
  timestamp: (value: Timestamp | string | bigint) =>
    typeof value === 'string'
      ? parseTimestamp(value)
      : typeof value === 'bigint'
        ? new Timestamp(value * SECOND)
        : value,
  duration: (value: Duration | string) => (typeof value === 'string' ? parseDuration(value) : value),
};

const isNot = (text: string, noun: string): never => fail(`${JSON.stringify(text)} is not ${noun}`);

function wholeNumber(value: Numeric, spelling: RegExp, noun: string): bigint {
  if (typeof value === 'string') return spelling.test(value) ? BigInt(value) : isNot(value, noun);
  if (typeof value === 'number') return Number.isFinite(value) ? BigInt(Math.trunc(value)) : fail('integer overflow');
  return value instanceof Uint ? value.value : value;
}

function parseDouble(text: string): number {
  if (/^nan$/i.test(text)) return NaN;
  if (/^[-+]?inf(?:inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  const isDecimal = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i.test(text);
  return isDecimal && Number.isFinite(Number(text)) ? Number(text) : isNot(text, 'a float');
}
