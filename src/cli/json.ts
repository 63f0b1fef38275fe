import { entriesOf, isFloat, isList, isMap } from '../document/basics/values.js';

/** A number as its file spells it, where that is also JSON. */
export class Decimal {
  constructor(private readonly text: string) {}

  toString(): string {
    return this.text;
  }
}

/** A scalar as a shell wants it: with no quotes. */
export function scalarText(value: unknown): string {
  if (value instanceof Date) return value.toISOString().replace('.000', '');
  if (isFloat(value)) return String(value.value).replace(/^-?\d+$/, '$&.0');
  return String(value);
}

/** Like `JSON.stringify`, but big integers keep their digits, and an infinity is a string instead of null. */
export function toJson(value: unknown, indent = ''): string {
  if (!isList(value) && !isMap(value)) {
    const isBare =
      ['boolean', 'bigint'].includes(typeof value) ||
      Number.isFinite(value) ||
      isFloat(value) ||
      value instanceof Decimal;
    return isBare || value === null ? scalarText(value) : JSON.stringify(scalarText(value));
  }
  const inner = `${indent}  `;
  const lines = entriesOf(value)
    .filter(([, child]) => child !== undefined)
    .map(([key, child]) => `${inner}${isList(value) ? '' : `${JSON.stringify(key)}: `}${toJson(child, inner)}`);
  const [open, close] = isList(value) ? '[]' : '{}';
  return lines.length ? `${open}\n${lines.join(',\n')}\n${indent}${close}` : `${open}${close}`;
}
