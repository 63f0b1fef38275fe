/** `"%s costs %.2f".format([name, price])`, as CEL's strings extension has it. */
import { Duration, UnsignedInt } from '@marcbachmann/cel-js/evaluator';
import { isList, isMap } from '../../../../document/basics/values.js';

export function format(template: string, values: unknown[]): string {
  const left = [...values];
  return template.replace(/%(?:\.(\d+))?(.?)/gs, (clause, precision: string | undefined, verb: string) => {
    if (clause === '%%') return '%';
    if (!left.length) throw new Error(`format() has no value for ${clause}`);
    const value = left.shift();
    const text = spell(verb, value instanceof UnsignedInt ? value.valueOf() : value, Number(precision ?? 6));
    if (text === undefined) throw new Error(`format() cannot write ${show(value)} as ${clause}`);
    return text;
  });
}

function spell(verb: string, value: unknown, precision: number): string | undefined {
  if (verb === 's') return show(value);
  if (verb === 'X') return spell('x', value, precision)?.toUpperCase();
  if (verb === 'b' && typeof value === 'boolean') return value ? '1' : '0';
  if (verb === 'x' && typeof value === 'string') return spell(verb, new TextEncoder().encode(value), precision);
  if (verb === 'x' && value instanceof Uint8Array)
    return Array.from(value, (byte) => byte.toString(16).padStart(2, '0')).join('');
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

/** Go rounds an exact half to the even digit, where `toFixed` rounds it up. */
function fixed(value: number, precision: number): string {
  const isHalfAboveEven = new RegExp(`[02468]\\.?50{${99 - precision}}$`).test(value.toFixed(100));
  return isHalfAboveEven ? value.toFixed(precision + 1).replace(/\.?5$/, '') : value.toFixed(precision);
}

export function show(value: unknown): string {
  if (isList(value)) return `[${value.map(show).join(', ')}]`;
  if (value instanceof Map || isMap(value)) {
    const entries = value instanceof Map ? [...(value as Map<string, unknown>)] : Object.entries(value);
    const sorted = entries.sort(([a], [b]) => (a < b ? -1 : 1));
    return `{${sorted.map(([key, child]) => `${key}: ${show(child)}`).join(', ')}}`;
  }
  if (value instanceof Date) return value.toISOString().replace(/\.?0+Z$/, 'Z');
  if (value instanceof Uint8Array) return new TextDecoder().decode(value);
  return value instanceof Duration ? value.toString() : String(value);
}
