/** Diffs and data go to standard output, and all else to standard error. */
import { inspect, styleText } from 'node:util';
import { messageOf } from '../document/basics/errors.js';
import { EXIT, isEmendError } from './failure.js';
import type { Flags } from './flags.js';
import { toJson } from './json.js';

export type Style = 'red' | 'green' | 'yellow' | 'cyan' | 'bold';

const CLEAR_LINE = '\r\x1b[K';
const DIFF_STYLES: Record<string, Style> = { '+': 'green', '-': 'red', '@': 'cyan' };

export function hasColour(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR !== undefined) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return !!stream.isTTY && TERM !== 'dumb';
}

function paint(style: Style | undefined, text: string, stream: NodeJS.WriteStream): string {
  return style && hasColour(stream) ? styleText(style, text, { validateStream: false }) : text;
}

/** Control characters in a file must not reach the terminal, and the stand-ins for undecodable bytes have no glyph. */
const printable = (text: string): string => text.replace(/(?![\t\n]|\r\n)\p{Cc}|[\u{100000}-\u{10FFFF}]/gu, '\uFFFD');

/** A line break in a key or in a file's name must not start a line of its own, which a CI runner may take for a command. */
export const oneLine = (text: string): string =>
  text.trimEnd().replace(/\r?\n|[\u2028\u2029]/g, (lineBreak) => (lineBreak.endsWith('\n') ? '\\n' : '\uFFFD'));

export const count = (amount: number, noun: string): string => `${amount} ${noun}${amount === 1 ? '' : 's'}`;

export class Output {
  private showsProgress = false;

  /** The flags are asked for late, since an error may come while they are being read. */
  constructor(private readonly flags: () => Flags) {
    // Where a reader has gone, as `head` does, the files that were asked for are still finished.
    process.stderr.on('error', () => {});
    process.stdout.on('error', () => {});
    process.stdout.once('error', (error: NodeJS.ErrnoException) => {
      if (error.code === 'EPIPE') return;
      this.error(`Cannot write to standard output (${error.message})`);
      process.exitCode ||= EXIT.error;
    });
  }

  /** What `--json` replaces. */
  data(data: string | Uint8Array): void {
    if (!this.flags().json) this.write(process.stdout, data);
  }

  json(value: unknown): void {
    if (this.flags().json) this.write(process.stdout, `${toJson(value)}\n`);
  }

  /** For people on a terminal; elsewhere `bytes`, which `patch` applies. */
  diff(text: string, bytes: Uint8Array): void {
    const { stdout } = process;
    if (!stdout.isTTY && !hasColour(stdout)) return this.data(bytes);
    const lines = printable(text).split(/\r?\n/).slice(0, -1);
    const styleOf = (line: string, index: number) => (index < 2 ? 'bold' : DIFF_STYLES[line.charAt(0)]);
    this.data(lines.map((line, index) => `${paint(styleOf(line, index), line, stdout)}\n`).join(''));
  }

  /** One line of data for people. */
  line(text: string, style?: Style): void {
    this.data(`${paint(style, printable(oneLine(text)), process.stdout)}\n`);
  }

  note(message: string): void {
    const { quiet, json } = this.flags();
    if (!quiet && !json) this.say(message);
  }

  detail(message: string): void {
    if (this.flags().verbose) this.note(message);
  }

  /** No flag hides a warning. */
  warn(message: string): void {
    this.say(message, paint('yellow', 'warning: ', process.stderr));
  }

  error(error: unknown): void {
    const file = (isEmendError(error) && error.file) || '';
    this.say(
      messageOf(error).replace(file, () => oneLine(file)),
      paint('red', 'error: ', process.stderr),
    );
    const hint = isEmendError(error) && hintFor(error.code, error.reason);
    if (hint) this.say(hint);
    if (!this.flags().verbose) return;
    const seen = new Set<unknown>();
    for (let cause = error; cause instanceof Error && !seen.has(cause); cause = cause.cause) {
      this.say(`${seen.size ? 'Caused by ' : ''}${cause.stack ?? inspect(cause)}`);
      seen.add(cause);
    }
  }

  /** A line on the terminal that the next output replaces. */
  progress(done: number, total: number): void {
    const { quiet, json } = this.flags();
    if (total < 2 || quiet || json || !process.stderr.isTTY || process.env.TERM === 'dumb') return;
    this.write(process.stderr, `${done}/${total} files`);
    this.showsProgress = true;
  }

  /** How many files ended which way, where there were several. */
  summary(tally: readonly (readonly [ending: string, amount: number])[]): void {
    const total = tally.reduce((sum, [, amount]) => sum + amount, 0);
    const parts = tally.filter(([, amount]) => amount).map(([ending, amount]) => `${amount} ${ending}`);
    if (total > 1) this.note(`${count(total, 'file')}: ${parts.join(', ')}`);
  }

  /** Whatever the flags are. */
  say(message: string, label = ''): void {
    this.write(process.stderr, `${label}${printable(message)}\n`);
  }

  private write(stream: NodeJS.WriteStream, data: string | Uint8Array): void {
    if (this.showsProgress) process.stderr.write(CLEAR_LINE);
    this.showsProgress = false;
    stream.write(data);
  }
}

/** The library's messages name its options; this names the flag. */
function hintFor(code: string, reason: string): string | undefined {
  const limit = code === 'LIMIT_EXCEEDED' && /limits\.(\w+)/.exec(reason)?.[1];
  if (limit) return `Raise it with --limit ${limit}=<number>.`;
  return code === 'UNKNOWN_FORMAT' && !reason.includes('--format') ? 'Name it with --format.' : undefined;
}
