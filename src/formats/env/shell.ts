/** Where a shell or Docker Compose makes something else of a value's text than dotenv does. */

/**
 * A piece of text that is more than itself to a shell. A `command` is run. A `break` ends the value early or leaves it
 * open, so that what follows is run.
 */
export interface Special {
  kind: 'variable' | 'other' | 'command' | 'break';
  text: string;
}

const TICK = '`';
const VARIABLE = String.raw`\$\{[A-Za-z_][\w.]*(?::?[-+?=](?:[^{}"'${TICK}$\\\n]|\$\w+|\$\{\w+\})*)?\}|\$[A-Za-z_]\w*`;
const PARAMETER = String.raw`\$[\d$?#!@*-]`;
/** Bash can also run what is in an index, or in any unusual form of `${...}`. */
const COMMAND = String.raw`\$\((?:[^()'"\\]|'[^']*'|"[^"]*"|\\.|\([^()]*\)){0,999}\)|${TICK}[^${TICK}\\]*${TICK}|\$\{[^{}'"${TICK}(\\]{0,999}\}`;

const patternOf = (other: string, breaks: string): RegExp =>
  new RegExp(`(${VARIABLE})|(${PARAMETER}|${other})|(${COMMAND})|${breaks}`, 'g');

const UNQUOTED = patternOf(
  String.raw`\\[^\r\n]|(?<=^|:)~|'[^']*'|"[^"$${TICK}\\]*"`,
  String.raw`[ \t\r\n;&|<>()'"${TICK}\\]|\$[{['"]`,
);
// The letters are escapes to Compose or to dotenv.
const IN_DOUBLE_QUOTES = patternOf(String.raw`\\[\\"$${TICK}\r\nabcfnrtv0]`, String.raw`["${TICK}]|\\$|\$[({[]`);

export function specialsIn(text: string): Special[] {
  const quote = text.length > 1 && text.at(-1) === text[0] ? text[0] : undefined;
  if (quote === "'") {
    const quotes = text.slice(1, -1).match(/'\\''|'"'"'|'/g) ?? [];
    return quotes.map((found) => ({ kind: found === "'" ? 'break' : 'other', text: found }));
  }
  const found = quote === '"' ? text.slice(1, -1).matchAll(IN_DOUBLE_QUOTES) : text.matchAll(UNQUOTED);
  return [...found].map(([all, variable, other, command]) => ({
    kind: variable ? 'variable' : other ? 'other' : command ? 'command' : 'break',
    text: all,
  }));
}

export const isRun = ({ kind }: Special): boolean => kind === 'command' || kind === 'break';

const identityOf = ({ kind, text }: Special): string => (kind === 'variable' ? /[\w.]+/.exec(text)![0] : `\\${text}`);

/** The specials of `text` that the owner has not written in `old` too. A break is never taken as meant. */
export function unmeantIn(text: string, old: string): Special[] {
  const meant = new Set(specialsIn(old).map(identityOf));
  return specialsIn(text).filter((one) => one.kind === 'break' || !meant.has(identityOf(one)));
}
