import type { Nesting, Syntax } from '../../document/edits/syntax.js';
import { isSpread } from '../../document/habits/brackets.js';
import { type Grammar, unsupportedIn } from '../../document/tree/grammar.js';
import { SourceFile } from '../../document/tree/source-file.js';
import { withDottedKeys } from '../keys/dotted-grammar.js';
import { dottedNesting } from '../keys/dotted-nesting.js';
import { Allowed, type JsonOptions } from './dialect.js';
import { outline, rootSpan } from './outline.js';
import { readValue } from './read.js';
import { JsonSpelling } from './spelling.js';
import { type Stripped, strip } from './strip.js';
import { STRING } from './tokens.js';

function grammarOf(options: JsonOptions, allowed: Allowed, stripped: (text: string) => Stripped): Grammar {
  return {
    name: 'JSON',
    commentMarkers: ['//'],
    stringPattern: STRING,
    blockComments: true,
    entryStart: /^(?:"[^"]*"|'[^']*'|[\w$]+)\s*:\s*(?=["'[{\d-]|true|false|null)/,
    read: (text) => [readValue(text, options, stripped(text))],
    findComments: (text) => [...stripped(text).comments],
    readValue(text) {
      const data = readValue(text, options);
      const { start, end, layout } = rootSpan(text);
      if (start > 0 || end < text.length || layout === 'bare' || !allowed.covers(text)) throw unsupportedIn(this, text);
      return data;
    },
    readLine(line) {
      const text = `{${line}\n}`;
      readValue(text, options);
      return outline(text).map((span) => ({ ...span, start: span.start - 1 }))[0];
    },
    roots: (text) => [rootSpan(text)],
    outline: (text, layout) => (layout === 'bare' ? [] : outline(text)),
  };
}

export function jsonSyntax(text: string, options: JsonOptions): Syntax {
  // One scan of a text serves for its data and for its comments.
  let latest = { text, stripped: strip(text) };
  const allowed = new Allowed(latest.stripped, options);
  const grammar = grammarOf(options, allowed, (other) => {
    if (other !== latest.text) latest = { text: other, stripped: strip(other) };
    return latest.stripped;
  });
  const file = new SourceFile(text, options, options.dottedKeys ? withDottedKeys(grammar) : grammar);
  const nesting: Nesting = {
    /** Text of several lines is written anew for a collection that is on one. */
    fits({ soleEntry: source, foreign }, parent) {
      if (!source || (foreign && !allowed.covers(source.value))) return false;
      return !source.value.includes('\n') || isSpread(parent.entry);
    },
  };
  return {
    file,
    spelling: new JsonSpelling(file, allowed),
    nesting: options.dottedKeys ? dottedNesting(nesting) : nesting,
  };
}
