import type { ParseOptions } from '../../document/basics/types.js';
import type { Nesting, Syntax } from '../../document/edits/syntax.js';
import { SourceFile } from '../../document/tree/source-file.js';
import { dottedNesting } from '../keys/dotted-nesting.js';
import type { Dialect } from './dialect.js';
import { grammarOf } from './grammar.js';
import { SECTIONS } from './nesting.js';
import { References } from './references.js';
import { LineSpelling } from './spelling.js';

function nestingOf(text: string, { dottedKeys, divider }: Dialect): Nesting {
  if (!dottedKeys) return SECTIONS;
  return divider?.test(text) ? { ...dottedNesting(), movesInPlace: () => true } : dottedNesting();
}

export function lineSyntax(text: string, dialect: Dialect, options: ParseOptions): Syntax {
  const file = new SourceFile(text, options, grammarOf(dialect, options));
  return {
    file,
    spelling: new LineSpelling(file, dialect),
    nesting: nestingOf(text, dialect),
    links: dialect.references && new References(dialect),
  };
}
