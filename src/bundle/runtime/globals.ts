/**
 * What the engine and its libraries take from their host, written in the language alone. A module gets these in place
 * of the globals of the same names, and so adds nothing to its host's.
 */
const host = globalThis as Partial<typeof globalThis>;

const LONE_SURROGATE = /\p{Surrogate}/gu;

/** One valid UTF-8 character, or as much of one as stands for a single U+FFFD. */
const UTF8_RUN =
  /[\xC2-\xDF][\x80-\xBF]|(?:\xE0[\xA0-\xBF]|\xED[\x80-\x9F]|[\xE1-\xEC\xEE\xEF][\x80-\xBF])[\x80-\xBF]?|(?:\xF0[\x90-\xBF]|[\xF1-\xF3][\x80-\xBF]|\xF4[\x80-\x8F])[\x80-\xBF]{0,2}|[\x80-\xFF]/g;

export class TextEncoder {
  encode(text = ''): Uint8Array {
    const escaped = encodeURIComponent(text.replace(LONE_SURROGATE, '\uFFFD'));
    const bytes = new Uint8Array(escaped.length);
    let length = 0;
    for (let at = 0; at < escaped.length; at++) {
      const isEscape = escaped[at] === '%';
      bytes[length++] = isEscape ? parseInt(escaped.slice(at + 1, at + 3), 16) : escaped.charCodeAt(at);
      if (isEscape) at += 2;
    }
    return bytes.slice(0, length);
  }
}

/** UTF-8 only. */
export class TextDecoder {
  constructor(
    _label?: string,
    private readonly options: { fatal?: boolean } = {},
  ) {}

  decode(bytes: Uint8Array): string {
    const latin1 = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
    return latin1.replace(UTF8_RUN, (run) => {
      try {
        return decodeURIComponent(run.replace(/./g, (byte) => `%${byte.charCodeAt(0).toString(16)}`));
      } catch (cause) {
        if (this.options.fatal) throw new TypeError('The bytes are not valid UTF-8', { cause });
        return '\uFFFD';
      }
    });
  }
}

/** A flag, or a character with what joins it: accents, skin tones, the parts of an emoji, Hangul's vowels and finals. */
const GRAPHEME =
  /(?:\p{Regional_Indicator}{2}|[^])(?:\u200D\p{Extended_Pictographic}|[\p{M}\p{Grapheme_Extend}\p{Emoji_Modifier}\u1160-\u11FF]|\u200D)*/gu;

class Segmenter {
  segment(text: string): { segment: string }[] {
    return (text.match(GRAPHEME) ?? []).map((segment) => ({ segment }));
  }
}

export const Intl = host.Intl ?? { Segmenter };

const silent = (): void => {};

/** For steps that log. */
export const console = host.console ?? { debug: silent, log: silent, info: silent, warn: silent, error: silent };
