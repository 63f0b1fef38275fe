import type { Segment } from './nodes.js';
import type { Scanner } from './scanner.js';

/** Reads a key or the inside of a substitution, and the spaces after it. `what` names it in errors. */
export function parsePath(scanner: Scanner, what: string): Segment[] {
  const { text } = scanner;
  let segment: Segment = { name: '', start: scanner.offset, end: scanner.offset };
  const segments = [segment];
  const checkSegment = () => {
    if (segment.start < segment.end) return;
    throw scanner.error('A path has an empty part here; put the key in double quotes to keep its dots', segment.start);
  };
  const extend = (piece: string, end: number) => {
    segment.name += piece;
    segment.end = end;
  };

  for (; ; scanner.skipSpaces()) {
    const start = scanner.offset;
    const wordEnd = scanner.wordEnd();
    if (wordEnd === start && scanner.char !== '"') break;
    extend(text.slice(segment.end, start), start);
    if (wordEnd === start) {
      extend(scanner.readQuoted(), scanner.offset);
      continue;
    }
    for (let offset = start; offset < wordEnd; offset++) {
      if (text[offset] !== '.') continue;
      extend(text.slice(segment.end, offset), offset);
      checkSegment();
      segments.push((segment = { name: '', start: offset + 1, end: offset + 1 }));
    }
    extend(text.slice(segment.end, wordEnd), wordEnd);
    scanner.offset = wordEnd;
  }
  if (segments.length === 1 && segment.start === segment.end) throw scanner.expected(what);
  checkSegment();
  return segments.slice();
}
