/** What a program's start says ends up in its logs, which more people read than its config. */
import type { EmendError } from '../../document/basics/errors.js';

/** Also the characters that turn text around. */
const CONTROL = /(?![\t\n])[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;
/** Words and punctuation between comment marks: no digit, and nothing that a setting is made of. */
const PROSE = /^(?:#+|\/\/+|\/\*+|;+)\s*\p{L}[\p{L}\p{M}\s,.'’!?()-]*(?:\*\/)?$/u;

const escaped = (text: string): string =>
  text
    .replace(/\r\n/g, '\n')
    .replace(CONTROL, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`);

export const logWarning = (message: string): void => process.emitWarning(escaped(message), 'EmendWarning');

/** A comment may be a setting that was switched off, with its value. Those that are more than prose are only counted. */
export function commentsForLog(comments: readonly string[], backup: string | undefined): string {
  const shown = comments.filter((comment) => comment.length < 500 && PROSE.test(comment));
  const hidden = comments.length - shown.length;
  const note = `(${hidden} not shown, as a value may be in ${hidden > 1 ? 'them' : 'it'}${backup ? `; see ${backup}` : ''})`;
  return [...shown, ...(hidden ? [note] : [])].join('\n');
}

/**
 * Takes the config's lines, and advice for developers, out of what a program's user sees of an error. `excerpt` stays,
 * for a program that asks for it.
 */
export function fitForLog(error: unknown): unknown {
  if ((error as Error | undefined)?.name !== 'EmendError') return error;
  const known = error as EmendError & { advice?: string };
  const { code, message, reason, excerpt, stack = '', cause, advice = '' } = known;
  const plain = escaped((excerpt ? message.replace(`\n${excerpt}`, '') : message).replace(advice, ''));
  Object.assign(known, {
    message: plain,
    reason: escaped(reason.replace(advice, '')),
    stack: stack.replace(message, () => plain),
  });
  if (excerpt) Object.defineProperty(known, 'excerpt', { enumerable: false });
  // A parser's own error quotes the lines around the fault.
  if (code === 'PARSE_ERROR') delete known.cause;
  else fitForLog(cause);
  return known;
}
