/** Runs patterns in linear time. The engine is large, so this module is loaded only for a migration that has one. */
import { RE2JS } from 're2js';
import { badPattern, checkPattern, propertyOf, setsFlags, tokensOf } from './regex-syntax.js';

export interface Regex {
  test(text: string): boolean;
  /** What one character of a text costs at most. */
  size: number;
}

/** Throws a `SyntaxError` for a pattern that is none. With `whole`, it must match all of a text. */
export function compileRegex(pattern: string, whole = false): Regex {
  checkPattern(pattern);
  try {
    const compiled = RE2JS.compile(withinLimits(tokensOf(pattern).values()).text);
    return { test: (text) => (whole ? compiled.testExact(text) : compiled.test(text)), size: compiled.programSize() };
  } catch (cause) {
    throw badPattern(pattern, cause);
  }
}

/** RE2 counts to this, in repetitions that are inside each other too. */
const MOST_REPEATS = 1000;
const LAST_CODE_POINT = 0x10ffff;
const LONGEST_SPELLED_OUT = 100_000;

interface Part {
  text: string;
  repeats: number;
}

/** The tokens up to the end of their group, less what RE2 would refuse although its meaning is plain. */
function withinLimits(tokens: IterableIterator<string>): Part {
  const parts: Part[] = [];
  for (let token; (token = tokens.next().value as string | undefined) && token !== ')';) {
    const count = /^\{(\d+)(?:,(\d*))?\}$/.exec(token);
    if (count) parts.push(repeated(parts.pop()!, Number(count[1]), Number((count[2] ?? count[1]) || Infinity)));
    else if (token.startsWith('(') && !setsFlags(token)) {
      const { text, repeats } = withinLimits(tokens);
      // Nothing reads a group, so its name may be used twice.
      parts.push({ text: `${token.endsWith(':') ? token : '(?:'}${text})`, repeats });
    } else {
      const atoms = token.startsWith('\\Q')
        ? [...token.slice(2).replace(/\\E$/, '')].map((char) => RE2JS.quote(char))
        : [atomOf(token)];
      for (const text of atoms) parts.push({ text, repeats: 1 });
    }
  }
  const repeats = parts.reduce((most, part) => Math.max(most, part.repeats), 1);
  return { text: parts.map(({ text }) => text).join(''), repeats };
}

function atomOf(token: string): string {
  return token.replace(
    /\\(?:([pP])\{(\^?)(\w+)\}|(.))/gsu,
    (escape, p?: string, not?: string, name = '', char = '') => {
      if (!p) return (char as string) > '\x7f' ? (char as string) : escape;
      if (isKnownClass(name as string)) return escape;
      const ranges = rangesOf(name as string, (p === 'P') !== !!not);
      return token.startsWith('[') ? ranges : `[${ranges}]`;
    },
  );
}

function isKnownClass(name: string): boolean {
  try {
    return !!RE2JS.compile(`\\p{${name}}`);
  } catch {
    return false;
  }
}

/** Spells out a class that only JavaScript has a name for, such as the script `Latn`. */
function rangesOf(name: string, isNegated: boolean): string {
  const member = new RegExp(propertyOf(name), 'v');
  let [ranges, isOpen] = ['', false];
  for (let code = 0; code <= LAST_CODE_POINT + 1; code++) {
    const isIn = code <= LAST_CODE_POINT && member.test(String.fromCodePoint(code)) !== isNegated;
    if (isIn !== isOpen) ranges += isIn ? `\\x{${code.toString(16)}}` : `-\\x{${(code - 1).toString(16)}}`;
    isOpen = isIn;
  }
  return ranges;
}

/** A count that is too high becomes several in a row. */
function repeated({ text, repeats }: Part, least: number, most: number): Part {
  const step = Math.floor(MOST_REPEATS / repeats);
  const count = most === Infinity ? least : most;
  if (count > step && count * repeats > LONGEST_SPELLED_OUT) throw new SyntaxError('it repeats too often');
  let spelled = '';
  for (let done = 0; done < count; done += step) {
    const size = Math.min(step, count - done);
    spelled += `${text}{${Math.max(0, Math.min(size, least - done))},${size}}`;
  }
  if (most === Infinity) spelled += `${text}*`;
  return { text: spelled || `${text}{0}`, repeats: repeats * Math.max(1, Math.min(step, count)) };
}
