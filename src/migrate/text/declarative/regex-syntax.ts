/**
 * RE2's syntax (https://github.com/google/re2/wiki/Syntax). A migration is checked as it is loaded, which is synchronous
 * and part of a program's start, and so has to do without the engine that runs its patterns.
 */

const ESCAPE = String.raw`\\(?:[pPx]\{[^}]*\}|[pP].|x..|0[0-7]{0,2}|[1-7][0-7]{1,2}|.|$)`;
const NAMED_CLASS = String.raw`\[:\^?\w+:\]`;
const TOKEN = [
  String.raw`\\Q.*?(?:\\E|$)`,
  ESCAPE,
  String.raw`\[\^?\]?(?:${NAMED_CLASS}|\\.|[^\]\\])*\]`,
  String.raw`\(\?(?:P?<\w+>|[imsU]*(?:-[imsU]+)?[:)]|.?)`,
  String.raw`\{\d+(?:,\d*)?\}`,
  '.',
].join('|');
const CHARACTER = String.raw`(?:${ESCAPE}|.)`;
const MEMBER = String.raw`${NAMED_CLASS}|\\[dDsSwW]|\\[pP](?:\{[^}]*\}|.)|(${CHARACTER})(?:-(${CHARACTER}))?`;
const ASCII_CLASSES = 'alnum alpha ascii blank cntrl digit graph lower print punct space upper word xdigit'.split(' ');
const CONTROLS = new Map(Object.entries({ a: 7, t: 9, n: 10, v: 11, f: 12, r: 13 }));

export const tokensOf = (pattern: string): string[] => pattern.match(new RegExp(TOKEN, 'gsu')) ?? [];

export const setsFlags = (token: string): boolean => /^\(\?.*\)$/s.test(token);

/** RE2's `\p{name}`, as JavaScript writes it. */
export const propertyOf = (name: string): string =>
  `\\p{${name.length <= 2 || name === 'Any' ? '' : 'Script='}${name}}`;

export function badPattern(pattern: string, cause: unknown): SyntaxError {
  const reason = (cause as Error).message.replace(/^Invalid regular expression: .*: |^error parsing regexp: /s, '');
  const sentence = reason.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase());
  return new SyntaxError(`${JSON.stringify(pattern)} is not a regular expression: ${sentence}`, { cause });
}

/** Throws a `SyntaxError` for a pattern that is none. JavaScript judges its outline, and never runs it. */
export function checkPattern(pattern: string): void {
  try {
    // A bundler drops a `new RegExp` whose result is not used.
    Reflect.construct(RegExp, [tokensOf(pattern).map(outlineOf).join(''), 'v']);
  } catch (cause) {
    throw badPattern(pattern, cause);
  }
}

function outlineOf(token: string): string {
  if (token.startsWith('(')) {
    if (/^\($|>$|^\(\?[-\w]*[:)]$/.test(token)) return setsFlags(token) ? '' : '(?:';
    throw new SyntaxError('RE2 has no lookaround, and no flags but i, m, s and U');
  }
  if (token === '[') throw new SyntaxError('a [ is not closed');
  if (/^(?:[$^)|*+?]|\{.+)$/.test(token)) return token;
  if (/^\\[AzbB]$/.test(token)) return '^';
  if (token.startsWith('\\Q')) return 'q';
  const body = /^\[\^?(.+)\]$/s.exec(token)?.[1] ?? token;
  return `[${body.replace(new RegExp(MEMBER, 'gsu'), memberOf)}]`;
}

function memberOf(member: string, first?: string, last?: string): string {
  if (first !== undefined) return `${characterOf(first)}-${characterOf(last ?? first)}`;
  if (/^\\[dDsSwW]/.test(member)) return member;
  const name = member.slice(2).replace(/[{}^:\]]/g, '');
  if (member.startsWith('\\')) return propertyOf(name);
  if (!ASCII_CLASSES.includes(name)) throw new SyntaxError(`there is no class ${member}`);
  return '\\w';
}

function characterOf(token: string): string {
  const name = token.replace(/^\\/, '');
  const hex = /^x(?:\{([\da-f]+)\}|([\da-f]{2}))$/i.exec(name)?.slice(1).join('');
  const escaped = hex ? parseInt(hex, 16) : /^0|^\d\d/.test(name) ? parseInt(name, 8) : CONTROLS.get(name);
  const code = name === token || /^[^\p{L}\p{N}]$/u.test(name) ? name.codePointAt(0) : escaped;
  if (code === undefined) throw new SyntaxError(`RE2 has no escape ${token}`);
  return `\\u{${code.toString(16)}}`;
}

/** The name of each group that captures, in order. One without a name has the empty one. */
export const groupsIn = (pattern: string): string[] =>
  tokensOf(pattern).flatMap((token) => /^\((?:\?P?<(\w+)>)?$/.exec(token)?.slice(1).join('') ?? []);

/** What replaces a match: texts, and the numbers of groups. */
export type Template = readonly (string | number)[];

/**
 * `replace` writes a group as `$1`, `${1}` or `${name}`, and CEL as `\1`. Twice the sign is the sign itself.
 * Throws a `SyntaxError` for a group that the pattern lacks.
 */
export function readTemplate(text: string, pattern: string, sign: '$' | '\\'): Template {
  const groups = groupsIn(pattern);
  return text.split(sign === '$' ? /(\$(?:\$|\d+|\{\w+\}))/ : /(\\.?)/s).map((part, index) => {
    if (index % 2 === 0) return part;
    if (part === sign + sign) return sign;
    const name = part.slice(1).replace(/[{}]/g, '');
    const number = /^\d+$/.test(name) ? Number(name) : (sign === '$' && groups.indexOf(name) + 1) || Infinity;
    if (number <= groups.length) return number;
    throw new SyntaxError(`the pattern has no group ${part}; for the sign itself, write ${sign}${part}`);
  });
}
