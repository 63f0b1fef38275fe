import { FLAG } from '../../document/basics/options.js';
import type { Nesting, Syntax } from '../../document/edits/syntax.js';
import { SourceFile } from '../../document/tree/source-file.js';
import { dottedNesting } from '../keys/dotted-nesting.js';
import type { Dialect } from './dialect.js';
import { grammarOf } from './grammar.js';
import { withIndexes } from './indexed-keys.js';
import { type Wrapper, linksOf } from './links.js';
import { ROW_SECTIONS, SECTIONS } from './nesting.js';
import { type LineOptions, repeatsSections } from './read.js';
import { followReferences } from './references.js';
import {
  refuseMixedItems,
  warnOfDroppedLines,
  warnOfFirstRepeat,
  warnOfLostReset,
  warnOfRecords,
  warnOfRepeatedRows,
} from './repeats.js';
import { LineSpelling } from './spelling.js';

export const LINE_RULES = { lists: FLAG };

function nestingOf({ dottedKeys, indexedKeys, itemRows }: Dialect, { lists }: LineOptions): Nesting {
  if (!dottedKeys) return itemRows ? ROW_SECTIONS : SECTIONS;
  return lists && indexedKeys ? withIndexes(dottedNesting()) : dottedNesting();
}

function wrappersOf(dialect: Dialect, { lists }: LineOptions): Wrapper[] {
  return [
    ...(dialect.references ? [followReferences(dialect)] : []),
    ...(repeatsSections(dialect) ? [lists ? refuseMixedItems : warnOfRecords] : []),
    ...(dialect.repeats === 'list' ? [warnOfDroppedLines] : []),
    ...(dialect.repeats === 'list' && dialect.continuation === 'indent' ? [warnOfRepeatedRows] : []),
    ...(dialect.emptyResets ? [warnOfLostReset] : repeatsSections(dialect) ? [warnOfFirstRepeat] : []),
  ];
}

/** `own` are what only this format does around an edit. */
export function lineSyntax(text: string, dialect: Dialect, options: LineOptions, own: Wrapper[] = []): Syntax {
  const file = new SourceFile(text, options, grammarOf(text, dialect, options));
  const spelling = new LineSpelling(file, dialect);
  return {
    file,
    spelling,
    nesting: nestingOf(dialect, options),
    links: linksOf([spelling.warnOfMisreadings, ...own, ...wrappersOf(dialect, options)]),
  };
}
