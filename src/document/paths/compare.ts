/** How a filter compares: scalars as text, so that 1, 1.0 and "1" are alike. */
import { kindOf } from '../basics/values.js';

export type Operator = '=' | '!=' | '^=' | '$=' | '*=';
export type Test = (value: unknown, spelling?: string) => boolean;

export const printed = (value: unknown): string =>
  value instanceof Date ? value.toISOString().replace('.000', '') : String(value);

/** The texts that a scalar goes by. `3.10` is a version as often as a number, and so is not `3.1`. */
function textsOf(value: unknown, spelling: string | undefined): string[] {
  if (value === undefined || kindOf(value) !== 'scalar') return [];
  if (!spelling) return [printed(value)];
  return /^\d+\.\d*[1-9]0+$/.test(spelling) ? [spelling] : [spelling, printed(value)];
}

export function comparison(operator: Operator, wanted: string): Test {
  if (operator === '!=') return (value, spelling) => !textsOf(value, spelling).includes(wanted);
  const fits = {
    '=': (text: string) => text === wanted,
    '^=': (text: string) => text.startsWith(wanted),
    '$=': (text: string) => text.endsWith(wanted),
    '*=': (text: string) => text.includes(wanted),
  }[operator];
  return (value, spelling) => textsOf(value, spelling).some(fits);
}
