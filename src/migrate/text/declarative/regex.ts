/** Runs patterns in linear time. The engine is large, so this module is loaded only for a migration that has one. */
import { RE2JS } from 're2js';
import { type Template, badPattern, checkPattern, propertyOf, setsFlags, tokensOf } from './regex-syntax.js';

/** One match. The first of `groups` is all of it, and one that took no part is empty. */
export interface Found {
  start: number;
  end: number;
  groups: string[];
}

export class Regex {
  constructor(
    private readonly compiled: RE2JS,
    /** For each group of the compiled pattern, its number in the written one. */
    private readonly numbers: readonly number[],
    private readonly mustMatchAll: boolean,
  ) {}

  /** What one character of a text costs at most. */
  get size(): number {
    return this.compiled.programSize();
  }

  test(text: string): boolean {
    return this.mustMatchAll ? this.compiled.testExact(text) : this.compiled.test(text);
  }

  /** As in Go, an empty match right after another is none. */
  *find(text: string): Iterable<Found> {
    const matcher = this.compiled.matcher(text);
    for (let end = -1; matcher.find(); end = matcher.end()) {
      if (matcher.end() === end) continue;
      const groups: string[] = [];
      this.numbers.forEach((number, index) => (groups[number] = matcher.group(index) ?? groups[number] ?? ''));
      yield { start: matcher.start(), end: matcher.end(), groups };
    }
  }

  /** Replaces the first `count` matches. `spend` is told the length of each replacement, and may throw. */
  replace(text: string, template: Template, count = Infinity, spend?: (length: number) => void): string {
    let [result, at, left] = ['', 0, count];
    for (const { start, end, groups } of this.find(text)) {
      if (left-- <= 0) break;
      const parts = template.map((part) => (typeof part === 'string' ? part : groups[part]!));
      spend?.(parts.reduce((sum, part) => sum + part.length + 1, 0));
      result += text.slice(at, start) + parts.join('');
      at = end;
    }
    return result + text.slice(at);
  }
}

/** Throws a `SyntaxError` for a pattern that is none. With `whole`, `test` asks for all of a text. */
export function compileRegex(pattern: string, whole = false): Regex {
  checkPattern(pattern);
  try {
    const { text, groups } = withinLimits(tokensOf(pattern).values(), { count: 0 });
    return new Regex(RE2JS.compile(text), [0, ...groups], whole);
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
  /** The written number of each group in `text`. A group that is spelled out several times is there as often. */
  groups: number[];
}

/** The tokens up to the end of their group, less what RE2 would refuse although its meaning is plain. */
function withinLimits(tokens: IterableIterator<string>, opened: { count: number }): Part {
  const parts: Part[] = [];
  for (let token; (token = tokens.next().value as string | undefined) && token !== ')';) {
    const count = /^\{(\d+)(?:,(\d*))?\}$/.exec(token);
    if (count) parts.push(repeated(parts.pop()!, Number(count[1]), Number((count[2] ?? count[1]) || Infinity)));
    else if (token.startsWith('(') && !setsFlags(token)) {
      // Groups are read by their numbers, so a name may be used twice.
      const [opener, own] = token.endsWith(':') ? [token, []] : ['(', [++opened.count]];
      const { text, repeats, groups } = withinLimits(tokens, opened);
      parts.push({ text: `${opener}${text})`, repeats, groups: [...own, ...groups] });
    } else {
      const atoms = token.startsWith('\\Q')
        ? [...token.slice(2).replace(/\\E$/, '')].map((char) => RE2JS.quote(char))
        : [atomOf(token)];
      for (const text of atoms) parts.push({ text, repeats: 1, groups: [] });
    }
  }
  const repeats = parts.reduce((most, part) => Math.max(most, part.repeats), 1);
  return { text: parts.map(({ text }) => text).join(''), repeats, groups: parts.flatMap(({ groups }) => groups) };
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
function repeated({ text, repeats, groups }: Part, least: number, most: number): Part {
  const step = Math.floor(MOST_REPEATS / repeats);
  const count = most === Infinity ? least : most;
  if (count > step && count * repeats > LONGEST_SPELLED_OUT) throw new SyntaxError('it repeats too often');
  const counts: string[] = [];
  for (let done = 0; done < count; done += step) {
    const size = Math.min(step, count - done);
    counts.push(`{${Math.max(0, Math.min(size, least - done))},${size}}`);
  }
  if (most === Infinity) counts.push('*');
  if (!counts.length) counts.push('{0}');
  return {
    text: counts.map((one) => text + one).join(''),
    repeats: repeats * Math.max(1, Math.min(step, count)),
    groups: counts.flatMap(() => groups),
  };
}
