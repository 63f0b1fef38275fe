/** One encoding, as `encoding.ts` uses it for one file. */
export interface Codec {
  /** `standIn` gives the character for a byte that means nothing in this encoding. */
  decode(bytes: Buffer, standIn: (byte: number) => string): string;
  /** Gives the bytes of a part of `text`, which begins at `start` in it. */
  writer(text: string): (part: string, start: number) => Buffer;
  /** The offset of the first character that has no bytes, or -1. */
  findUnwritable(text: string): number;
}
