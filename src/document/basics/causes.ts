/** Names what made a parser fail, where that is something other than a slip in the syntax. */
import { EmendError, errorAt, offsetAt } from './errors.js';
import { unclosedIn } from './unclosed.js';

interface Cause {
  /** Matches, globally, each thing that may be it. */
  pattern: RegExp;
  /** The text without the fault. */
  repair(found: string): string;
  describe(found: string, format: string): string;
  /** Matches the part of it to point at. Default: its start. */
  culprit?: RegExp;
}

const blank = (text: string): string => text.replace(/[^\r\n]/g, ' ');

const codeOf = (text: string): string => `U+${text.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;

const TAG = String.raw`\{\{[^]{0,500}?\}\}|\{%[^]{0,500}?%\}|\{#[^]{0,500}?#\}|<%[^]{0,500}?%>`;
const ENGINES: [RegExp, string][] = [
  [/^<%/, 'an ERB or EJS template'],
  [/^\{[%#]/, 'a Jinja template'],
  [/^\{\{-?\s*(?:[.$]|\/\*|(?:if|else|end|range|with|define|include|template|toYaml)\b)/, 'a Helm or Go template'],
  [/^/, 'a template (Helm, Jinja or the like)'],
];

function template(pattern: string, repair: Cause['repair']): Cause {
  return {
    pattern: new RegExp(pattern, 'gm'),
    repair,
    describe: (found, format) =>
      `this is a tag of ${ENGINES.find(([start]) => start.test(found))![1]}; render the template first${format === 'YAML' && found[0] === '{' ? ', or read it with the option template (--template)' : ''}`,
  };
}

/** Those that explain more of a file come first. */
const CAUSES: Cause[] = [
  {
    pattern: /<(?<=^\s{0,99}<)(?:!doctype|html|head|body|\?xml)\b[^]*/gi,
    repair: () => '',
    describe: (found) =>
      /^<\?/.test(found) ? 'this is XML' : 'this is an HTML page, such as a failed download leaves; fetch the raw file',
  },
  {
    pattern: /\0[^]*/g,
    repair: (found) => found.replaceAll('\0', ''),
    describe: () => 'this is a NUL character; the file is binary or damaged, or is UTF-16 that was read as UTF-8',
  },
  {
    pattern: /^<{7}(?: .*)?$(?:[^]*?^>{7}.*|[^]*)|^(?:={7}|>{7}(?: .*)?)$/gm,
    repair: blank,
    describe: () => 'this is the marker of a merge conflict; resolve the conflict',
  },
  {
    // A sentence may introduce it.
    pattern: /^(?:(?<![^])[A-Z]\w* [^\n=#`]{1,200}[.:!]\s{1,8}^)?[ \t]{0,8}(?:`{3,}|~{3,})[\w .+-]*$/gm,
    culprit: /```|~~~/,
    repair: blank,
    describe: () => 'this line is a Markdown code fence; remove the fences, and any text outside them',
  },
  // A tag that starts its line is a statement, and any other stands for a value.
  template(String.raw`(?=[{<])(?<=^[ \t]*)(?:${TAG})(?:[ \t]*(?:${TAG})){0,9}(?![ \t]*[:=])`, blank),
  template(TAG, () => '0'),
  {
    pattern: /(?:(?! )\p{Z}|\u0085){1,999}/gu,
    repair: blank,
    describe: (found) =>
      `this is ${/[\u00a0\u2007\u202f]/.test(found) ? 'a no-break space' : 'an unusual space'} (${codeOf(found)}), which only looks like a space; type a plain one`,
  },
  {
    pattern: /\p{Cf}+/gu,
    repair: () => '',
    describe: (found) =>
      `there is an invisible ${found[0] === '\uFEFF' ? 'byte order mark' : 'character'} here (${codeOf(found)}); delete it`,
  },
  {
    pattern: /[“”„][^“”„"\n]*[“”„]?|[‘’‚][^‘’‚'\n]*[‘’‚]?/g,
    repair: (found) => found.replace(/[“”„]/g, '"').replace(/[‘’‚]/g, "'"),
    describe: (found) => `${found[0]} is a typographic quote; write ${/^[“”„]/.test(found) ? '"' : "'"} instead`,
  },
  {
    pattern: /[：，＝｛｝［］]/g,
    repair: (found) => (found === '：' ? ': ' : found.normalize('NFKC')),
    describe: (found) =>
      `${found} is a full-width character (${codeOf(found)}); write ${found.normalize('NFKC')} instead`,
  },
  {
    pattern: /\t(?<=^ *\t)\t*/gm,
    repair: (found) => '  '.repeat(found.length),
    describe: () => 'this line is indented with a tab; indent with spaces',
  },
];

/** Each suspicion costs a few more parses, which a very large file is spared. */
const LONGEST = 1_000_000;

/**
 * `error`, which `read` threw for `text`, or a plainer one at the place of its cause. A suspect counts as the cause only
 * if the parser gets past that error once it is repaired, so one in a comment or a string is never blamed.
 */
export function withCause(error: unknown, text: string, format: string, read: (text: string) => unknown): unknown {
  if (!(error instanceof EmendError) || error.code !== 'PARSE_ERROR' || text.length > LONGEST) return error;
  const offsetOf = ({ line = 1, column = 1 }: EmendError, within: string): number => offsetAt(within, line, column);
  const failedAt = offsetOf(error, text);

  const helps = (cause: Cause, suspects: readonly RegExpExecArray[]): boolean => {
    let [repaired, end, expectedAt] = ['', 0, failedAt];
    for (const { 0: found, index } of suspects) {
      const replacement = cause.repair(found);
      repaired += text.slice(end, index) + replacement;
      end = index + found.length;
      if (end <= failedAt) expectedAt += replacement.length - found.length;
    }
    repaired += text.slice(end);
    try {
      read(repaired);
      return true;
    } catch (other) {
      if (!(other instanceof EmendError)) return false;
      const offset = offsetOf(other, repaired);
      const wasOnSuspect = suspects.some(({ 0: found, index }) => index <= failedAt && failedAt < index + found.length);
      return offset > expectedAt || (wasOnSuspect && (offset < expectedAt || other.reason !== error.reason));
    }
  };

  for (const cause of CAUSES) {
    const suspects = [...text.matchAll(cause.pattern)];
    if (!suspects.length || !helps(cause, suspects)) continue;
    let [low, high] = [0, suspects.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (helps(cause, suspects.slice(0, middle + 1))) high = middle;
      else low = middle + 1;
    }
    const { 0: found, index } = suspects[low]!;
    const at = index + found.search(cause.culprit ?? /^/);
    return errorAt('PARSE_ERROR', `Invalid ${format}: ${cause.describe(found, format)}`, text, at, error.file);
  }
  // A text that another dialect accepts has nothing left open.
  if (error.reason.includes('the dialect')) return error;
  const unclosed = asUnclosed(error, text, format, read);
  const saysSo = unclosed?.line === error.line && error.reason.includes('clos');
  return unclosed && !saysSo ? unclosed : error;
}

/** How many are tried, from each end. */
const SUSPECTS = 4;

/** The error at a quote or bracket that is left open, if the parser gets past the line of `error` once that is closed. */
function asUnclosed(
  { line = 1, column = 1, file, reason: said }: EmendError,
  text: string,
  format: string,
  read: (text: string) => unknown,
): EmendError | undefined {
  /** The line at which a text fails. */
  const reachOf = (repaired: string): number => {
    try {
      read(repaired);
      return Infinity;
    } catch (other) {
      return (other instanceof EmendError && other.line) || 0;
    }
  };
  // A parser that blames a bracket itself takes the outermost.
  const failedAt = said.includes('never closed') ? text.length : offsetAt(text, line, column);
  const suspects = unclosedIn(text).filter(({ at }) => at <= failedAt);
  let [culprit, best] = [undefined as (typeof suspects)[number] | undefined, line];
  for (const suspect of new Set([...suspects.slice(0, SUSPECTS), ...suspects.slice(-SUSPECTS)])) {
    for (const end of best === Infinity ? [] : suspect.ends) {
      const reach = reachOf(text.slice(0, end) + suspect.closer + text.slice(end));
      if (reach > best) [culprit, best] = [suspect, reach];
    }
  }
  if (!culprit) return undefined;
  const { opener, closer, at } = culprit;
  const reason = `Invalid ${format}: this ${opener === closer ? 'quote' : 'bracket'} is never closed; a ${closer} is missing`;
  return errorAt('PARSE_ERROR', reason, text, at, file);
}
