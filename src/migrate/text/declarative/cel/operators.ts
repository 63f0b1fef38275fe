/** The operators, and `size`. Their operands have passed the table of signatures. */
import { Duration, Table, Timestamp, Uint, type Value, compare, equal, fail, int64 } from './values.js';

type Whole = bigint | Uint | Duration | Timestamp;

/** `whole` works on integers and on times, and its result is checked against the range of its type. */
const arithmetic =
  (whole: (a: bigint, b: bigint) => bigint, float: (a: number, b: number) => number) =>
  (a: Value, b: Value): Value => {
    if (typeof a === 'number') return float(a, b as number);
    const result = whole(
      ...(([a, b] as Whole[]).map((one) => (typeof one === 'bigint' ? one : one.value)) as [bigint, bigint]),
    );
    if (typeof a === 'bigint') return int64(result);
    if (a instanceof Uint) return new Uint(result);
    return a instanceof Timestamp === b instanceof Timestamp ? new Duration(result) : new Timestamp(result);
  };

const sum = arithmetic(
  (a, b) => a + b,
  (a, b) => a + b,
);
const difference = arithmetic(
  (a, b) => a - b,
  (a, b) => a - b,
);
const quotient = (a: bigint, b: bigint): bigint => (b ? a / b : fail('division by zero'));

function plus(a: Value, b: Value): Value {
  if (typeof a === 'string') return a + (b as string);
  if (Array.isArray(a)) return [...a, ...(b as Value[])];
  if (!(a instanceof Uint8Array)) return sum(a, b);
  const bytes = new Uint8Array(a.length + (b as Uint8Array).length);
  bytes.set(a);
  bytes.set(b as Uint8Array, a.length);
  return bytes;
}

function minus(a: Value, b?: Value): Value {
  if (b !== undefined) return difference(a, b);
  return typeof a === 'number' ? -a : int64(-(a as bigint));
}

function size(value: string | Uint8Array | Value[] | Table): bigint {
  if (typeof value !== 'string') return BigInt(value instanceof Table ? value.size : value.length);
  return BigInt(value.replace(/[\u{10000}-\u{10ffff}]/gu, '.').length);
}

export const OPERATORS = {
  '+': plus,
  '-': minus,
  '*': arithmetic(
    (a, b) => a * b,
    (a, b) => a * b,
  ),
  '/': arithmetic(quotient, (a, b) => a / b),
  '%': arithmetic(
    (a, b) => (b ? a % b : fail('modulo by zero')),
    (a, b) => a % b,
  ),
  '!': (a: boolean) => !a,
  '==': equal,
  '!=': (a: Value, b: Value) => !equal(a, b),
  '<': (a: Value, b: Value) => compare(a, b) < 0,
  '<=': (a: Value, b: Value) => compare(a, b) <= 0,
  '>': (a: Value, b: Value) => compare(a, b) > 0,
  '>=': (a: Value, b: Value) => compare(a, b) >= 0,
  in: (item: Value, all: Value[] | Table) =>
    all instanceof Table ? all.get(item) !== undefined : all.some((one) => equal(item, one)),
  size,
  '.size': size,
};
