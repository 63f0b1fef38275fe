import { STRING } from './tokens.js';

const hasControls = (text: string): boolean => /(?![\t\u0080-\u009f])\p{Cc}/u.test(text);

/** JSON's escapes are all TOML 1.0's. */
export const basicString = (text: string): string => JSON.stringify(text).replaceAll('\x7f', '\\u007f');

export const fitsLiteral = (text: string): boolean => !text.includes("'") && !hasControls(text);

/** The longest text with line breaks that reads well on one line. */
const SHORT_TEXT = 60;

/** `like` is the start of the string to look like; one that spans lines is written only where `eol` is given. */
export function spellString(text: string, like: string, eol: string | undefined): string {
  const isLiteral = like.startsWith("'");
  const wasMultiline = /^(?:"""|''')/.test(like);
  if (!eol || !(wasMultiline || /.\n./s.test(text)))
    return isLiteral && fitsLiteral(text) ? `'${text}'` : basicString(text);

  const lines = text.split('\n');
  // Some readers keep a CRLF within a string and others make it LF. An escape means the same to all.
  const escapesBreaks = eol !== '\n' && lines.length > 1;
  if (escapesBreaks && !wasMultiline && text.length <= SHORT_TEXT) return basicString(text);
  const opensOwnLine = text.startsWith('\n') || (wasMultiline ? /^...\r?\n/.test(like) && text.includes('\n') : true);
  const start = opensOwnLine ? eol : '';
  if (isLiteral && !escapesBreaks && !/'''|'$/.test(text) && !lines.some(hasControls))
    return `'''${start}${lines.join(eol)}'''`;
  const escape = (line: string): string =>
    basicString(line)
      .slice(1, -1)
      .replace(/\\(.)/g, (all, char: string) => (char === '"' ? char : char === 't' ? '\t' : all));
  const body = lines
    .map(escape)
    .join('\n')
    .replace(/"(?=""|$)/g, '\\"')
    // The backslash that ends a line swallows the next one's indentation, so that comes before it.
    .replace(/\n([ \t]*)/g, (_, indent: string) => (escapesBreaks ? `\\n${indent}\\${eol}` : eol + indent));
  return `"""${start}${body}"""`;
}

export function spellDate(date: Date, like: string): string {
  const text = date.toISOString().replace('.000', '');
  return /^\d{4}-\d\d-\d\d \d/.test(like) ? text.replace('T', ' ') : text;
}

/** Whether valid TOML text uses anything that came with version 1.1. */
export function usesVersion11(text: string): boolean {
  const open: string[] = [];
  const tokens = new RegExp(String.raw`${STRING}|#[^\r\n]*|,\s*\}|[[\]{}\n]|(?<![-+:\d])\d\d:\d\d(?!:)`, 'g');
  for (const [token] of text.matchAll(tokens)) {
    if (token === '[' || token === '{') open.push(token);
    else if (token === ']' || token === '}') open.pop();
    else if (token === '\n' ? open.at(-1) === '{' : /^[,\d]|^"(?:[^\\]|\\[^ex])*\\[ex]/.test(token)) return true;
  }
  return false;
}
