/** Finds the pieces of a string again in a changed one. */

/** A piece, and its offset in the new string. */
export interface Found<Piece> {
  piece: Piece;
  at: number;
}

/** How far around a piece the two strings are compared. */
const CONTEXT = 20;
/** A value this long is not met again by chance. */
const TELLING = 3;

const classOf = (char = ''): string => (/\d/.test(char) ? 'digit' : /\p{L}/u.test(char) ? 'letter' : '');

/** How sure it is that `old` from `start` to `end` is what stands at `at` in `next`; 0 if not at all. */
function likelihood(old: string, start: number, end: number, next: string, at: number): number {
  const after = at + end - start;
  // The 80 of a port is not in 8080.
  const growsInto = (edge: string | undefined, was: string | undefined, is: string | undefined): boolean =>
    !!classOf(is) && classOf(is) === classOf(edge) && classOf(is) !== classOf(was);
  if (
    end > start &&
    (growsInto(old[start], old[start - 1], next[at - 1]) || growsInto(old[end - 1], old[end], next[after]))
  )
    return 0;
  const shared = (from: number, to: number, step: number): number => {
    let count = 0;
    while (count < CONTEXT && old[from + count * step] === next[to + count * step]) {
      // Both strings end here.
      if (old[from + count++ * step] === undefined) return count + TELLING;
    }
    return count;
  };
  const context = shared(start - 1, at - 1, -1) + shared(end, after, 1);
  return context || end - start >= TELLING ? context + Math.min(end - start, CONTEXT) : 0;
}

/** The wanted pieces whose values `next` still has, in order. The surest is placed first, and the others around it. */
export function findAgain<Piece extends { value: string }>(
  pieces: readonly Piece[],
  isWanted: (piece: Piece) => boolean,
  next: string,
): Found<Piece>[] {
  const old = pieces.map(({ value }) => value).join('');
  let end = 0;
  const all = pieces.map((piece) => ({ piece, start: end, end: (end += piece.value.length) }));

  const within = (wanted: typeof all, from: number, to: number): Found<Piece>[] => {
    let best = { score: 0, index: 0, at: 0 };
    wanted.forEach(({ piece: { value }, start, end }, index) => {
      for (let at = from; at + value.length <= to; at++) {
        const score = next.startsWith(value, at) ? likelihood(old, start, end, next, at) : 0;
        // A piece with no text fits anywhere, and must not crowd out one that has some.
        const weight = score && score + (value ? 4 * CONTEXT : 0);
        if (weight > best.score) best = { score: weight, index, at };
      }
    });
    if (!best.score) return [];
    const { index, at } = best;
    const { piece } = wanted[index]!;
    const [before, after] = [wanted.slice(0, index), wanted.slice(index + 1)];
    return [...within(before, from, at), { piece, at }, ...within(after, at + piece.value.length, to)];
  };
  return within(
    all.filter(({ piece }) => isWanted(piece)),
    0,
    next.length,
  );
}
