/** A file's bytes as text, and a new text as bytes of the same kind. Browsers read many encodings, and write only UTF-8. */

export interface Decoded {
  /** Without its byte order mark. */
  text: string;
  encoding: string;
  /** Whether the bytes leave no doubt of the encoding. */
  isCertain: boolean;
  /** Throws a `RangeError` for a character that the encoding lacks. */
  encode(text: string): Uint8Array<ArrayBuffer>;
}

const BOM = '\uFEFF';
const LINE_FEED = 0x0a;

export const utf8 = (text: string): Uint8Array<ArrayBuffer> => new TextEncoder().encode(text);

function utf16(text: string, isLittleEndian: boolean): Uint8Array<ArrayBuffer> {
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let at = 0; at < text.length; at++) view.setUint16(at * 2, text.charCodeAt(at), isLittleEndian);
  return new Uint8Array(view.buffer);
}

/** UTF-16 shows in its mark, or in the zero that each ASCII character has. */
function unicodeOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  const zero = bytes.subarray(0, 4096).indexOf(0);
  return zero < 0 ? 'utf-8' : zero % 2 ? 'utf-16le' : 'utf-16be';
}

function strictly(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** `stated` holds unless the file has a byte order mark. Windows-1252 is the last resort: it keeps any byte. */
export function decode(bytes: Uint8Array, stated?: string): Decoded {
  const encoding = unicodeOf(bytes);
  const text = strictly(bytes, encoding);
  const mark = text?.startsWith(BOM) ? BOM : '';
  const isLegacy = !!stated && !/^utf/i.test(stated);
  if (text === undefined || (isLegacy && !mark && encoding === 'utf-8')) {
    return legacy(bytes, isLegacy && strictly(new Uint8Array(), stated) === '' ? stated : 'windows-1252');
  }
  const encode = (next: string) =>
    encoding === 'utf-8' ? utf8(mark + next) : utf16(mark + next, encoding === 'utf-16le');
  return { text: text.slice(mark.length), encoding, isCertain: true, encode };
}

/** A line that did not change keeps its own bytes, also those that mean nothing in this encoding. */
function legacy(bytes: Uint8Array, label: string): Decoded {
  const decoder = new TextDecoder(label);
  const lines: [text: string, bytes: Uint8Array][] = [];
  for (let start = 0, end; start < bytes.length; start = end) {
    end = bytes.indexOf(LINE_FEED, start) + 1 || bytes.length;
    lines.push([decoder.decode(bytes.subarray(start, end)), bytes.subarray(start, end)]);
  }

  function encode(text: string): Uint8Array<ArrayBuffer> {
    const [own, codes] = [new Map(lines), codesOf(decoder)];
    const bytesOf = (character: string): number[] => {
      const code = codes.get(character);
      if (code) return code;
      const advice = 'choose its right encoding, or save it as UTF-8 first';
      throw new RangeError(`“${character}” cannot be written in ${decoder.encoding}; ${advice}.`);
    };
    return new Uint8Array(text.split(/(?<=\n)/).flatMap((line) => [...(own.get(line) ?? [...line].flatMap(bytesOf))]));
  }
  return { text: lines.map(([text]) => text).join(''), encoding: decoder.encoding, isCertain: false, encode };
}

/** The bytes of each character, learnt by reading every code of one or two bytes. */
function codesOf(decoder: TextDecoder): Map<string, number[]> {
  const codes = new Map<string, number[]>();
  const learn = (...code: number[]): boolean => {
    const character = decoder.decode(Uint8Array.from(code));
    if (character.includes('\uFFFD')) return false;
    if (!codes.has(character)) codes.set(character, code);
    return true;
  };
  for (let first = 0; first < 256; first++) {
    if (!learn(first)) for (let second = 0x40; second < 256; second++) learn(first, second);
  }
  return codes;
}
