/** Which quotes a new string gets. Many owners quote one sort of text, such as URLs, and leave another bare. */
import type { Entry } from '../tree/nodes.js';
import { habitNear } from './vote.js';
import { voteInFile } from './whole-file.js';

const SORTS = Object.entries({
  escapes: /["\\]/,
  placeholder: /\{\{|\$[{(]/,
  symbols: /[^\p{L}\d\s_./,()'@-]/u,
  number: /^\d/,
  words: /\s/,
});

/** The first thing in a text that could make its owner reach for quotes. */
const sortOf = (text: string): string | undefined => SORTS.find(([, pattern]) => pattern.test(text))?.[0];

/** One question about quotes, such as "which, where some are needed?". */
export interface QuoteQuestion<Quote> {
  name: string;
  /** A string's text as it reads, near enough, and its quote; nothing if it had no choice. */
  opinionOf(entry: Entry): { text: string; quote: Quote } | undefined;
}

/** Texts of the same sort are asked before others, likes before neighbours, and the file last. */
export function quoteFor<Quote>(entry: Entry, text: string, question: QuoteQuestion<Quote>): Quote | undefined {
  const sort = sortOf(text);
  const ofAny = (other: Entry): Quote | undefined => question.opinionOf(other)?.quote;
  const ofSort = (other: Entry): Quote | undefined => {
    const opinion = question.opinionOf(other);
    return opinion && sortOf(opinion.text) === sort ? opinion.quote : undefined;
  };
  return habitNear(entry, ofSort) ?? habitNear(entry, ofAny) ?? voteInFile(entry, question.name, ofAny);
}
