import { dottedNesting } from '../../document/edits/dotted.js';
import type { Nesting, Syntax } from '../../document/edits/syntax.js';
import { isSpread } from '../../document/habits/brackets.js';
import { withDottedKeys } from '../../document/tree/dotted-keys.js';
import { type Grammar, unsupportedIn } from '../../document/tree/grammar.js';
import { SourceFile } from '../../document/tree/source-file.js';
import { Allowed, type JsonOptions } from './dialect.js';
import { outline, rootSpan } from './outline.js';
import { read } from './read.js';
import { JsonSpelling } from './spelling.js';
import { STRING } from './tokens.js';

function grammarOf(options: JsonOptions, allowed: Allowed): Grammar {
  return {
    name: 'JSON',
    commentMarkers: ['//'],
    stringPattern: STRING,
    blockComments: true,
    entryStart: /^(?:"[^"]*"|'[^']*'|[\w$]+)\s*:\s*(?=["'[{\d-]|true|false|null)/,
    read: (text) => read(text, options),
    readValue(text) {
      const [data] = read(text, options);
      const { start, end, layout } = rootSpan(text);
      if (start > 0 || end < text.length || layout === 'bare' || !allowed.covers(text)) throw unsupportedIn(this, text);
      return data;
    },
    readLine(line) {
      const text = `{${line}\n}`;
      read(text, options);
      return outline(text).map((span) => ({ ...span, start: span.start - 1 }))[0];
    },
    roots: (text) => [rootSpan(text)],
    outline: (text, layout) => (layout === 'bare' ? [] : outline(text)),
  };
}

export function jsonSyntax(text: string, options: JsonOptions): Syntax {
  const allowed = new Allowed(text, options);
  const grammar = grammarOf(options, allowed);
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
