/** Finds the quotes and brackets that seem to be left open. A parser notices those only lines later. */

export interface Unclosed {
  /** Where it opens. */
  at: number;
  opener: string;
  closer: string;
  /** Where the closer may be missing, the likeliest place first. */
  ends: number[];
}

const CLOSERS: Record<string, string> = { '[': ']', '{': '}' };
const TOKEN = new RegExp(
  [
    String.raw`(?<comment>(?<!\S)(?:#|//).*|/\*[^]*?\*/)`,
    String.raw`"""[^]*?"""|'''[^]*?'''`,
    String.raw`(?<long>"""|''')`,
    // Within a word it is an apostrophe.
    String.raw`(?<![\w"'])(?:"(?:[^"\\\r\n]|\\.){0,9999}"|'(?:[^'\r\n]|''){0,9999}'|(?<quote>["'].*))`,
    String.raw`[[\]{}]|[^\s[\]{}"']+|\S`,
  ].join('|'),
  'g',
);

interface Bracket extends Unclosed {
  indent: number;
}

/** In the order in which they should have closed. They are only suspects: a string or a list may well go on below. */
export function unclosedIn(text: string): Unclosed[] {
  const quotes: Unclosed[] = [];
  const brackets: Bracket[] = [];
  const open: Bracket[] = [];
  const surplus: Record<string, number> = { ']': 0, '}': 0 };
  let [end, seen, indent] = [0, 0, 0];
  for (const { 0: token, index: at, groups } of text.matchAll(TOKEN)) {
    const space = text.slice(seen, at);
    const startsLine = !seen || space.includes('\n');
    seen = at + token.length;
    if (groups!.comment) continue;
    const isCloser = Object.hasOwn(surplus, token);
    if (startsLine) indent = space.length - space.lastIndexOf('\n') - 1;
    // A line that is no deeper than the bracket's own should have closed it, and so should a closer of the other kind.
    for (const bracket of open.slice(-8)) {
      const isLeft = startsLine && indent + Number(isCloser) <= bracket.indent;
      const isCrossed = isCloser && bracket === open.at(-1) && token !== bracket.closer;
      if ((isLeft || isCrossed) && bracket.ends.length < 3)
        bracket.ends.push(...(text[end - 1] === ',' ? [end - 1, end] : [end]));
    }
    if (Object.hasOwn(CLOSERS, token)) {
      const bracket = { at, opener: token, closer: CLOSERS[token]!, ends: [], indent };
      open.push(bracket);
      brackets.push(bracket);
      surplus[bracket.closer]!++;
    } else if (isCloser) {
      surplus[token]!--;
      const bracket = open.pop();
      if (bracket?.closer === token && bracket.indent === indent) bracket.ends = [];
    } else if (groups!.long) quotes.push({ at, opener: token, closer: token, ends: [text.length] });
    else if (groups!.quote) {
      const ends = new Set([at + token.replace(/[\s,\]}]{1,99}$/, '').length, seen]);
      quotes.push({ at, opener: token[0]!, closer: token[0]!, ends: [...ends] });
    }
    end = seen;
  }
  for (const bracket of open) bracket.ends.push(end);
  const lacking = brackets.filter(({ closer, ends }) => surplus[closer]! > 0 && ends.length);
  return [...quotes, ...lacking].sort((a, b) => a.ends[0]! - b.ends[0]! || b.at - a.at);
}
