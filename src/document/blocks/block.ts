/** The lines between two entries, by what they are. `ownership.ts` says whose each kind is. */
import type { KeyText } from '../tree/spans.js';

export type BlockKind = 'blank' | 'prose' | 'directive' | 'header' | 'heading' | 'marker' | 'statement' | 'setting';

/** One end of a pair such as `BEGIN` and `END`. */
export interface Marker {
  opens: boolean;
  /** The same for both ends. Missing for an end whose partner is not in the file. */
  pair?: string;
  /** `tool`: another program reads or rewrites what is inside. `sorted`: it stays in order. `group`: it is only for people. */
  holds: 'tool' | 'sorted' | 'group';
}

/** One commented-out entry. Those that it holds are settings of their own. */
export interface Setting {
  /** None for a list item, or for a bracket that closes an earlier setting. */
  keys: KeyText[];
  /** Where the keys start in the block's text. */
  keyStart: number;
  /** How far it would be indented if its marker were deleted. */
  column: number;
  isHeader: boolean;
  /** Whether its value is on the lines below. */
  opens: boolean;
  closes: boolean;
}

/** A blank line, one comment, or a commented-out entry with the lines of its value. */
export interface Block {
  readonly kind: BlockKind;
  /** Whole lines, with their ends. */
  readonly text: string;
  /** How far its comment marker is indented. */
  readonly indent: number;
  readonly marker?: Marker;
  readonly setting?: Setting;
  /** Whether it is a key that is no deeper than the one before, so that the lines above do not bear on how it is read. */
  readonly isOutermost?: boolean;
}

export function textOf(blocks: readonly Block[]): string {
  let text = '';
  for (const block of blocks) text += block.text;
  return text;
}

export const isBlankBlock = (block: Block | undefined): boolean => block?.kind === 'blank';

export const holds = (blocks: readonly Block[], kind: BlockKind): boolean => blocks.some((one) => one.kind === kind);

/** Where the comments start that touch what is at `end`. */
export function paragraphStart(blocks: readonly Block[], end = blocks.length): number {
  while (end > 0 && !isBlankBlock(blocks[end - 1])) end--;
  return end;
}

/** The next blank line from `start` on, or the end. */
export function paragraphEnd(blocks: readonly Block[], start: number): number {
  while (start < blocks.length && !isBlankBlock(blocks[start])) start++;
  return start;
}

/** Where the first comment is, and where the last one ends. */
export function contentRange(blocks: readonly Block[]): [start: number, end: number] {
  const start = blocks.findIndex((block) => !isBlankBlock(block));
  return [start < 0 ? blocks.length : start, blocks.findLastIndex((block) => !isBlankBlock(block)) + 1];
}

/** How far a comment's words would be indented without its marker. */
export const wordsColumn = ({ text }: Block): number =>
  /^[ \t]*(?:#|\/\/|;|!)?[ \t]*/.exec(text)![0].replace(/\S/g, '').length;
