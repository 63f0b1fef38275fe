/** RE2 patterns (https://github.com/google/re2/wiki/Syntax) as JavaScript's regular expressions. */

const ESCAPE = String.raw`\\(?:[pPx]\{[^}]*\}|[pP].|x..|0[0-7]{0,2}|[1-7][0-7]{1,2}|.|$)`;
const NAMED_CLASS = String.raw`\[:\^?\w+:\]`;
const TOKEN = new RegExp(
  [
    String.raw`\\Q.*?(?:\\E|$)`,
    ESCAPE,
    String.raw`\[\^?\]?(?:${NAMED_CLASS}|\\.|[^\]\\])*\]`,
    String.raw`\(\?(?:P?<\w+>|[imsU]*(?:-[imsU]+)?[:)]|.?)`,
    String.raw`\{\d+(?:,\d*)?\}`,
    '.',
  ].join('|'),
  'gsu',
);
const CHARACTER = String.raw`(?:${ESCAPE}|.)`;
const MEMBER = new RegExp(
  String.raw`${NAMED_CLASS}|\\[dDsSwW]|\\[pP](?:\{[^}]*\}|.)|(${CHARACTER})(?:-(${CHARACTER}))?`,
  'gsu',
);

const ASCII_CLASSES = new Map(
  Object.entries({
    alnum: '0-9A-Za-z',
    alpha: 'A-Za-z',
    ascii: '\0-\x7f',
    blank: '\t ',
    cntrl: '\0-\x1f\x7f',
    digit: '0-9',
    graph: '!-~',
    lower: 'a-z',
    print: ' -~',
    punct: '!-/:-@\\[-`{-~',
    space: '\t-\r ',
    upper: 'A-Z',
    word: '\\w',
    xdigit: '0-9A-Fa-f',
  }),
);
const CONTROLS = new Map(Object.entries({ a: 7, t: 9, n: 10, v: 11, f: 12, r: 13 }));
const LAST_CASED_LETTER = 0x1e943;

/** Throws a `SyntaxError` for a pattern that is none. With `whole`, it must match all of a text. */
export function compileRegex(pattern: string, whole = false): RegExp {
  try {
    const { source } = new RegExp(translate(pattern), 'v');
    return new RegExp(whole ? `^(?:${source})$` : source, 'v');
  } catch (cause) {
    const reason = (cause as Error).message.replace(/^Invalid regular expression: .*: /s, '').toLowerCase();
    throw new SyntaxError(`${JSON.stringify(pattern)} is not a regular expression: ${reason}`, { cause });
  }
}

/** JavaScript has flags only for a whole pattern, so each token is spelled out for the flags that it stands under. */
function translate(pattern: string): string {
  const groups = [''];
  return pattern.replace(TOKEN, (token) => {
    const flags = groups.at(-1) ?? '';
    if (token === ')') groups.pop();
    if (!token.startsWith('(')) return translateAtom(token, flags);
    const [, on = '', off = '', end] = /^\(\?(\w*)-?(\w*)([:)])$/.exec(token) ?? [];
    if (!end && !/^\($|>$/.test(token)) throw new SyntaxError('RE2 has no lookaround, and no flags but i, m, s and U');
    if (end === ')') groups.pop();
    groups.push([...flags, ...on].filter((flag) => !off.includes(flag)).join(''));
    return end === ')' ? '' : '(?:';
  });
}

function translateAtom(token: string, flags: string): string {
  const folds = flags.includes('i');
  if (token === '.') return flags.includes('s') ? '[\\s\\S]' : '[^\\n]';
  if (token === '^' && flags.includes('m')) return '(?<=^|\\n)';
  if (token === '$' && flags.includes('m')) return '(?=$|\\n)';
  if (token === '\\A') return '^';
  if (token === '\\z') return '$';
  if (token === '[') throw new SyntaxError('a [ is not closed');
  if (/^(?:[$^)|*+?]|\\[bB]|\{.+)$/.test(token)) return token;
  if (token.startsWith('\\Q')) {
    return [...token.slice(2).replace(/\\E$/, '')].map((char) => range(char, char, folds)).join('');
  }
  const [, not = '', body = token] = /^\[(\^?)(.+)\]$/s.exec(token) ?? [];
  return `[${not}${members(body, folds)}]`;
}

function members(body: string, folds: boolean): string {
  return body.replace(MEMBER, (member, first?: string, last?: string) => {
    if (first !== undefined) return range(characterOf(first), characterOf(last ?? first), folds);
    if (/^\\[dDwW]/.test(member)) return member;
    const not = /^\\[SP]/.test(member) !== member.includes('^') ? '^' : '';
    if (/^\\[sS]/.test(member)) return `[${not}\\t\\n\\f\\r ]`;
    const name = member.slice(2).replace(/[{}^:\]]/g, '');
    if (member.startsWith('\\')) return `[${not}\\p{${name.length <= 2 || name === 'Any' ? '' : 'Script='}${name}}]`;
    if (!ASCII_CLASSES.has(name)) throw new SyntaxError(`there is no class ${member}`);
    return `[${not}${members(ASCII_CLASSES.get(name)!, folds)}]`;
  });
}

function characterOf(token: string): string {
  if (!token.startsWith('\\')) return token;
  const name = token.slice(1);
  if (/^[^\p{L}\p{N}]$/u.test(name)) return name;
  const hex = /^x(?:\{([\da-f]+)\}|([\da-f]{2}))$/i.exec(name)?.slice(1).join('');
  const code = hex ? parseInt(hex, 16) : /^0|^\d\d/.test(name) ? parseInt(name, 8) : CONTROLS.get(name);
  if (code === undefined) throw new SyntaxError(`RE2 has no escape ${token}`);
  return String.fromCodePoint(code);
}

/** A class of the characters from `first` to `last`. With `folds`, it has their other cases too. */
function range(first: string, last: string, folds: boolean): string {
  const spell = (char: string): string => `\\u{${char.codePointAt(0)!.toString(16)}}`;
  const others: string[] = [];
  for (let code = first.codePointAt(0)!; folds && code <= Math.min(last.codePointAt(0)!, LAST_CASED_LETTER); code++) {
    const char = String.fromCodePoint(code);
    others.push(...[char.toLowerCase(), char.toUpperCase()].filter((one) => one !== char && [...one].length === 1));
  }
  return `[${spell(first)}-${spell(last)}${others.map(spell).join('')}]`;
}
