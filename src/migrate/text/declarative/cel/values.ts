/** CEL's values. An `int` is a bigint and a `double` a number; strings, booleans, null, lists and bytes are JavaScript's. */
import { TYPE_NAMES, type TypeName } from './signatures.js';

/** What CEL calls an error. It is a value of sorts, since `false && error` is false. */
export class EvaluationError extends Error {}

export function fail(reason: string): never {
  throw new EvaluationError(reason);
}

export const int64 = (value: bigint): bigint => (BigInt.asIntN(64, value) === value ? value : fail('integer overflow'));

export class Uint {
  readonly type = 'uint';

  constructor(readonly value: bigint) {
    if (BigInt.asUintN(64, value) !== value) fail('unsigned integer overflow');
  }
}

export const SECOND = 1_000_000_000n;
export const MILLISECOND = 1_000_000n;

/** `value` is in nanoseconds. */
export class Duration {
  readonly type = 'duration';

  constructor(readonly value: bigint) {
    if (BigInt.asIntN(64, value) !== value) fail('a duration is at most about 292 years');
  }
}

/** `value` is in nanoseconds since 1970. */
export class Timestamp {
  readonly type = 'timestamp';

  constructor(readonly value: bigint) {
    if (value < -62_135_596_800n * SECOND || value >= 253_402_300_800n * SECOND)
      fail('a timestamp is in the years 1 to 9999');
  }
}

export class Type {
  readonly type = 'type';

  constructor(readonly value: TypeName) {}

  /** As an expression spells it. */
  get name(): string {
    return Object.keys(TYPE_NAMES).find((name) => TYPE_NAMES[name] === this.value)!;
  }
}

export class Optional {
  readonly type = 'optional_type';

  constructor(readonly value?: Value) {}
}

/** A map, in which `1`, `1u` and `1.0` find the same entry. */
export class Table {
  readonly type = 'map';
  private readonly byKey = new Map<unknown, [Value, Value]>();

  constructor(entries: Iterable<readonly [Value, Value]> = []) {
    for (const [key, value] of entries) this.add(key, value);
  }

  get size(): number {
    return this.byKey.size;
  }

  entries(): Iterable<[Value, Value]> {
    return this.byKey.values();
  }

  get(key: Value): Value | undefined {
    return this.byKey.get(wholeNumberIn(key) ?? key)?.[1];
  }

  add(key: Value, value: Value): void {
    if (!['string', 'int', 'uint', 'bool'].includes(typeOf(key))) fail('a key is a string, an integer or a boolean');
    const plain = wholeNumberIn(key) ?? (key as string | boolean);
    if (this.byKey.has(plain)) fail(`the key "${plain}" is given twice`);
    this.byKey.set(plain, [key, value]);
  }
}

export type Value =
  | (bigint | number | string | boolean | null | Uint8Array | Value[])
  | (Uint | Duration | Timestamp | Type | Optional | Table);

export function typeOf(value: Value): TypeName {
  if (typeof value === 'string') return 'string';
  if (typeof value !== 'object')
    return typeof value === 'bigint' ? 'int' : typeof value === 'number' ? 'double' : 'bool';
  if (value === null) return 'null_type';
  return Array.isArray(value) ? 'list' : value instanceof Uint8Array ? 'bytes' : value.type;
}

function numberIn(value: Value): bigint | number | undefined {
  if (value instanceof Uint) return value.value;
  return typeof value === 'bigint' || typeof value === 'number' ? value : undefined;
}

export function wholeNumberIn(value: Value): bigint | undefined {
  const number = numberIn(value);
  return typeof number === 'bigint' || Number.isInteger(number) ? BigInt(number!) : undefined;
}

/** Numbers are equal across their types. Other values of different types are not equal, and that is no error. */
export function equal(a: Value, b: Value): boolean {
  if (numberIn(a) !== undefined && numberIn(b) !== undefined) return compare(a, b) === 0;
  if (typeof a !== 'object' || a === null || typeOf(a) !== typeOf(b)) return a === b;
  if (a instanceof Uint8Array) return compare(a, b) === 0;
  const isSame = (one?: Value, other?: Value): boolean =>
    one === undefined || other === undefined ? one === other : equal(one, other);
  if (Array.isArray(a))
    return a.length === (b as Value[]).length && a.every((item, index) => isSame(item, (b as Value[])[index]));
  if (a instanceof Table)
    return (
      a.size === (b as Table).size && [...a.entries()].every(([key, value]) => isSame(value, (b as Table).get(key)))
    );
  return isSame(a.value, (b as Optional).value);
}

/** Below zero if `a` comes first, and NaN if either is NaN. Both are numbers, or of one type that has an order. */
export function compare(a: Value, b: Value): number {
  if (typeof a === 'string' || a instanceof Uint8Array) {
    const other = b as typeof a;
    let at = 0;
    while (at < a.length && a[at] === other[at]) at++;
    // By code points: JavaScript would put an emoji before U+FFFD.
    const unit = (one: typeof a): number => (typeof one === 'string' ? one.codePointAt(at) : one[at]) ?? -1;
    return unit(a) - unit(other);
  }
  const plain = [a, b].map((one) => (typeof one === 'object' ? (one as Uint).value : one)) as (bigint | number)[];
  const [x, y] = (plain.some((one) => typeof one === 'number') ? plain.map(Number) : plain) as [number, number];
  return x < y ? -1 : x > y ? 1 : x === y ? 0 : NaN;
}
