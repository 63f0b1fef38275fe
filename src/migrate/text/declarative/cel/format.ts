/** Values as text: `string(x)`, and `"%s costs %.2f".format([name, price])` of CEL's strings extension. */
import { showDuration, showTimestamp } from './time.js';
import { Duration, Optional, Table, Timestamp, Type, Uint, type Value, compare, fail } from './values.js';

/** `toFixed` has no more. */
const MOST_DIGITS = 99;

export function format(template: string, values: Value[]): string {
  let used = 0;
  return template.replace(/%(?:\.(\d+))?(.?)/gs, (clause, digits: string | undefined, verb: string) => {
    if (clause === '%%') return '%';
    if (used === values.length) fail(`format() has no value for ${clause}`);
    const [value, precision] = [values[used++] as Value, Number(digits ?? 6)];
    const text =
      precision > MOST_DIGITS ? undefined : spell(verb, value instanceof Uint ? value.value : value, precision);
    return text ?? fail(`format() cannot write ${show(value)} as ${clause}`);
  });
}

export const hexOf = (bytes: Uint8Array): string =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');

function spell(verb: string, value: Value, precision: number): string | undefined {
  if (verb === 's') return show(value);
  if (verb === 'X') return spell('x', value, precision)?.toUpperCase();
  if (verb === 'b' && typeof value === 'boolean') return value ? '1' : '0';
  if (verb === 'x' && typeof value === 'string') return hexOf(new TextEncoder().encode(value));
  if (verb === 'x' && value instanceof Uint8Array) return hexOf(value);
  if (typeof value !== 'bigint' && typeof value !== 'number') return undefined;
  if (verb === 'd') return show(value);
  if (verb === 'f') return fixed(Number(value), precision);
  if (verb === 'e')
    return Number(value)
      .toExponential(precision)
      .replace(/e([-+])(\d)$/, 'e$10$2');
  const radix = { b: 2, o: 8, x: 16 }[verb];
  return radix && typeof value === 'bigint' ? value.toString(radix) : undefined;
}

/** Go rounds an exact half to the even digit, where `toFixed` rounds it up. Nor does it ever write an exponent. */
function fixed(value: number, precision: number): string {
  if (Number.isFinite(value) && Math.abs(value) >= 1e21) return `${BigInt(value)}${(0).toFixed(precision).slice(1)}`;
  const isHalfAboveEven = new RegExp(`[02468]\\.?50{${MOST_DIGITS - precision}}$`).test(value.toFixed(MOST_DIGITS + 1));
  return isHalfAboveEven ? value.toFixed(precision + 1).replace(/\.?5$/, '') : value.toFixed(precision);
}

export function show(value: Value): string {
  if (Array.isArray(value)) return `[${value.map(show).join(', ')}]`;
  if (value instanceof Table) {
    const entries = [...value.entries()].map(([key, child]) => [show(key), show(child)] as const);
    return `{${entries
      .sort(([a], [b]) => compare(a, b))
      .map((entry) => entry.join(': '))
      .join(', ')}}`;
  }
  if (value instanceof Timestamp) return showTimestamp(value);
  if (value instanceof Duration) return showDuration(value);
  if (value instanceof Uint8Array) return textOf(value);
  if (value instanceof Type) return value.name;
  if (value instanceof Optional) return fail('an optional value has no text; add .orValue(…)');
  return Object.is(value, -0) ? '-0' : String(value instanceof Uint ? value.value : value);
}

function textOf(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return fail('the bytes are not UTF-8');
  }
}
