import { EmendError } from '../basics/errors.js';
import type { Path, PathLike } from '../basics/types.js';

export const ANY_KEY = Symbol('*');
export const ANY_ITEM = Symbol('[*]');

export type Segment = string | number | typeof ANY_KEY | typeof ANY_ITEM;
export type Pattern = readonly Segment[];

const KEY = /"((?:[^"\\]|\\[^])*)"|((?:[^.[\]"\\]|\\[^])(?:[^.[\]\\]|\\[^])*)/y;
const INDEX = /\[(-?\d+|\*)\]/y;

export function parsePath(path: PathLike): Pattern {
  if (typeof path === 'string') return parseText(path);
  const isSegment = (segment: unknown): boolean => typeof segment === 'string' || Number.isInteger(segment);
  if (Array.isArray(path) && path.every(isSegment)) return [...(path as Path)];
  throw new EmendError('BAD_PATH', 'A path is a string, or an array of keys and whole numbers');
}

function parseText(text: string): Pattern {
  if (!text) throw new EmendError('BAD_PATH', 'The path is empty; the root is the empty array');
  const segments: Segment[] = [];
  for (let at = 0; at < text.length;) {
    const isIndex = text[at] === '[';
    const needsDot = !isIndex && at > 0;
    const expression = isIndex ? INDEX : KEY;
    expression.lastIndex = needsDot ? at + 1 : at;
    const match = needsDot && text[at] !== '.' ? null : expression.exec(text);
    if (!match)
      throw new EmendError('BAD_PATH', `The path ${JSON.stringify(text)} is malformed at character ${at + 1}`);
    const [, first, bare] = match;
    if (isIndex) segments.push(first === '*' ? ANY_ITEM : Number(first));
    else segments.push(bare === '*' ? ANY_KEY : (first ?? bare!).replace(/\\([^])/g, '$1'));
    at = expression.lastIndex;
  }
  return segments;
}

/** The string that `parsePath` reads back as `path`. */
export function formatPath(path: Pattern): string {
  return path
    .map((segment, index) => {
      if (segment === ANY_ITEM) return '[*]';
      if (typeof segment === 'number') return `[${segment}]`;
      const dot = index ? '.' : '';
      if (segment === ANY_KEY) return `${dot}*`;
      return dot + (/^[^\s.[\]"\\*]+$/.test(segment) ? segment : `"${segment.replace(/["\\]/g, '\\$&')}"`);
    })
    .join('');
}

/** A path as messages name it. */
export const describePath = (path: Pattern): string => formatPath(path) || 'the root';

export const isWildcard = (segment: Segment): segment is typeof ANY_KEY | typeof ANY_ITEM =>
  typeof segment === 'symbol';

export const isLiteral = (pattern: Pattern): pattern is Path => !pattern.some(isWildcard);

export const startsWith = (path: Path, prefix: Path): boolean =>
  prefix.length <= path.length && prefix.every((segment, index) => path[index] === segment);

export const samePath = (a: Path, b: Path): boolean => a.length === b.length && startsWith(a, b);
