/** smol-toml leaves dates to `Date`, which rolls February 30 over into March and makes sense of worse. */
import { errorAt } from '../../document/basics/errors.js';
import type { ParseOptions } from '../../document/basics/types.js';
import { STRING } from './tokens.js';

const TIME = String.raw`\d\d:\d\d(?::\d\d(?:\.\d+)?)?`;
const DATE_TIME = new RegExp(String.raw`^(?:(\d{4}-\d\d-(\d\d))(?:[T ]${TIME}(?:Z|[-+]\d\d:\d\d)?)?|${TIME})$`, 'i');
const TOKEN = new RegExp(String.raw`${STRING}|#[^\n]*|[=,[\]{}]|[^\s=,[\]{}#"']+(?: \d[^\s=,[\]{}#"']*)?`, 'g');

/** Where smol-toml tries a date or a time. */
const CANDIDATE = /:(?<=[=[,\s]\d\d:)|-(?<=\d{4}-)[^]{2}-/;

function isDateTime(text: string): boolean {
  const [matched, date, day] = DATE_TIME.exec(text) ?? [];
  return !!matched && (!date || new Date(date).getUTCDate() === Number(day));
}

export function checkDates(text: string, { file }: ParseOptions): void {
  if (!CANDIDATE.test(text)) return;
  const brackets: string[] = [];
  let isValue = false;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (token[0] === '#') continue;
    if (isValue && /^[^"'e]+[-:]/i.test(token) && !isDateTime(token)) {
      throw errorAt('PARSE_ERROR', `Invalid TOML: ${token} is not a date or time`, text, index, file);
    }
    if (isValue && (token === '[' || token === '{')) brackets.push(token);
    else if (token === ']' || token === '}') brackets.pop();
    isValue = token === '=' || ((token === '[' || token === ',') && brackets.at(-1) === '[');
  }
}
