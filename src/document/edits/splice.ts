/** Changes the text of a string only where its value differs, so that its escapes, breaks and substitutions stay. */
import { EmendError } from '../basics/errors.js';
import { replacements } from '../basics/sequence.js';
import type { Entry } from '../tree/nodes.js';
import { skip } from '../tree/scan.js';

/** How one kind of string is written between its quotes. */
export interface StringForm {
  /** Matches, globally, each stretch that is not simply its own value. */
  special: RegExp;
  /** How much of `value`, from `at` on, such a stretch stands for. Default: see `usualLength`. */
  lengthOf?: (stretch: string, value: string, at: number) => number | undefined;
  /** Writes new text that comes at `offset` of the old text. */
  encode: (text: string, offset: number) => string;
}

export const ESCAPE = String.raw`\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[^\r\n])`;
/** A backslash that joins two lines. */
export const CONTINUATION = String.raw`\\[ \t]*\r?\n\s*`;

/** An escape is one character, a continuation none, and a line break whatever white space the value has there. */
function usualLength(stretch: string, value: string, at: number): number {
  if (!stretch.includes('\n')) return /^\\U(?!0000)/.test(stretch) ? 2 : 1;
  return stretch[0] === '\\' ? 0 : skip(/[ \t\n]*/y, value, at) - at;
}

interface Stretch {
  /** Its range in the value, and in the text. */
  from: number;
  to: number;
  start: number;
  end: number;
}

function stretchesOf(text: string, value: string, form: StringForm): Stretch[] | undefined {
  const stretches: Stretch[] = [];
  let [end, to] = [0, 0];
  for (const { 0: stretch, index: start } of text.matchAll(form.special)) {
    if (!value.startsWith(text.slice(end, start), to)) return undefined;
    const from = to + start - end;
    [end, to] = [
      start + stretch.length,
      from + (form.lengthOf?.(stretch, value, from) ?? usualLength(stretch, value, from)),
    ];
    stretches.push({ from, to, start, end });
  }
  return stretches.length && value.slice(to) === text.slice(end) ? stretches : undefined;
}

interface Difference {
  from: number;
  to: number;
  text: string;
}

function differencesOf(old: string, next: string): Difference[] {
  const [a, b] = [old, next].map((text): string[] => text.match(/[\p{L}\d_]+|[^]/gu) ?? []) as [string[], string[]];
  const starts = [0];
  for (const word of a) starts.push(starts.at(-1)! + word.length);
  return replacements(a, b).map(({ aStart, aEnd, bStart, bEnd }) => ({
    from: starts[aStart]!,
    to: starts[aEnd]!,
    text: b.slice(bStart, bEnd).join(''),
  }));
}

/** A stretch that differs in part is written anew as a whole. */
function widened(differences: Difference[], stretches: Stretch[], old: string): Difference[] {
  const wide: Difference[] = [];
  const around = (at: number): Stretch | undefined => stretches.find(({ from, to }) => from < at && at < to);
  let written = 0;
  for (const { from, to, text } of differences) {
    const start = around(from)?.from ?? from;
    const end = around(to)?.to ?? to;
    const last = wide.at(-1);
    if (last && start < last.to) {
      last.text = last.text.slice(0, last.text.length - (last.to - written)) + old.slice(written, from) + text;
      last.text += old.slice(to, (last.to = end));
    } else wide.push({ from: start, to: end, text: old.slice(start, from) + text + old.slice(to, end) });
    written = to;
  }
  return wide;
}

/** Past this, a string is data and not prose. */
const LONGEST = 100_000;

/**
 * `text`, which spells `old`, changed to spell `next`; nothing if it has no special stretch, or too little of it would
 * stay. What is around new text can change its meaning, so the caller reads the result back.
 */
export function splice(text: string, old: string, next: string, form: StringForm): string | undefined {
  const stretches = text.length < LONGEST ? stretchesOf(text, old, form) : undefined;
  if (!stretches) return undefined;
  const differences = widened(differencesOf(old, next), stretches, old);
  const kept = differences.reduce((length, { from, to }) => length - (to - from), old.length);
  if (!kept || kept * 3 < Math.min(old.length, next.length)) return undefined;
  // A stretch that stands for nothing, such as an opening quote, stays outside of what is replaced.
  const offsetOf = (at: number, side: 'start' | 'end'): number => {
    const above = stretches.findLast(({ from, to }) => to <= at && (from < at || side === 'start'));
    return above ? above.end + at - above.to : at;
  };
  const isJointAt = (at: number): boolean =>
    stretches.some(({ from, to, start }) => from === at && to === at && text[start] === '\\');
  let [result, copied] = ['', 0];
  for (const { from, to, text: inserted } of differences) {
    // A line that is left empty goes, with the backslash that led to it.
    const emptiesLine = !inserted && isJointAt(from) && (to === old.length || isJointAt(to));
    const start = Math.max(copied, offsetOf(from, from === old.length || emptiesLine ? 'end' : 'start'));
    result += text.slice(copied, start) + form.encode(inserted, start);
    copied = Math.max(start, offsetOf(to, 'end'));
  }
  return result + text.slice(copied);
}

/** `splice` for a string between quotes of `length` characters, as far as the file reads it back as `next`. */
export function amendQuoted(entry: Entry, old: string, next: string, length: number, form: StringForm): boolean {
  const { value } = entry;
  const inner = splice(value.slice(length, value.length - length), old, next, form);
  const text = value.slice(0, length) + inner + value.slice(value.length - length);
  if (inner === undefined || !readsAs(next, () => entry.parent.file.grammar.readValue(text))) return false;
  entry.value = text;
  return true;
}

export function readsAs(wanted: string, read: () => unknown): boolean {
  try {
    return read() === wanted;
  } catch (error) {
    if (error instanceof EmendError) return false;
    throw error;
  }
}
