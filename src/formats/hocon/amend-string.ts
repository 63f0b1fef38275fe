/** Changes a string only where it differs, so that its substitutions and escapes stay. */
import { valueAt } from '../../document/basics/values.js';
import { ESCAPE, readsAs, splice } from '../../document/edits/splice.js';
import { escapeRegExp } from '../../document/tree/scan.js';
import { type Found, findAgain } from './find-again.js';
import type { ScalarNode } from './nodes.js';
import type { HoconOptions } from './options.js';
import { partsOf } from './outline.js';
import { parseValueSyntax } from './parser.js';

interface Piece {
  text: string;
  /** What it adds to the string. */
  value: string;
  /** Missing for a substitution, which has a `path`. */
  quotes?: ScalarNode['quotes'];
  path?: string[];
}

/** Past these, a string is data and not prose. */
const MOST = { length: 20_000, substitutions: 30, unknowns: 2 };

/** The parts of a concatenation, and the spaces between them. A substitution has no value yet. */
function piecesOf(text: string): Piece[] {
  let end = 0;
  return partsOf(parseValueSyntax(text).root).flatMap((part): Piece[] => {
    const [space, own] = [text.slice(end, part.start), text.slice(part.start, (end = part.end))];
    const piece: Piece =
      part.kind === 'substitution'
        ? { text: own, value: '', path: part.path.map(({ name }) => name) }
        : {
            text: own,
            value: part.kind === 'scalar' && part.quotes ? String(part.value) : own,
            quotes: part.kind === 'scalar' ? part.quotes : '',
          };
    return space && part.start > space.length ? [{ text: space, value: space, quotes: '' }, piece] : [piece];
  });
}

/** Works out what each substitution added to `old`. The data do not tell a number's spelling, nor a key's earlier value. */
function learnValues(pieces: Piece[], old: string, lookUp: (path: string[]) => unknown): boolean {
  const UNKNOWN = '[^]*?';
  const patterns = pieces.map(({ path, value }) => {
    const data = (path ? lookUp(path) : value) as { toString(): string } | undefined;
    if (typeof data === 'number') return `${escapeRegExp(String(data))}|[-+.\\deE]{1,30}?`;
    if (path && data === old && pieces.length > 1) return UNKNOWN;
    return data === undefined ? '' : escapeRegExp(String(data));
  });
  const isKnown =
    patterns.filter((pattern) => pattern.endsWith('?') && !pattern.endsWith('\\?')).length <= MOST.unknowns;
  const known = isKnown
    ? patterns
    : patterns.map((pattern) => (pattern === UNKNOWN ? '(?!)' : pattern.replace(/\|\[.*/, '')));
  const match = new RegExp(`^${known.map((pattern) => `(${pattern})`).join('')}$`).exec(old);
  pieces.forEach((piece, index) => (piece.value = match?.[index + 1] ?? ''));
  return !!match;
}

const joined = (pieces: readonly Piece[], field: 'text' | 'value'): string =>
  pieces.map((piece) => piece[field]).join('');

const inQuotes = (text: string): string => JSON.stringify(text).slice(1, -1);

/** `value`, spelled like the pieces that it replaces. */
function spelledLike(old: readonly Piece[], value: string, mayBeBare: boolean): string {
  if (!value) return '';
  const literals = old.filter(({ path }) => !path);
  const quoted = literals.filter(({ quotes }) => quotes);
  if (quoted.some(({ quotes }) => quotes === '"""') && !/"""|[\r\p{Cs}]/u.test(value)) return `"""${value}"""`;
  if (mayBeBare && !quoted.length && /^[\w./% -]+$/.test(value) && !value.includes('//')) return value;
  const inner = old.map((piece) => (piece.quotes === '"' ? piece.text.slice(1, -1) : inQuotes(piece.value))).join('');
  const form = { special: new RegExp(ESCAPE, 'g'), encode: inQuotes };
  return `"${splice(inner, joined(old, 'value'), value, form) ?? inQuotes(value)}"`;
}

/** The text between two substitutions that stay, changed to read as `value`. */
function amendedRun(run: readonly Piece[], value: string, mayBeBare: boolean): string {
  const hasSubstitution = run.some(({ path }) => path);
  if (!hasSubstitution && joined(run, 'value') === value) return joined(run, 'text');
  let [first, last, rest] = [0, run.length, value];
  // One piece is left to take the change, and the text around a substitution that goes becomes one string.
  for (; !hasSubstitution && last - first > 1 && rest.startsWith(run[first]!.value); first++)
    rest = rest.slice(run[first]!.value.length);
  for (; !hasSubstitution && last - first > 1 && rest.endsWith(run[last - 1]!.value); last--)
    rest = rest.slice(0, rest.length - run[last - 1]!.value.length);
  const changed = spelledLike(run.slice(first, last), rest, mayBeBare);
  return joined(run.slice(0, first), 'text') + changed + joined(run.slice(last), 'text');
}

function assembled(pieces: Piece[], kept: Found<Piece>[], next: string, mayBeBare: boolean): string {
  let [text, index, offset] = ['', 0, 0];
  for (const { piece, at } of kept) {
    const own = pieces.indexOf(piece);
    text += amendedRun(pieces.slice(index, own), next.slice(offset, at), mayBeBare) + piece.text;
    [index, offset] = [own + 1, at + piece.value.length];
  }
  return text + amendedRun(pieces.slice(index), next.slice(offset), mayBeBare);
}

/** `text`, which reads as `old` in a file with `data`, changed to read as `next`. */
export function amendedString(
  text: string,
  old: string,
  next: string,
  data: unknown,
  { env }: HoconOptions,
): string | undefined {
  if (!/\$\{|\\/.test(text) || Math.max(text.length, old.length, next.length) > MOST.length) return undefined;
  const lookUp = (path: string[]): unknown => {
    const own = valueAt(data, path);
    return own === undefined && env && Object.hasOwn(env, path.join('.')) ? env[path.join('.')] : own;
  };
  const pieces = piecesOf(text);
  if (pieces.filter(({ path }) => path).length > MOST.substitutions || !learnValues(pieces, old, lookUp))
    return undefined;
  const kept = findAgain(pieces, (piece) => !!piece.path, next);
  if (!kept.length && !text.includes('\\')) return undefined;

  const read = (amended: string): string => {
    const values = kept.map(({ piece }) => piece.value);
    return piecesOf(amended).reduce((all, piece) => all + (piece.path ? values.shift() : piece.value), '');
  };
  const mayBeBare =
    kept.length > 0 && (!text.includes('"') || pieces.some(({ quotes, text }) => quotes === '' && text.trim()));
  const amended = [mayBeBare, false]
    .map((isBare) => assembled(pieces, kept, next, isBare))
    .find((one) => readsAs(next, () => read(one)));
  // With no text beside it, a substitution keeps the type of its value, or leaves the key undefined.
  const present = kept.filter(({ piece }) => lookUp(piece.path!) !== undefined);
  const isText = present.length > 1 || present.some(({ piece }) => typeof lookUp(piece.path!) === 'string');
  return amended && !isText && piecesOf(amended).every(({ path }) => path) ? `${amended}""` : amended;
}
