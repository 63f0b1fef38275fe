/** Shift JIS, GBK, Big5, EUC-KR and their kin. iconv-lite knows the characters; this keeps each one's own bytes. */
import type Iconv from 'iconv-lite';
import type { Codec } from './codec.js';

/** The most bytes that a character has in each encoding. */
const WIDTHS: Readonly<Record<string, number>> = {
  shift_jis: 2,
  gbk: 2,
  big5: 2,
  'euc-kr': 2,
  'euc-jp': 3,
  gb18030: 4,
};
/** Big5 has single codes for four letters with an accent on top. */
const NOT_ASCII = /[Êê][\u0304\u030C]|\P{ASCII}/gu;
/** What must be as it was around a character, from the best evidence to the weakest. */
const CONTEXTS: readonly Context[] = [
  { left: 64, right: 64, crossesLines: true },
  ...[64, 16, 4, 2, 1].flatMap((size) => [
    { left: size, right: size },
    { left: size, right: 0 },
    { left: 0, right: size },
  ]),
];
const MAX_COMPARED = 100_000;

export const isMultiByte = (encoding: string): boolean => Object.hasOwn(WIDTHS, encoding);

let loaded: typeof Iconv | undefined;

/** Bundlers follow `import()` only, so a read that can wait loads it this way, for later synchronous reads too. */
export async function loadMultiByte(): Promise<void> {
  loaded ??= (await import('iconv-lite')).default;
}

const requireIconv = () =>
  process.getBuiltinModule('node:module').createRequire(import.meta.url)('iconv-lite') as typeof Iconv;

interface Context {
  left: number;
  right: number;
  crossesLines?: boolean;
}

/** A character in a text. Its bytes are written as Latin-1. */
interface Use {
  character: string;
  offset: number;
  bytes?: string;
}

/** For one file: `decode` learns how it spells characters that have two codes, and `writer` spells them so again. */
export function multiByte(encoding: string): Codec {
  const iconv = (loaded ??= requireIconv());
  const characterOf = remembered((bytes) => {
    const character = iconv.decode(Buffer.from(bytes, 'latin1'), encoding);
    return character.includes('\uFFFD') ? '' : character;
  });
  // A character that the encoding lacks comes back as `?`, or as a look-alike: a yen sign as a backslash.
  const usualBytes = remembered((character) => {
    const bytes = iconv.encode(character, encoding).toString('latin1');
    return characterOf(bytes) === character ? bytes : '';
  });
  const ownBytes = new Map<string, string>();
  const bytesOf = (character: string) => ownBytes.get(character) ?? usualBytes(character);
  const speltTwoWays = new Set<string>();
  let original = { text: '', uses: [] as Use[] };

  /** Calls `read` for all but ASCII. A second byte may look like ASCII, so the bytes are walked from the start. */
  function walk(source: string, read: (bytes: string, offset: number) => string): string {
    let text = '';
    let done = 0;
    const high = /[\x80-\xFF]/g;
    for (let match; (match = high.exec(source)); high.lastIndex = done) {
      const { index } = match;
      let width = 1;
      while (width <= WIDTHS[encoding]! && !characterOf(source.slice(index, index + width))) width++;
      text += source.slice(done, index);
      done = index + (width > WIDTHS[encoding]! ? 1 : width);
      text += read(source.slice(index, done), text.length);
    }
    return text + source.slice(done);
  }

  return {
    decode(buffer, standIn) {
      const source = buffer.toString('latin1');
      const uses: Use[] = [];
      const read = (bytes: string, offset: number) => {
        const character = characterOf(bytes);
        if (!character) return standIn(bytes.charCodeAt(0));
        if (!ownBytes.has(character)) ownBytes.set(character, bytes);
        else if (ownBytes.get(character) !== bytes) speltTwoWays.add(character);
        if (speltTwoWays.has(character)) uses.push({ character, offset, bytes });
        return character;
      };
      const text = walk(source, read);
      // Only now is it known which of the early characters have a second spelling.
      if (uses.splice(0).length > 0) walk(source, read);
      original = { text, uses };
      return text;
    },
    writer(text) {
      const uses: Use[] = [];
      for (const { 0: character, index: offset } of speltTwoWays.size > 0 ? text.matchAll(NOT_ASCII) : []) {
        if (speltTwoWays.has(character)) uses.push({ character, offset });
      }
      const kept = spellingsKept(original, { text, uses });
      return (part, start) => {
        const spell = (character: string, offset: number) => kept.get(start + offset) ?? bytesOf(character);
        return Buffer.from(part.replace(NOT_ASCII, spell), 'latin1');
      };
    },
    findUnwritable(text) {
      for (const match of text.matchAll(NOT_ASCII)) if (!bytesOf(match[0])) return match.index;
      return -1;
    },
  };
}

interface Uses {
  text: string;
  uses: readonly Use[];
}

/** By offset in the new text, the bytes of the old use that stood in the most similar place. Equals pair in order. */
function spellingsKept(before: Uses, after: Uses): Map<number, string> {
  const kept = new Map<number, string>();
  const taken = new Set<Use>();
  const contexts = before.uses.length + after.uses.length > MAX_COMPARED ? [] : CONTEXTS;
  for (const context of [...contexts, { left: 0, right: 0 }]) {
    if (kept.size === after.uses.length) break;
    const candidates = new Map<string, Use[]>();
    // Those that are taken come last, for a line that was copied, or that a diff shows twice.
    for (const use of [...taken, ...before.uses.filter((old) => !taken.has(old)).reverse()]) {
      const place = placeOf(before.text, use, context);
      if (!candidates.get(place)?.push(use)) candidates.set(place, [use]);
    }
    for (const use of after.uses) {
      const queue = kept.has(use.offset) ? undefined : candidates.get(placeOf(after.text, use, context));
      const old = queue && (queue.length > 1 ? queue.pop() : queue[0]);
      if (old?.character !== use.character) continue;
      taken.add(old);
      kept.set(use.offset, old.bytes!);
    }
  }
  return kept;
}

function placeOf(text: string, { character, offset }: Use, { left, right, crossesLines }: Context): string {
  const before = text.slice(Math.max(0, offset - left), offset);
  const onward = text.slice(offset, offset + character.length + right);
  if (crossesLines) return `${before}\0${onward}`;
  return `${before.slice(before.lastIndexOf('\n') + 1)}\0${onward.split('\n', 1)[0]}`;
}

function remembered(compute: (key: string) => string): (key: string) => string {
  const known = new Map<string, string>();
  return (key) => known.get(key) ?? known.set(key, compute(key)).get(key)!;
}
