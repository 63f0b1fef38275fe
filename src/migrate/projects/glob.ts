/** A pattern of file names, as a shell reads it. It is matched name by name, starting at the folder that it names. */
import { isAbsolute, resolve } from 'node:path';
import picomatch from 'picomatch';
import { EmendError } from '../../document/basics/errors.js';
import { isWindows } from '../../storage/busy.js';
import { ifPossible } from '../../storage/errors.js';
import { expandHome, realPath } from '../../storage/paths.js';

/** The matcher backtracks, and its time grows with the power of this. */
const MOST_STARS = 4;
const MOST_ALTERNATIVES = 1000;
const ANY_FOLDERS = '**';

/** On Windows a backslash is a separator. Elsewhere it escapes the next character. */
export const withSlashes = (pattern: string): string => (isWindows ? pattern.replaceAll('\\', '/') : pattern);

/** Bare parentheses are a part of a name: `(app)`, but not `@(a|b)`. */
const escapeParentheses = (name: string): string => name.replace(/(?<![\\@!?*+])\(([^()|]*)\)/g, '\\($1\\)');

export const isPattern = (word: string): boolean =>
  picomatch.scan(escapeParentheses(withSlashes(word)).replace(/^!(?!\()/, '\\!')).isGlob;

/** `{conf,../etc}/*.toml` is two patterns, each with a start of its own. */
function alternativesOf(pattern: string): string[] {
  const done: string[] = [];
  for (const open = [pattern]; open.length > 0;) {
    const next = open.pop()!;
    const [, head, list, tail] = /^(.*?)(?<!\\)\{([^{}]*,[^{}]*)\}(.*)$/s.exec(next) ?? [];
    if (list === undefined) done.push(next);
    else open.push(...list.split(',').map((one) => head + one + tail));
    if (done.length + open.length > MOST_ALTERNATIVES) {
      throw new EmendError('BAD_USAGE', `The pattern ${pattern} has more than ${MOST_ALTERNATIVES} alternatives`);
    }
  }
  return [...new Set(done)];
}

function matcherOf(name: string): (name: string) => boolean {
  if ((name.match(/\*+/g)?.length ?? 0) > MOST_STARS)
    throw new EmendError('BAD_USAGE', `The name ${name} in a pattern has more than ${MOST_STARS} stars`);
  // With the flag s, a star also matches a line break.
  const options = { dot: true, posix: true, nonegate: true, windows: false, flags: isWindows ? 'is' : 's' };
  return picomatch(escapeParentheses(name), options);
}

export class Glob {
  /** Absolute, and through links where the pattern goes through them. */
  readonly start: string;
  /** `start` with its links resolved. */
  readonly realStart: string;
  readonly #parts: (typeof ANY_FOLDERS | ((name: string) => boolean))[];

  /** `start` is a path, and `names` are the patterns of what lies below it. */
  constructor(dir: string, start: string, names: readonly string[] = []) {
    const named = resolve(dir, start);
    // To the system, `link/..` is the folder above the link's target.
    const physical = isWindows ? named : isAbsolute(start) ? start : `${dir}/${start}`;
    const real = (path: string): string => ifPossible(() => realPath(path)) ?? named;
    this.realStart = real(physical);
    this.start = real(named) === this.realStart ? named : this.realStart;
    this.#parts = names.map((name) => (name === ANY_FOLDERS ? name : matcherOf(name)));
  }

  static parse(dir: string, pattern: string): Glob[] {
    return alternativesOf(withSlashes(expandHome(pattern))).map((one) => {
      // A last slash means folders, and so what is in them.
      const names = one.replace(/\/$/, '/**/*').split('/');
      const first = names.findIndex(isPattern);
      const literal = names.splice(0, first < 0 ? names.length - 1 : first);
      const start = literal.map((name) => `${name.replace(/\\(\W)/g, '$1')}/`).join('');
      const below = names.filter((name) => name !== '' && name !== '.');
      // As in a shell, `conf.*` may name folders. They stand for what is in them.
      return new Glob(dir, start, one.endsWith('*') || one.endsWith('/') ? below : [...below, ANY_FOLDERS]);
    });
  }

  /** Whether the path with these names below `start` matches. */
  matches(names: readonly string[]): boolean {
    return this.#placesAfter(names).has(this.#parts.length);
  }

  /** Whether something in the folder with these names may match. */
  reachesInto(names: readonly string[]): boolean {
    return [...this.#placesAfter(names)].some((place) => place < this.#parts.length);
  }

  /** The indexes of the parts that may come next. */
  #placesAfter(names: readonly string[]): Set<number> {
    const parts = this.#parts;
    const skippingFolders = (places: Set<number>): Set<number> => {
      for (const place of places) if (parts[place] === ANY_FOLDERS) places.add(place + 1);
      return places;
    };
    const next = (place: number, name: string): number[] => {
      const part = parts[place];
      return part === ANY_FOLDERS ? [place] : part?.(name) ? [place + 1] : [];
    };
    return names.reduce(
      (places, name) => skippingFolders(new Set([...places].flatMap((place) => next(place, name)))),
      skippingFolders(new Set([0])),
    );
  }
}
