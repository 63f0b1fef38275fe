/** Paths, and the patterns that stand for several. */
import { EmendError } from '../basics/errors.js';
import type { Path, PathLike, PathTest } from '../basics/types.js';
import { type Operator, comparison } from './compare.js';

export const ANY_KEY = Symbol('*');
export const ANY_ITEM = Symbol('[*]');
/** Any number of keys and items, up to a key or an item that is there. */
export const ANY_DEPTH = Symbol('..');

/** What one field of an entry must be. `spelling` is how the file writes a value that is not a string. */
export interface Condition {
  field: Pattern;
  holds(value: unknown, spelling?: string): boolean;
}

/** The entries of a map or list that meet every condition. */
export interface Filter {
  text: string;
  conditions: readonly Condition[];
}

export type Wildcard = typeof ANY_KEY | typeof ANY_ITEM | typeof ANY_DEPTH | Filter | PathTest;
export type Segment = string | number | Wildcard;
export type Pattern = readonly Segment[];

export function parsePath(path: PathLike): Pattern {
  if (path === '') throw new EmendError('BAD_PATH', 'The path is empty; the root is the empty array');
  if (typeof path === 'string') return new PathParser(path).pattern(KEY);
  const isSegment = (one: unknown): boolean =>
    typeof one === 'string' || typeof one === 'function' || Number.isInteger(one);
  if (Array.isArray(path) && path.every(isSegment)) return [...(path as Pattern)];
  throw new EmendError('BAD_PATH', 'A path is a string, or an array of keys, whole numbers and functions');
}

/** The conditions of a filter that is given without its brackets: `kind=Job,metadata.name=a`. */
export function parseFilter(text: string): Filter {
  return new PathParser(text).filter('');
}

const QUOTED = String.raw`"((?:[^"\\]|\\[^])*)"`;
const KEY = new RegExp(String.raw`${QUOTED}|((?:[^.[\]"\\]|\\[^])(?:[^.[\]\\]|\\[^])*)`, 'y');
const FIELD_KEY = new RegExp(String.raw`${QUOTED}|((?:[^.[\]"\\=,!^$*<>~\s]|[!^$*](?!=)|\\[^])+)`, 'y');
const INDEX = /\[(-?\d+|\*)\]/y;
const OPERATOR = / *([!^$*]?=)(?!=) */y;
const VALUE = new RegExp(String.raw`${QUOTED} *|'([^']*)' *|((?:[^[\],"'\\]|\\[^])(?:[^[\],\\]|\\[^])*|)`, 'y');
const DEEPEST_FILTER = 8;

const unescaped = (text: string): string => text.replace(/\\([^])/g, '$1');

class PathParser {
  private at = 0;
  private depth = 0;

  constructor(private readonly text: string) {}

  /** To the end of the text, or as a field to its operator. */
  pattern(key: RegExp): Pattern {
    const segments: Segment[] = [];
    const isOver = (): boolean => this.at === this.text.length || (key === FIELD_KEY && this.sees(OPERATOR));
    while (!isOver()) {
      if (this.text[this.at] === '[') {
        segments.push(this.bracket());
        continue;
      }
      if (this.take(/\.\./y)) {
        segments.push(ANY_DEPTH);
        if (this.text[this.at] === '[') continue;
      } else if (segments.length && !this.take(/\./y)) throw this.error(key === KEY ? 'a dot or a bracket' : OPERATORS);
      const [, quoted, bare] =
        this.take(key) ?? this.fail(key === KEY ? 'a key' : 'a field, or a comparison such as =');
      segments.push(bare === '*' ? ANY_KEY : unescaped(quoted ?? bare!));
    }
    return segments;
  }

  private bracket(): Segment {
    const index = this.take(INDEX)?.[1];
    if (index) return index === '*' ? ANY_ITEM : Number(index);
    this.at++;
    return this.filter(']');
  }

  filter(closer: ']' | ''): Filter {
    if (++this.depth > DEEPEST_FILTER) throw this.error('fewer filters inside each other');
    const start = this.at;
    const conditions: Condition[] = [];
    do {
      this.take(/ +/y);
      const field = this.pattern(FIELD_KEY);
      const [, operator] = this.take(OPERATOR) ?? this.fail(OPERATORS);
      const [, quoted, literal, bare] = this.take(VALUE)!;
      conditions.push({
        field,
        holds: comparison(operator as Operator, literal ?? unescaped(quoted ?? bare!.trimEnd())),
      });
    } while (this.take(/,/y));
    if (this.text.charAt(this.at) !== closer)
      throw this.error(`a comma or ${closer || 'the end'}; quotes protect a value`);
    const text = this.text.slice(start, this.at);
    this.at += closer.length;
    this.depth--;
    return { text, conditions };
  }

  private sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    return pattern.test(this.text);
  }

  private take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text) ?? undefined;
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  private fail(expected: string): never {
    throw this.error(expected);
  }

  private error(expected: string): EmendError {
    const where = `The path ${JSON.stringify(this.text)} is malformed at character ${this.at + 1}`;
    return new EmendError('BAD_PATH', `${where}: expected ${expected}`);
  }
}

const OPERATORS = 'one of = != ^= $= *=';

/** The string that `parsePath` reads back as `path`. */
export function formatPath(path: Pattern): string {
  return path
    .map((segment, index) => {
      if (segment === ANY_ITEM) return '[*]';
      if (segment === ANY_DEPTH) return '..';
      if (typeof segment === 'number') return `[${segment}]`;
      if (typeof segment === 'function') return '[function]';
      if (typeof segment === 'object') return `[${segment.text}]`;
      const dot = index && path[index - 1] !== ANY_DEPTH ? '.' : '';
      if (segment === ANY_KEY) return `${dot}*`;
      return dot + (/^[^\s.[\]"\\*]+$/.test(segment) ? segment : `"${segment.replace(/["\\]/g, '\\$&')}"`);
    })
    .join('');
}

/** A path as messages name it. */
export const describePath = (path: Pattern): string => formatPath(path) || 'the root';

export const isWildcard = (segment: Segment): segment is Wildcard =>
  typeof segment !== 'string' && typeof segment !== 'number';

export const isLiteral = (pattern: Pattern): pattern is Path => !pattern.some(isWildcard);

export const startsWith = (path: Path, prefix: Path): boolean =>
  prefix.length <= path.length && prefix.every((segment, index) => path[index] === segment);

export const samePath = (a: Path, b: Path): boolean => a.length === b.length && startsWith(a, b);
