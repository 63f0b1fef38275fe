/** Which quotes a new string gets. Many owners quote one sort of text, such as URLs, and leave another bare. */
import type { Entry } from '../tree/nodes.js';
import { copied, vote, voteInFile } from './vote.js';

const SORTS = Object.entries({
  escapes: /["\\]/,
  placeholder: /\{\{|\$[{(]/,
  symbols: /[^\p{L}\d\s_./,()'@-]/u,
  number: /^\d/,
  words: /\s/,
});

/** The first thing in a text that could make its owner reach for quotes. */
export const sortOfText = (text: string): string => SORTS.find(([, pattern]) => pattern.test(text))?.[0] ?? 'word';

/** A string's text as it reads, near enough, and its quote if it had a choice. */
export type QuoteOpinion<Quote> = (entry: Entry) => { text: string; quote: Quote } | undefined;

/** Texts of the same sort are asked before others, and likes before neighbours. */
export function quoteFor<Quote>(
  entry: Entry,
  text: string,
  question: string,
  opinionOf: QuoteOpinion<Quote>,
): Quote | undefined {
  const sort = sortOfText(text);
  const ofAny = (other: Entry): Quote | undefined => opinionOf(other)?.quote;
  const ofSort = (other: Entry): Quote | undefined => {
    const opinion = opinionOf(other);
    return opinion && sortOfText(opinion.text) === sort ? opinion.quote : undefined;
  };
  const steps: Record<string, () => Quote | undefined> = {
    a: () => copied(entry, ofSort),
    b: () => copied(entry, ofAny),
    c: () => vote(entry, ofSort, { nearOnly: true }),
    d: () => vote(entry, ofAny, { nearOnly: true }),
    e: () => voteInFile(entry, `${question} ${sort}`, ofSort),
    f: () => (sort === 'word' ? undefined : voteInFile(entry, `${question} ${sort}`, ofSort)),
    g: () => voteInFile(entry, `${question}`, ofAny),
  };
  for (const step of process.env.Q ?? 'acbdg') {
    const answer = steps[step]!();
    if (answer !== undefined) return answer;
  }
  return undefined;
}
