/** The words of the Common Expression Language (https://cel.dev), and what its literals stand for. */

export interface Token {
  kind: 'string' | 'number' | 'name' | 'quotedName' | 'sign' | 'end';
  text: string;
  start: number;
}

const quoted = (character: string): string =>
  String.raw`"""${character}*?"""|'''${character}*?'''|"(?:(?![\r\n"])${character})*"|'(?:(?![\r\n'])${character})*'`;

const TOKEN = [
  String.raw`(?<skipped>\s+|\/\/[^\n]*)`,
  `(?<string>[bB]?[rR](?:${quoted('.')})|[bB]?(?:${quoted(String.raw`(?:\\.|[^\\])`)}))`,
  String.raw`(?<number>0[xX][\da-fA-F]+[uU]?|\d*\.\d+(?:[eE][-+]?\d+)?|\d+(?:[eE][-+]?\d+|[uU])?)`,
  String.raw`(?<name>[A-Za-z_]\w*)`,
  '(?<quotedName>`[\\w./ -]+`)',
  String.raw`(?<sign>&&|\|\||[<>=!]=|.)`,
].join('|');

export function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  for (const match of text.matchAll(new RegExp(TOKEN, 'gsu'))) {
    const [kind] = Object.entries(match.groups!).find(([, part]) => part !== undefined)!;
    if (kind !== 'skipped') tokens.push({ kind: kind as Token['kind'], text: match[0], start: match.index });
  }
  return [...tokens, { kind: 'end', text: '', start: text.length }];
}

/** The letters of the escapes such as `\n`, and their characters in the same order. */
export const CONTROLS = { letters: 'abfnrtv', characters: '\x07\b\f\n\r\t\v' };

const ESCAPE = /(\\(?:[xX][\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[0-3][0-7]{2}|.))/su;

/** The text or the bytes of a string token. */
export function stringIn(token: string): string | Uint8Array {
  const [, prefix = '', quote = ''] = /^(\w*)("""|'''|"|')/.exec(token)!;
  const isBytes = /b/i.test(prefix);
  const body = token.slice(prefix.length + quote.length, -quote.length);
  // Texts stand at the even indexes, and the codes of escapes between them.
  const parts = (/r/i.test(prefix) ? [body] : body.split(ESCAPE)).map((part, index) =>
    index % 2 ? codeOf(part, isBytes) : part,
  );
  if (!isBytes) return parts.map((part) => (typeof part === 'string' ? part : String.fromCodePoint(part))).join('');
  return Uint8Array.from(
    parts.flatMap((part) => (typeof part === 'string' ? [...new TextEncoder().encode(part)] : part)),
  );
}

function codeOf(escape: string, isBytes: boolean): number {
  const letter = escape.charAt(1);
  if (escape.length === 2 && '\\?"\'`'.includes(letter)) return letter.charCodeAt(0);
  if (CONTROLS.letters.includes(letter)) return CONTROLS.characters.charCodeAt(CONTROLS.letters.indexOf(letter));
  const code = /\d/.test(letter) && escape.length === 4 ? parseInt(escape.slice(1), 8) : parseInt(escape.slice(2), 16);
  const isCharacter = code < 0xd800 || (code > 0xdfff && code <= 0x10ffff);
  if (isCharacter && !(isBytes && /u/i.test(letter))) return code;
  throw new SyntaxError(`there is no escape ${escape}; for a pattern, write a raw string such as r'\\d+'`);
}
