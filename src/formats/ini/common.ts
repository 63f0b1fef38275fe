/** INI as most programs read it. */
import type { Dialect } from '../lines/dialect.js';
import { type RowRules, spellRows, withRows } from '../lines/rows.js';
import { statementsIn } from '../lines/scan.js';
import { tableDialect } from './table-dialect.js';

/** A comment follows a space. A hash that starts a value, as in `color = #fff`, needs one behind it too. */
const ROWS: RowRules = { commentMarkers: [';', '#'], rowComment: /(?<=\S)\s+[;#][^]*|^\s+(?:;|#(?!\S))[^]*/ };

const ONE_LINE = tableDialect('INI', {
  value:
    /[^\S\r\n]*("[^"\r\n]*"|'[^'\r\n]*')(?=[^\S\r\n]*[;#\r\n])|(?=[^\S\r\n]+(?:;|#\s))|[^\S\r\n]*(?:\S+|[^\S\r\n]+(?![\s;#]))*/y,
  escapes: { '"': {}, "'": {} },
  // The first two depend on the space before them, and a quote that is left open would close in a comment.
  needsQuotes: /^(?:;|#(?!\S)|"[^']*$|'[^"]*$)/,
});

/** Below a key with a value, an indented line that has its own `=` is a key too, unless it is lined up with that value. */
const LIKE_A_KEY = /^(?![^=]*:\/\/)[^=<>~!]+=(?!=)/;

/** An indentation up to this may line up by chance. */
const DEEPEST_KEY = 8;

const hasRows = (text: string): boolean => statementsIn(text, INI).some(({ value }) => value.includes('\n'));
const hasQuotes = (text: string): boolean => /=[ \t]*["']/.test(text);

export const INI: Dialect = {
  ...ONE_LINE,
  ...ROWS,
  continuation: 'indent',
  commentsInValues: true,
  keysAlone: 'possible',
  statementAt(text, start) {
    const first = ONE_LINE.statementAt(text, start);
    const { type, keys, value, valueStart, valueEnd } = first;
    const isPlain =
      type === 'pair' && valueStart > start + keys[0]!.text.length && value.length === valueEnd - valueStart;
    if (!isPlain) return first;
    return withRows(
      first,
      text,
      ROWS,
      (row, isAligned) =>
        !!row && row[0] !== '[' && (!value || !LIKE_A_KEY.test(row) || (isAligned && valueStart - start > DEEPEST_KEY)),
    );
  },
  spellings(value, precedent) {
    if (!value.includes('\n')) return ONE_LINE.spellings(value, precedent);
    return precedent.inFile(hasRows) ? [spellRows(value, precedent)] : [];
  },
  misreading(text, value, precedent) {
    if (text === value || !/^["']/.test(text) || precedent.inFile(hasQuotes)) return undefined;
    return { reader: 'a program whose INI has no quotes', effect: 'takes them for text; --format names such dialects' };
  },
};
