/** A config's values as CEL's, and back. */
import { EmendError } from '../../../../document/basics/errors.js';
import {
  type DataMap,
  childOf,
  entriesOf,
  float,
  isFloat,
  isList,
  kindOf,
  put,
} from '../../../../document/basics/values.js';
import { nounFor } from './explain.js';
import { show } from './format.js';
import { MILLISECOND, Optional, Table, Timestamp, Uint, type Value, typeOf } from './values.js';

/** CEL has no timestamp for a TOML date or time with no offset, nor outside the years 1 to 9999. */
const isText = (date: Date): boolean =>
  !/T.*[Z+-]/i.test(date.toISOString()) || date.getUTCFullYear() < 1 || date.getUTCFullYear() > 9999;

/** Remembers what it converted, so that what an expression only passes on comes back as it was. */
export class Converter {
  private readonly drafts = new Map<Value, unknown>();
  /** By their text or their time in CEL. Each keeps its kind and its offset. */
  private readonly dates = new Map<string | bigint, Date>();

  /** `outer` has converted more of the values that the same expression sees. */
  constructor(private readonly outer?: Converter) {}

  /**
   * `value` has its whole floats wrapped by `float`. `draft` is the same data as `doc.update` hands it out: where
   * its lists and maps come back, the matcher knows where they came from.
   */
  toCel(value: unknown, draft?: unknown): Value {
    if (kindOf(value) !== 'scalar') {
      const entries = entriesOf(value).map(([key, child]) => [key, this.toCel(child, childOf(draft, key))] as const);
      const collection = isList(value) ? entries.map(([, item]) => item) : new Table(entries);
      if (draft) this.drafts.set(collection, draft);
      return collection;
    }
    if (value instanceof Date) {
      const plain = isText(value) ? value.toISOString().replace('.000', '') : BigInt(value.getTime()) * MILLISECOND;
      this.dates.set(plain, value);
      return typeof plain === 'string' ? plain : new Timestamp(plain);
    }
    if (isFloat(value)) return value.value;
    return Number.isSafeInteger(value) ? BigInt(value as number) : (value as Value);
  }

  /** Throws `TYPE_MISMATCH` for what no config can hold. */
  fromCel(value: Value): unknown {
    if (this.drafts.has(value)) return this.drafts.get(value);
    if (Array.isArray(value)) return value.map((item) => this.fromCel(item));
    if (value instanceof Table) {
      const map: DataMap = {};
      for (const [key, child] of value.entries()) {
        if (Object.hasOwn(map, show(key))) refuse(`the key "${show(key)}" is given twice`);
        put(map, show(key), this.fromCel(child));
      }
      return map;
    }
    if (typeof value === 'string') return this.dateFor(value) ?? value;
    if (typeof value === 'number') return float(value);
    if (typeof value !== 'object' || value === null) return value;
    if (value instanceof Uint) return value.value;
    if (value instanceof Optional)
      return value.value === undefined
        ? refuse('an optional has no value; add .orValue(…)')
        : this.fromCel(value.value);
    if (value instanceof Timestamp && value.value % MILLISECOND === 0n)
      return this.dateFor(value.value) ?? new Date(Number(value.value / MILLISECOND));
    const noun = value instanceof Timestamp ? 'a timestamp finer than a millisecond' : nounFor(typeOf(value));
    return refuse(`a config cannot hold ${noun}; convert it with string()`);
  }

  private dateFor(plain: string | bigint): Date | undefined {
    return this.dates.get(plain) ?? this.outer?.dateFor(plain);
  }
}

function refuse(reason: string): never {
  throw new EmendError('TYPE_MISMATCH', reason);
}
