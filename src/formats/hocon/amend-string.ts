/** Changes a string only where it differs, so that its substitutions and escapes stay. */
import { isCommonScalar, valueAt } from '../../document/basics/values.js';
import { ESCAPE, readsAs, splice } from '../../document/edits/splice.js';
import { printed } from '../../document/paths/compare.js';
import { escapeRegExp } from '../../document/tree/scan.js';
import type { ScalarNode } from './nodes.js';
import type { HoconOptions } from './options.js';
import { parseValueSyntax } from './parser.js';
import { onlySubstitutions } from './substitutions.js';

interface Piece {
  text: string;
  /** What it adds to the string. */
  value: string;
  quotes?: ScalarNode['quotes'];
}

/** The parts of a concatenation, and the spaces between them; nothing unless each has a known value. */
function piecesOf(text: string, data: unknown, { env }: HoconOptions): Piece[] | undefined {
  const { root } = parseValueSyntax(text);
  const pieces: Piece[] = [];
  let end = 0;
  for (const part of root.kind === 'concatenation' ? root.parts : [root]) {
    const [space, own] = [text.slice(end, part.start), text.slice(part.start, (end = part.end))];
    if (space) pieces.push({ text: space, value: space, quotes: '' });
    if (part.kind === 'scalar')
      pieces.push({ text: own, value: part.quotes ? String(part.value) : own, quotes: part.quotes });
    else if (part.kind !== 'substitution') return undefined;
    else {
      const path = part.path.map(({ name }) => name);
      const value = valueAt(data, path) ?? env?.[path.join('.')] ?? (part.optional ? '' : undefined);
      if (!isCommonScalar(value)) return undefined;
      pieces.push({ text: own, value: printed(value) });
    }
  }
  return pieces;
}

const inQuotes = (text: string): string => JSON.stringify(text).slice(1, -1);

/** `text`, which reads as `old` in a file with `data`, changed to read as `next`. */
export function amendedString(
  text: string,
  old: string,
  next: string,
  data: unknown,
  options: HoconOptions,
): string | undefined {
  const pieces = /\$\{|\\/.test(text) ? piecesOf(text, data, options) : undefined;
  if (!pieces) return undefined;
  // Each piece is a stretch, or has its quotes and escapes as stretches.
  const lengths = new Map(
    pieces.filter(({ quotes }) => quotes === undefined).map((piece) => [piece.text, piece.value.length]),
  );
  const special = new RegExp([...lengths.keys()].map(escapeRegExp).concat(ESCAPE, '"{3}|"').join('|'), 'g');
  const quotesAt = (offset: number): string => {
    let start = 0;
    const piece = pieces.find((one) => (start += one.text.length) > offset);
    return piece && offset > start - piece.text.length ? (piece.quotes ?? '') : '';
  };
  const encode = (inserted: string, offset: number): string => {
    const quotes = quotesAt(offset);
    if (quotes || !inserted) return quotes === '"' ? inQuotes(inserted) : inserted;
    return !text.includes('"') && /^[\w./%-]+$/.test(inserted) ? inserted : `"${inQuotes(inserted)}"`;
  };
  const lengthOf = (stretch: string): number | undefined =>
    lengths.get(stretch) ?? (stretch[0] === '"' ? 0 : undefined);
  const amended = splice(text, old, next, { special, lengthOf, encode })?.replace(/^""(?=\$)|(?<=\})""(?=\$|$)/g, '');
  const read = (): unknown =>
    piecesOf(amended!, data, options)
      ?.map(({ value }) => value)
      .join('');
  // Alone, a substitution keeps the type of its value.
  return amended && (amended.includes('"') || !onlySubstitutions(amended)) && readsAs(next, read) ? amended : undefined;
}
